/** Large files are transformed and saved in a worker. They must come out as they do without one. */
import { expect, test } from 'vitest'
import * as user from './steps.js'
import { open } from './support.js'

const PADDING = 'x'.repeat(2100)
const IDS = [...Array(2000).keys()]
/** The spelling and the spaces are not what a writer would choose, so a record that is written anew shows. */
const record = (id, score = '1.50') => `{"id":${id} , "score":${score}, "text":"\\u0078${PADDING}"}`
const json = (records) => `{"rows": [\n${records.join(',\n')}\n]}\n`
const lines = (records) => `${records.join('\n')}\n`
const row = (id, score = '1.50') => `${id},${score},"${PADDING}"`

async function openLarge(name, text) {
  const tui = await open(name, { files: { [name]: text } })
  expect(tui.loop.jobs.workspace.isLargeAndPlain).toBe(true)
  return tui
}

/** Without the padding, so that a failure can be read. */
const expectText = (actual, wanted) =>
  expect(actual.replaceAll(PADDING, '').split('\n')).toEqual(wanted.replaceAll(PADDING, '').split('\n'))

test('edits of every kind keep all other bytes, and are marked', async () => {
  const records = IDS.map((id) => record(id))
  const tui = await openLarge('big.json', json(records))
  await tui.press(
    user.set('.rows[5].score', '2'),
    user.goTo('.rows[2]'),
    user.DELETE,
    user.MOVE_DOWN,
    user.goTo('.rows[0]'),
    user.COPY_NODE,
    user.PASTE,
  )
  expect(tui.frame()).toMatch(/^\+›.*\[1\]/m)
  expect((await tui.press(user.SHOW_DIFF)).frame()).toContain('@@ -1,10 +1,10 @@')
  await tui.press(user.ESC, user.SAVE)
  const [, first, , ...rest] = tui.read('big.json').split('\n')
  expectText(
    [first, ...rest].join('\n'),
    json([records[0], records[1], records[4], records[3], record(5, '2'), ...records.slice(6)]).replace(/.*\n/, ''),
  )
  await tui.press(user.UNDO.repeat(4), user.SAVE)
  expectText(tui.read('big.json'), json(records))
})

test.each([
  ['big.json', json, record, '.rows |= map(select(.id % 3 > 0) | if .id % 2 == 0 then .score = 7 end)'],
  ['big.ndjson', lines, record, 'select(.id % 3 > 0) | if .id % 2 == 0 then .score = 7 end'],
  [
    'big.csv',
    (rows) => lines(['id,score,text', ...rows]),
    row,
    'map(select(.id % 3 > 0) | if .id % 2 == 0 then .score = 7 end)',
  ],
])(':jq on %s changes only what it means to', async (name, fileOf, textOf, expression) => {
  const tui = await openLarge(name, fileOf(IDS.map((id) => textOf(id))))
  await tui.press(user.command(`jq ${expression}`), user.SAVE)
  expectText(
    tui.read(name),
    fileOf(IDS.filter((id) => id % 3 > 0).map((id) => textOf(id, id % 2 === 0 ? '7' : undefined))),
  )
})

test('A leaves the rows that a predicate hides', async () => {
  const tui = await openLarge('big.json', json(IDS.map((id) => record(id))))
  await tui.press(user.goTo('.rows'), user.where('.id >= 1990'), user.query('.rows[].score = 7'), user.APPLY, user.SAVE)
  expectText(tui.read('big.json'), json(IDS.map((id) => record(id, id >= 1990 ? '7' : undefined))))
})

test('a file that changed on disk is not overwritten by the worker', async () => {
  const tui = await openLarge('big.json', json(IDS.map((id) => record(id))))
  tui.write('big.json', '{}')
  expect((await tui.press(user.set('.rows[0].id', '9'), user.SAVE)).frame()).toContain(':w! overwrites')
  expect(tui.read('big.json')).toBe('{}')
})

test('a save that is cancelled writes nothing', async () => {
  const text = json(IDS.map((id) => record(id)))
  const tui = await openLarge('big.json', text)
  await tui.press(user.set('.rows[0].id', '9'), ':w')
  for (const key of ['enter', 'esc']) tui.loop.dispatch({ kind: 'key', key })
  expect((await tui.press()).frame()).toMatch(/\[\+\][^]*nothing was written/)
  expectText(tui.read('big.json'), text)
})

const FILLER = IDS.map((id) => `key${id}: ${'x'.repeat(300)} # ${id}\n`).join('')
const YAML = `base: &b\n  cpu: 1\nweb:\n  <<: *b\nmode: !Octal 0644 # why\nlist:\n  - {a: 1} # one\n  - b # two\n${FILLER}`

test('in large YAML, the screen follows an edit at an anchor', async () => {
  const tui = await open('big.yaml', { files: { 'big.yaml': YAML } })
  await tui.press(user.set('.base.cpu', '4'))
  expect(tui.frame()).toMatch(/cpu: 4[^]*cpu: 4/)
})

test.each([
  [
    'scalars and moves',
    [user.set('.mode', '600'), user.goTo('.list[0]'), user.MOVE_DOWN],
    ['0644', '0600'],
    '  - b # two\n  - {a: 1} # one\n',
  ],
  [
    'a paste',
    [user.goTo('.list[0]'), user.COPY_NODE, user.PASTE],
    ['', ''],
    '  - {a: 1} # one\n  - {a: 1} # one\n  - b # two\n',
  ],
  ['a copy by :jq', [user.command('jq .list += [.list[0]]')], ['', ''], '  - {a: 1} # one\n  - b # two\n  - {a: 1}\n'],
])('large YAML keeps its text through %s', async (_, steps, change, list) => {
  const tui = await open('big.yaml', { files: { 'big.yaml': YAML } })
  expect(tui.loop.jobs.workspace.isLarge).toBe(true)
  await tui.press(...steps, user.SAVE)
  expect(tui.read('big.yaml').replace(FILLER, '')).toBe(
    YAML.replace(FILLER, '')
      .replace(...change)
      .replace(/ {2}- [^]*/, list),
  )
})

test('a change of only a tag is marked, and is saved in large YAML', async () => {
  const tui = await open('big.yaml', { files: { 'big.yaml': YAML } })
  await tui.press(user.command('jq .mode |= tagged("!Mode")'))
  expect(tui.frame()).toMatch(/^~.*mode/m)
  await tui.press(user.SAVE)
  expect(tui.read('big.yaml').replace(FILLER, '')).toBe(YAML.replace(FILLER, '').replace('!Octal', '!Mode'))
})

test('a block that is moved to another parent in large YAML takes its comments along', async () => {
  const text = `a:\n  # above\n  inner: # beside\n    x: 1 # why\nb:\n  y: 2\n${FILLER}`
  const tui = await open('big.yaml', { files: { 'big.yaml': text } })
  await tui.press(user.command('jq .b.inner = .a.inner | del(.a.inner)'), user.SAVE)
  expect(tui.read('big.yaml').replace(FILLER, '')).toBe(
    'a: {}\nb:\n  y: 2\n  # above\n  inner: # beside\n    x: 1 # why\n',
  )
})
