import { describe, expect, test } from 'vitest'
import { Input } from '../../src/loaders/input.js'
import { silentReporter } from '../../src/support/reporter.js'
import { jsonText } from '../../src/tree/json/writer.js'
import { documentsOf } from '../../src/tui/panes/pane.js'
import { sandbox } from '../support/command.js'
import { runInTerminal } from '../support/terminal.js'
import * as user from './steps.js'
import { open } from './support.js'

/** Enough records for a file of over 8 MiB. */
const COUNT = 45_000
const FILLER = 'x'.repeat(200)
const records = Array.from({ length: COUNT }, (_, id) => JSON.stringify({ id, note: FILLER }))
const LIST = `[${records.join(',\n')}]\n`
const TABLE = `id,qty,note\n${Array.from({ length: COUNT }, (_, id) => `${id},7,${FILLER}\n`).join('')}`

/** As on a terminal. Nothing past the first frame is read until `finish` is called. */
async function opening(name, text, flags) {
  const tui = await open(name, { files: { [name]: text }, snapshot: false, quiet: false, width: 120, ...flags })
  return {
    ...tui,
    text: () => tui.frame().replace(/\x1b\[[\d;]*m/g, ''),
    root: () => documentsOf(tui.loop.model.pane).at(0),
    finish: () => tui.loop.follow().then(() => tui.press()),
  }
}

describe('the first frame of a large file', () => {
  test.each([
    ['a.json', LIST, '[2]: {id: 2, note'],
    ['a.json', `{"total": 1, "items": ${LIST}, "next": null}`, '[2]: {id: 2, note'],
    ['a.csv', TABLE, /\[2\] │ +2 │ +7 │ x/],
    ['a.ndjson', `${records.join('\n')}\n`, '#3 {id: 2, note'],
  ])('shows the start of %s, and later all of it', async (name, text, shown) => {
    const tui = await opening(name, text)
    expect(tui.text()).toMatch(shown)
    expect(tui.text()).toMatch(/reading… \d\d?%/)
    await tui.finish()
    expect(tui.text()).toMatch(shown)
    expect(tui.text()).not.toContain('reading')
    const whole = await open(name, { files: { [name]: text } })
    expect(tui.json() === whole.json()).toBe(true)
  })

  test.each([{ snapshot: true }, { press: 'G' }, { select: '.[44000]' }, { tail: '1' }])(
    'waits for all with %j',
    async (flags) => expect((await opening('a.json', LIST, flags)).root().size).toBe(COUNT),
  )
})

describe('while the rest is read', () => {
  test('moving works at once, and the cursor stays on its node', async () => {
    const tui = await opening('a.json', LIST)
    tui.type(user.UNFOLD_ALL, '6', user.DOWN)
    const path = tui.path()
    expect(path).toMatch(/^\.\[1\]/)
    await tui.finish()
    expect(tui.path()).toBe(path)
  })

  test.each([
    [user.LAST_ROW, `${COUNT}/${COUNT}`],
    [user.SORT + user.SORT + user.FIRST_ROW, `${COUNT - 1} │`],
    [`${user.START_JQ}${user.CLEAR_LINE}length${user.ENTER}`, `${COUNT}`],
    [`:.${user.CLEAR_LINE}length${user.ENTER}`, `${COUNT}`],
    [user.command('where .id == 44999'), '1/1 of'],
  ])('%s waits, says so, and is then done on all of it', async (keys, shown) => {
    const tui = await opening('a.csv', TABLE)
    tui.type(keys)
    expect(tui.text()).toContain('waits until all of the input is read')
    await tui.finish()
    expect(tui.text()).toContain(shown)
    expect(tui.text()).not.toContain('waits')
  })

  test('an edit waits, and its save keeps the whole file', async () => {
    const tui = await opening('a.csv', TABLE)
    tui.type(user.RIGHT, user.EDIT, user.replaceWith('8'), user.command('w'))
    expect(tui.loop.model.prompt).toBeUndefined()
    await tui.finish()
    expect(tui.read('a.csv') === TABLE.replace('0,7', '0,8')).toBe(true)
  })

  test('Esc drops the keys that wait', async () => {
    const tui = await opening('a.csv', TABLE)
    tui.type(user.LAST_ROW, user.ESC, user.DOWN)
    expect(tui.path()).toBe('.[1].id')
    await tui.finish()
    expect(tui.path()).toBe('.[1].id')
  })

  test('a column that turns out to be text is redrawn, with a note', async () => {
    const tui = await opening('a.csv', `${TABLE}${COUNT},many,\n`)
    expect(tui.root().at(0).get('qty')).toBe(7)
    await tui.finish()
    expect(tui.root().at(0).get('qty')).toBe('7')
    expect(tui.text()).toContain('column "qty" is mostly numbers, but stays text')
  })

  test('the schema is checked only once the document is whole', async () => {
    const files = { 'a.json': `{"items": ${LIST}, "last": 1}`, 'a.schema.json': '{"required": ["last"]}' }
    const tui = await opening('a.json', '', { files })
    expect(tui.loop.model.startedFor.checking).toBeUndefined()
    await tui.finish()
    expect(tui.loop.model.startedFor.checking).toBe(documentsOf(tui.loop.model.pane))
  })

  test('another file can be opened, and nothing of the first reaches it', async () => {
    const tui = await opening('a.json', LIST)
    tui.type(user.command(`e ${tui.folder}/t.csv`))
    expect(tui.text()).not.toContain('waits')
    await tui.finish()
    expect(tui.root().size).toBe(3)
    expect(tui.text()).not.toContain('reading')
  })

  test('a file from :e opens in the same way', async () => {
    const tui = await opening('d.json', '{}', { files: { 'd.json': '{}', 'a.json': LIST } })
    const arrivals = []
    const takeIn = tui.loop.jobs.deliver
    tui.loop.jobs.deliver = (message) => (arrivals.push(message.arrival?.reading), takeIn(message))
    await tui.press(user.command(`e ${tui.folder}/a.json`))
    expect(arrivals[0].share).toBeLessThan(1)
    await expect.poll(() => tui.root().size).toBe(COUNT)
  })
})

describe('a fault late in the file', () => {
  test.each([
    ['a.json', LIST.replace('{"id":44000', '{"id" 44000'), 'a.json:44001:7'],
    ['a.csv', `${TABLE}1,"2\n`, `a.csv:${COUNT + 2}:3`],
  ])('of %s is reported with its place, and nothing can be changed or written', async (name, text, place) => {
    const tui = await opening(name, text)
    tui.type(user.DOWN, user.DELETE)
    await tui.finish()
    expect(tui.text()).toContain(place)
    for (const keys of [user.DELETE, ...['w!', 'wq!', 'w copy.json', 'export copy.json', 'print'].map(user.command)]) {
      await tui.press(keys.replace('copy', `${tui.folder}/copy`))
      expect(tui.text(), keys).toMatch(/only the part before a fault was read/)
    }
    expect(tui.loop.hasEnded).toBe(false)
    expect(tui.read(name) === text).toBe(true)
    expect(() => tui.read('copy.json')).toThrow()
  })

  test('is said again on quitting, with status 1', async () => {
    const terminal = runInTerminal(
      sandbox({ 'a.json': LIST.replace('{"id":44000', '{"id" 44000') }),
      'lazy-json a.json',
    )
    await terminal.shows('44001')
    terminal.type('q')
    expect(await terminal.shows(/status \d/)).toMatch(/a\.json:44001:7[^]*status 1/)
  })

  test('leaves all that comes before it to look at', async () => {
    const tui = await opening('a.json', LIST.slice(0, -100))
    await tui.finish()
    expect(tui.root().size).toBe(COUNT - 1)
    await tui.press(user.search('44998'))
    expect(tui.path()).toBe('.[44998].id')
    expect(tui.text()).toContain('cut short')
  })
})

test('however JSON arrives, what is shown of it is a start of the document', async () => {
  const item = (id) => ({ id, 'k"é': [[], {}, -1.5e30, '\\', null, { deep: [id] }], text: 'ö'.repeat(id % 90) })
  const items = (length) => Array.from({ length }, (_, id) => item(id))
  const text = JSON.stringify({ a: items(1500), b: { c: [items(1500), 12345], d: true } }, null, 1)
  const [bytes, compact] = [Buffer.from(text), JSON.stringify(JSON.parse(text))]
  let [given, seed, shown] = [0, 1, 0]
  const read = async (target) => {
    seed = (seed * 48271) % 2147483647
    const count = bytes.copy(target, 0, given, Math.min(bytes.length, given + 1 + (seed % 20_000)))
    given += count
    return count
  }
  const source = { name: 'a.json', fileName: 'a.json', open: () => ({ read, close() {} }) }
  const input = new Input(source, { keepsText: true }, silentReporter)
  while ((await input.nextOrPause()).length === 0) {
    const part = input.soFar()
    if (!part) continue
    shown++
    expect(compact.startsWith(jsonText(part).replace(/[\]}]+$/, ''))).toBe(true)
  }
  expect(shown).toBeGreaterThan(40)
})
