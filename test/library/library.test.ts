import { join } from 'node:path'
import { PassThrough } from 'node:stream'
import { expect, test } from 'vitest'
import * as lib from '../../src/library/index.js'
import { explore, snapshot } from '../../src/library/tui.js'
import { ROOT, sandbox } from '../support/command.js'
import { runInTerminal } from '../support/terminal.js'

const { edit, evaluate, fromJS, load, loadFile, nodeAt, parseSchema, render, rows, toJS } = lib
const compact = (value) => render(value, { format: 'json', compact: true }).trim()

test('loading is exact, and several documents are a list', async () => {
  expect(compact(load('{"2": 12.50, "1": 17293822569102704641}'))).toBe('{"2":12.50,"1":17293822569102704641}')
  expect(toJS(load(Buffer.from('a: 1\n---\na: 2\n')))).toEqual([{ a: 1 }, { a: 2 }])
  expect(toJS(await loadFile(join(sandbox({ 'a.csv': 'n\n1\n' }).folder, 'a.csv')))).toEqual([{ n: 1 }])
})

test('bad input and bad options are errors with a class and a place', async () => {
  expect(() => load('[1,\n?]', { format: 'json' })).toThrow(
    expect.objectContaining({ place: expect.objectContaining({ line: 2 }) }),
  )
  expect(() => load('1', { format: 'avro' })).toThrow(lib.UsageError)
  expect(() => evaluate('.[', null)).toThrow(lib.CompileError)
  await expect(loadFile('/no/such/file')).rejects.toThrow(lib.InputError)
})

test('results come lazily, in order, and before a failure', () => {
  const seen = []
  for (const result of evaluate('range(infinite)', null)) if (seen.push(result) === 5000) break
  expect(seen).toEqual([...Array(5000).keys()])
  const results = evaluate('1, error("no")', null)[Symbol.iterator]()
  expect(results.next().value).toBe(1)
  expect(() => results.next()).toThrow(lib.RunError)
})

test('nodes, rows and schema hints', () => {
  const boats = fromJS([{ name: 'Tern', old: 1, tags: ['a'] }, { name: 'Auk' }])
  expect([nodeAt(boats, '_[1].name'), nodeAt(boats, [0, 'old']), nodeAt(boats, '.[2]')]).toEqual(['Auk', 1, undefined])
  expect(rows(boats)).toEqual([
    ['name', 'old', 'tags'],
    ['Tern', '1', '["a"]'],
    ['Auk', '', ''],
  ])
  const columnHints = parseSchema('{"properties": {"name": {"title": "Boat"}, "old": {"deprecated": true}}}')
  const [header] = render(boats, { columnHints, bordered: false, columnOrder: ['tags'] }).split('\n')
  expect(header.trim().split(/ +/).slice(-2)).toEqual(['tags', 'Boat'])
})

test('edit changes only its own bytes, and refuses a query', () => {
  expect(edit('\ufeffa: 1 # why\r\n', '.a += $n', { format: 'yaml', variables: { n: 2 } })).toBe('\ufeffa: 3 # why\r\n')
  expect(() => edit('{"a": {}}', '.a', { format: 'json' })).toThrow('just a part')
})

test('a snapshot takes the options', async () => {
  const functions = [{ signature: 'shout(string): string', handler: (text) => `${text}!`, hint: 'Says it louder' }]
  const frame = (options) => snapshot({ a: 'x' }, { appName: 'mine', functions, height: 8, ...options })
  expect(await frame({ expression: 'shout(_.a)' })).toMatch(/"x!"[^]*mine/)
  expect(await frame({ press: '_<C-u>sho' })).toContain('Says it louder')
  expect(await frame({ press: '_<C-u>sho', suggestions: false })).not.toContain('Says it louder')
  expect(await frame({ press: 'T', headers: ['NAME', 'IS'] })).toMatch(/NAME │ IS/)
  expect(await frame({ press: 'jd', readOnly: true })).toContain('read-only')
})

test.each([
  ['jdq', {}, { value: { b: 2 }, picked: [] }],
  ['jd:q!\r', {}, { value: { a: 1, b: 2 }, picked: [] }],
  ['G\r', { pick: true }, { value: { a: 1, b: 2 }, picked: ['.b'] }],
])('explore on given streams: %j', async (keys, options, expected) => {
  const [input, output] = [new PassThrough(), new PassThrough().resume()]
  const listeners = process.listenerCount('SIGTERM')
  input.write(keys)
  const { value, picked } = await explore({ a: 1, b: 2 }, { input, output, ...options })
  expect({ value: toJS(value), picked }).toEqual(expected)
  expect(process.listenerCount('SIGTERM')).toBe(listeners)
})

test('the headless examples', () => {
  const { shell } = sandbox()
  expect(shell(`node '${ROOT}examples/table.js'`).stdout).toMatch(/Single replicas[^]*tides +│ 8081[^]*invoices/)
  expect(shell(`node '${ROOT}examples/custom-function.js'`).stdout).toBe("[ 'Skua' ]\n")
})

test('the embedded example gives the terminal back, and ends by itself', async () => {
  const terminal = runInTerminal(sandbox(), `node '${ROOT}examples/embedded.js'`)
  await terminal.shows('harbourctl')
  terminal.type('je0\rq')
  expect(await terminal.shows('status')).toMatch(/berths: 120[^]*status 0/)
})
