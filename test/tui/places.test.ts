import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { writeRecovery } from '../../src/tui/runtime/files/recovery.js'
import { sandbox } from '../support/command.js'
import { exploreHere } from '../support/in-process.js'
import { CLEAR_LINE } from './steps.js'
import { open, tell } from './support.js'

tell({
  'places and comments, though an expression runs in a worker': {
    'are in a live query': {
      in: 's.yaml',
      steps: ['.', CLEAR_LINE, '.port | "\\(line):\\(column) \\(comment)"'],
      shows: '"3:1 web"',
    },
    'are in a predicate': {
      in: 'ci.yaml',
      steps: [':select-path .steps<Enter>', ':where comment_above == "The quick one."<Enter>'],
      shows: 'lint',
      hides: 'make',
    },
    'are in a predicate on scalars': {
      in: 's.yaml',
      steps: [':select-path .hosts<Enter>', ':where line == 7<Enter>'],
      shows: 'beta',
      hides: 'alpha',
    },
    'are in :jq': {
      in: 's.yaml',
      steps: [':jq .port |= (comment | ascii_upcase)<Enter>'],
      json: '{"port":"WEB","hosts":["alpha","beta"]}',
    },
  },
})

test('FILE:N starts on that line, unless a file has that name', async () => {
  const box = sandbox({ 'a.yaml': 'a: 1\nb: 2\n', 'a.yaml:1': '{"real": 1}' })
  const frame = async (name) => (await exploreHere(box, [name], { snapshot: true })).stdout
  expect(await frame('a.yaml:2')).toMatch(/› +b: 2/)
  expect(await frame('a.yaml:2:1:')).toMatch(/› +b: 2/)
  expect(await frame('a.yaml:1')).toContain('real: 1')
})

test('a change of only a comment is in the recovery file', async () => {
  const { loop } = await (await open('s.yaml')).press(':select-path .hosts<Enter>#ours<Enter>')
  expect(readFileSync(writeRecovery(loop.jobs.workspace, loop.model), 'utf8')).toContain('hosts: # ours')
})

test('in a large file, a worker saves a comment, and V follows the lines that it moves', async () => {
  const text = `a: 1\nb: 2\nfill: # long\n${`  - ${'x'.repeat(1000)}\n`.repeat(600)}`
  const tui = await open('big.yaml', { files: { 'big.yaml': text } })
  await tui.press(':select-path .a<Enter>#one<Enter>j:comment-above two<Enter>')
  expect(tui.frame()).toContain('line ~2')
  expect((await tui.press('V')).frame()).toMatch(/3›b: 2/)
  expect((await tui.press(':w<Enter>')).read('big.yaml')).toBe(text.replace('1\n', '1 # one\n# two\n'))
})
