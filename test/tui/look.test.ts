import { stripVTControlCharacters } from 'node:util'
import { describe, expect, test } from 'vitest'
import { epochDate } from '../../src/tui/meaning/epoch.js'
import * as user from './steps.js'
import { open } from './support.js'

const showing = (name, text, flags) => open(name, { files: { [name]: text }, ...flags })
const json = (value, flags) => showing('a.json', JSON.stringify(value), flags)
const lines = (...records) => records.map((record) => `${JSON.stringify(record)}\n`).join('')
const textOf = (tui) => stripVTControlCharacters(tui.frame())
const numbered = (length) => Array.from({ length }, (_, n) => ({ n }))

describe('the first frame', () => {
  const ON_TERMINAL = { snapshot: false }

  test.each([
    ['a long list', numbered(400)],
    ['a list of batches of batches', numbered(20_000)],
    ['the list in an envelope', { total: 400, items: numbered(400), next: null }],
  ])('shows the first records of %s', async (_, value) => {
    expect(textOf(await json(value, ON_TERMINAL))).toContain('[3]: {n: 3}')
  })

  test('keeps both of two long lists in sight', async () => {
    expect(textOf(await json({ nodes: numbered(400), links: numbered(400) }, ON_TERMINAL))).toContain('links: [400')
  })

  test.each([{ snapshot: true }, { ...ON_TERMINAL, press: '' }])('has every batch folded with %j', async (flags) => {
    expect(textOf(await json(numbered(400), flags))).toMatch(/▶ \[0-99\] *\n.*▶ \[100-199\]/)
  })
})

test.each([
  [{ size: 1, tags: [], Name: 'car' }, '{Name: "car", size: 1, tags: []}'],
  [{ size: 1, id: 7, title: 'x' }, '{id: 7, title: "x", size: 1}'],
  [{ kind: 'Pod', metadata: { name: 'web' } }, '{metadata.name: "web", kind: "Pod", metadata: {…}}'],
  [{ pid: 1, level: 'info', msg: 'up', ts: 1930803300 }, '{level: "info", msg: "up", ts: 2031-03-09 06:15:00 UTC, pid'],
  [{ size: 1, name: { first: 'a' } }, '{size: 1, name: {…}}'],
])('the preview of %j starts with what tells it apart', async (record, preview) => {
  expect((await (await json([record])).press(user.FOLD_ALL)).frame()).toContain(preview)
})

describe('a time since 1970', () => {
  test.each([
    ['created_at', 1930803300],
    ['updatedAt', 1930803300000],
    ['@timestamp', 1930803300.25],
    ['last_seen_ms', '1930803300000'],
  ])('is dated under %s', (name, value) => expect(epochDate(name, value)).toBe('2031-03-09 06:15:00 UTC'))

  test.each([
    ['size', 1930803300],
    ['format', 1930803300],
    ['response_time', 1930803300],
    ['time', 1500],
    ['time', 19308033000],
  ])('is not seen in %s: %d', (name, value) => expect(epochDate(name, value)).toBeUndefined())

  test('stands beside its digits, and before a comment', async () => {
    const tui = await showing('a.yaml', 'expires: 1930803300 # renew\n')
    expect(tui.frame()).toContain('expires: 1930803300  (2031-03-09 06:15:00 UTC)  # renew')
  })
})

describe('the colour of a log record', () => {
  const LOG = lines(
    { level: 'info', msg: 'first' },
    { level: 'info', msg: 'usual' },
    { level: 'ERROR', msg: 'broken' },
    { level: 40, msg: 'doubtful' },
    { severity: 'debug', msg: 'chatter' },
  )
  const colourOf = (tui, word) => new RegExp(`\x1b\\[([\\d;]*)m[^\x1b]*${word}`).exec(tui.frame())[1]

  test.each([
    ['unfolded', ''],
    ['folded', user.FOLD_ALL],
    ['in a table', user.SWITCH_VIEW],
  ])('follows its level, %s', async (_, keys) => {
    const tui = await (await showing('a.ndjson', LOG, { color: true })).press(keys)
    const { string, error, warning, muted } = tui.loop.model.setup.palettes.get('midnight')
    const colours = ['usual', 'broken', 'doubtful', 'chatter'].map((word) => colourOf(tui, word))
    expect(colours).toEqual([string, error, warning, muted])
  })

  test('is not taken by a setting named level', async () => {
    const tui = await json({ logging: { level: 'error', file: 'app' } }, { color: true })
    expect(colourOf(tui, 'app')).toBe(tui.loop.model.setup.palettes.get('midnight').string)
  })
})

test('a long name and a long path lose whole steps, and leave the rest of the status line its room', async () => {
  const path = '.specification.template.specification.containers[0].resources.limits.memory'
  const limits = { resources: { limits: { cpu: 1, memory: 2 } } }
  const value = { specification: { template: { specification: { containers: [limits] } } } }
  const tui = await showing('clusters/production/europe/workloads/web.json', JSON.stringify(value))
  expect(tui.lines().at(-2)).toMatch(/^ …\/europe\/workloads\/web\.json {2}json {2}\. /)
  await tui.press(user.goTo(path))
  expect(tui.lines().at(-2)).toMatch(/^ …\/web\.json {2}json {2}\.specification…\S*\.resources\.limits\.memory .* 2\/2/)
})

test.each([
  ['.link', ['gd follow'], ['decode']],
  ['.body', ['v decode', 'e edit'], ['follow']],
  ['.count', ['e edit'], ['decode', 'add']],
  ['.rows', ['T table', 'W where'], ['edit']],
  ['.options', ['a add'], ['edit', 'where']],
])('on %s the footer offers %j', async (select, offered, withheld) => {
  const tui = await json({ link: { $ref: '#' }, body: '{"a":1}', count: 1, rows: [{ a: 1 }], options: {} }, { select })
  for (const hint of offered) expect(tui.lines().at(-1)).toContain(hint)
  for (const hint of withheld) expect(tui.lines().at(-1)).not.toContain(hint)
})
