import { appendFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'
import * as user from './steps.js'
import { FILES, open } from './support.js'

/** After each key that is pressed, the files are looked at. This one changes nothing else. */
const A_KEY = '<F11>'

async function watching(name) {
  const tui = await open(name, { watch: true })
  return {
    ...tui,
    append: (text) => (appendFileSync(join(tui.folder, name), text), tui.press(A_KEY)),
    rewrite: (text) => (tui.write(name, text), tui.press(A_KEY)),
  }
}

test('appended records arrive, and a line only once it is whole', async () => {
  const tui = await watching('log.ndjson')
  await tui.append('{"n":4}\n{"n"')
  expect(tui.json()).toMatch(/{"n":4}$/)
  await tui.append(':5}\n')
  expect(tui.json()).toMatch(/{"n":4} {"n":5}$/)
})

test('they pass through the predicate and the sort', async () => {
  const tui = await watching('log.ndjson')
  await tui.press(user.SWITCH_VIEW, user.where('.level == "info"'), user.RIGHT, user.SORT)
  await tui.append('{"level":"error","n":0}\n{"level":"info","n":2}\n')
  expect(tui.frame().match(/#\d/g)).toEqual(['#1', '#5', '#3'])
})

test("they reach a query's result, where G follows them", async () => {
  const tui = await watching('log.ndjson')
  await tui.press(user.query('.n * 111'), user.LAST_ROW)
  await tui.append('{"n":{}}\n{"n":7}\n')
  expect(tui.frame()).toMatch(/4 results, 1 line skipped[^]*›.*777/)
})

test('they arrive beside unsaved changes, and a save keeps them', async () => {
  const tui = await watching('log.ndjson')
  await tui.press(user.DELETE)
  await tui.append('{"n": 4}\n')
  await tui.press(user.SAVE)
  expect(tui.read('log.ndjson')).toBe(`${FILES['log.ndjson'].replace(/.*\n/, '')}{"n": 4}\n`)
})

test('a save does not cut off a line that is half written', async () => {
  const tui = await watching('log.ndjson')
  await tui.press(user.DELETE)
  await tui.append('{"n":4}\n{"n"')
  expect((await tui.press(user.SAVE)).frame()).toContain('changed on disk')
  expect(tui.read('log.ndjson')).toMatch(/{"n"$/)
})

test('a rewritten file reloads in place', async () => {
  const tui = await watching('t.csv')
  await tui.press(user.RIGHT, user.SORT)
  await tui.rewrite('sku,qty\ntea,31\njam,7\nrye,12\noat,20\n')
  expect(tui.frame()).toMatch(/jam[^]*rye[^]*oat[^]*tea/)
  expect(tui.path()).toBe('.[1].qty')
})

test('it does not while there are unsaved changes, but does once they are undone', async () => {
  const tui = await watching('s.yaml')
  await tui.press(user.set('.port', '1'))
  await tui.rewrite('other: 2\n')
  expect(tui.frame()).toMatch(/port: 1[^]*changed on disk/)
  expect((await tui.press(user.UNDO)).json()).toBe('{"other":2}')
})

test('a pipe cannot be watched', () => {
  expect(sandbox({}).shell('echo 1 | lazy-json --watch --snapshot')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--watch follows files'),
  })
})

test.each([
  ['small', 20],
  ['large', 3000],
])("an appended line does not let a save undo another program's edit of a %s file", async (_, count) => {
  const record = (id) => `{"id":${id},"state":"todo","pad":"${'x'.repeat(1000)}"}\n`
  const text = Array.from({ length: count }, (_, id) => record(id)).join('')
  const tui = await open('q.ndjson', { watch: true, files: { 'q.ndjson': text } })
  await tui.press(user.DELETE)
  const theirs = text.replace(`${count / 2},"state":"todo"`, `${count / 2},"state":"DONE"`) + record(count)
  tui.write('q.ndjson', theirs)
  expect((await tui.press(A_KEY, user.SAVE)).frame()).toContain('changed on disk')
  expect(tui.read('q.ndjson') === theirs).toBe(true)
})
