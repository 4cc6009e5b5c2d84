import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'

const FILES = { 'a.json': '{"tool": "kettle"}\n', 'b.yaml': 'a: 1\n---\nkeep: 1\nlist:\n  - kettle\n  - cup\n' }
const frame = (box, keys, options = {}) => box.run(['grep', 'kettle', '--snapshot', '--press', keys], options).stdout

test('Enter opens a hit for editing, and the way back leads to the same place in the list', () => {
  const box = sandbox(FILES)
  expect(frame(box, '<Down><Enter><C-p>')).toContain('a.json:1:2: .tool = "kettle"')
  frame(box, '<Down><Enter><C-p><Enter>d:w<Enter>')
  expect(box.read('b.yaml')).toBe('a: 1\n---\nkeep: 1\nlist:\n  - cup\n')
})

test('unsaved changes bar the way back', () => {
  expect(frame(sandbox(FILES), '<Enter>d<C-p>')).toContain(':files! drops them')
})

test('a hit in a pipe can be opened', () => {
  expect(frame(sandbox(), '<Enter>', { stdin: '{"other": 7, "tool": "kettle"}' })).toContain('other')
})

test('with --glob the picker lists the chosen files', () => {
  const { stdout } = sandbox({ ...FILES, '.github/ci.yaml': 'a: 1\n' }).run(['--glob', '*.yaml', '--snapshot'])
  expect(stdout).toContain('.github/ci.yaml')
  expect(stdout).not.toContain('a.json')
})
