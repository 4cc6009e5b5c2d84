/** Writes that would rest on a guess, and values that change their meaning on the way out. */
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { sandbox } from '../support/command.js'

const textOf = (box, name) => readFileSync(join(box.folder, name), 'utf8')
const press = (box, name, keys) => box.run([name, '--snapshot', '--width', '200', '--press', keys]).stdout

describe('a guessed format', () => {
  test.each([
    ['requirements.txt', 'kettle==1.0\nteapot==2.0\n'],
    ['settings.py', 'a = 1\n'],
    ['page.html', '---\na: 1\n---\nNote: text\n'],
  ])('is not written into %s', (name, text) => {
    const box = sandbox({ [name]: text })
    const { status, stderr } = box.run([name, '--in-place', '--force', '-e', '.b = 2'])
    expect([status, stderr, textOf(box, name)]).toEqual([1, expect.stringContaining('by its name'), text])
  })

  test('is not saved into such a file by the TUI, unless -f names the format', () => {
    const box = sandbox({ 'a.py': 'a = 1\nb = 2\n' })
    expect(press(box, 'a.py', 'jd:w<Enter>')).toContain('by its name')
    expect(box.run(['a.py', '-f', 'toml', '--in-place', '-e', '.a = 3']).stderr).toBe('')
    expect(textOf(box, 'a.py')).toBe('a = 3\nb = 2\n')
  })

  test('is named when any other file is edited', () => {
    const box = sandbox({ settings: 'a: 1\nb: 2\n' })
    expect(box.run(['settings', '--in-place', '-e', '.a = 2']).stderr).toContain('written as YAML')
    expect(press(box, 'settings', 'jd:w<Enter>')).toContain('written as YAML')
  })
})

test.each([':w a.pdf', ':w a.jwt', ':export a.html', ':export a.json.zst'])('%s writes nothing', (command) => {
  const box = sandbox({ 'a.json': '{"a": 1}' })
  expect(press(box, 'a.json', `${command}<Enter>`)).toContain('by its name')
  expect(existsSync(join(box.folder, command.split(' ')[1]))).toBe(false)
})

test('a number that is given a leading zero in YAML is warned of', () => {
  const box = sandbox({ 'a.yaml': 'mode: 0644\n' })
  expect(box.run(['a.yaml', '-q', '--in-place', '-e', '.mode = 256']).stderr).toMatch(/0256 .*YAML 1\.1.* 174/)
  expect(box.run(['a.yaml', '--in-place', '-e', '.mode = 7']).stderr).toBe('')
})

test.each([
  ['a.yaml', 'a: [.nan]\nb: 1\n', 'has null in its place'],
  ['a.toml', 'a = -inf\nb = 1\n', 'has the largest number'],
  ['a.json5', '{a: Infinity, b: 1}', 'has the largest number'],
])('what JSON cannot hold of %s is noted', (name, text, note) => {
  const box = sandbox({ [name]: text })
  expect(box.run([name, '-o', 'json']).stderr).toContain(note)
  expect(box.run([name, '-o', 'json', '-e', 'del(.a)']).stderr + box.run([name, '-o', 'toml']).stderr).toBe('')
})
