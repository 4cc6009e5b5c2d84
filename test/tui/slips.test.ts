/** What is typed in haste, or only in part. */
import { expect, test } from 'vitest'
import * as user from './steps.js'
import { FILES, open, tell } from './support.js'

const NOTE = 'to compare, write =='
const files = { 'k.json': '{"a":{"name":11,"run":22,"my key":33}}', 'n.yaml': 'a: [.inf, {b: .nan}, -.inf, 1.50]\n' }
const resultOf = async (...steps) => (await (await open('k.json', { files })).press(...steps)).loop.model.query.result

test.each([
  ['.a.run<BS><BS><BS>', '.a.name'],
  ['.a."my k', '.a."my key"'],
  ['.a | .', '.a | .'],
  ['.a.na<Left>', '.a.na'],
])('the result of %s is that of the line with its grey text', async (typed, text) => {
  expect((await resultOf(user.typeQuery(typed))).expression.text).toBe(text)
})

/** As a terminal delivers a quick Esc and `j`. */
const quickEscAndJ = (tui) => tui.loop.input({ kind: 'key', key: 'alt+j', time: 0 })

test.each([
  ['a result', [user.query('.users')]],
  ['a predicate on another list', [user.command('select-path .users[0]'), user.command('where .id > 0')]],
  ['a half-typed command', ['y']],
])('a quick Esc and j leaves %s and goes down', async (_, steps) => {
  const [quick, slow] = [await open('d.json'), await open('d.json')]
  await slow.press(...steps, user.ESC, user.DOWN)
  quickEscAndJ(await quick.press(...steps))
  expect((await quick.press()).frame()).toBe(slow.frame())
})

test('a quick Esc and j stops a job, and moves no entry', async () => {
  const tui = await open('d.json')
  tui.type(user.DOWN, user.command('jq last(repeat(1))'))
  quickEscAndJ(tui)
  expect(tui.loop.model.running).not.toContain('transforming')
  expect((await tui.press()).json()).toBe(FILES['d.json'].trim())
})

tell({
  '= for ==': {
    'in a query': { in: 'log.ndjson', steps: [user.query('select(.n = 1)')], shows: NOTE },
    'in a predicate': { in: 'log.ndjson', steps: [user.command('where .n = 1')], shows: NOTE },
    'in :jq': { in: 'log.ndjson', steps: [user.command('jq select(.n = 1).n = 5')], shows: '= assigns' },
    'an assignment is no slip': { in: 'log.ndjson', steps: [user.query('.n = 1')], hides: '= assigns' },
  },
  'the viewer': {
    'spells .inf and .nan as the tree does': {
      in: 'n.yaml',
      flags: { files },
      steps: ['v'],
      shows: /\.inf,[^]*"b": \.nan[^]*-\.inf,\s+1\.50/,
    },
  },
})

const edgeFiles = {
  'two.yaml': '# about a\nkind: a\n---\nkind: b\n',
  'tag.yaml': 'a: &x !secret s\nb: *x\n',
  'a.toml': 'port = 1\n\n[server]\nhost = "a"\n',
}

test('a filter that matches no row is refused, and no shorter one is left in force', async () => {
  const frame = (await (await open('t.csv')).press(user.filter('teax'))).frame()
  expect(frame).toMatch(/jam[^]*no row matches "teax"/)
  expect(frame).not.toContain('filter: ')
})

test('a document that is cut from two is pasted beside the other, with its comments', async () => {
  const tui = await (await open('two.yaml', { files: edgeFiles })).press('d', 'p')
  expect(tui.loop.jobs.saver.printed(tui.loop.model).toString()).toBe('kind: b\n---\n# about a\nkind: a\n')
})

test('a move that TOML cannot hold says so, and leaves nothing to save', async () => {
  const frame = (await (await open('a.toml', { files: edgeFiles })).press(user.DOWN, '<M-j>')).frame()
  expect(frame).toContain('cannot hold that change')
  expect(frame).not.toContain('[+]')
})

test('taking a tag off an anchor is a change, though the data stays the same', async () => {
  const tui = await (await open('tag.yaml', { files: edgeFiles })).press(user.command('jq .a |= tagged(null)'))
  expect(tui.loop.jobs.saver.printed(tui.loop.model).toString()).toBe('a: &x s\nb: *x\n')
})
