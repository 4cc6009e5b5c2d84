import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'
import { read } from './read.js'

const AT = '2024-01-01T00:00:00.1Z'

test.each([
  ["Compose's prefix", 'web-1  | level=info msg=up\n', '{"_prefix":"web-1  |","level":"info","msg":"up"}'],
  ['a service with no number', 'db  | a=1 b=2\n', '{"_prefix":"db  |","a":1,"b":2}'],
  ["Heroku's prefix", `${AT} app[web]: at=info ms=3\n`, `{"_prefix":"${AT} app[web]:","at":"info","ms":3}`],
  ['lines that open alike', 'web a=1 b=2\ndb a=3 b=4\n', '{"_prefix":"web","a":1,"b":2} {"_prefix":"db","a":3,"b":4}'],
  ['single quotes', "a='x y' b='it's \\'so\\'' c='1'\n", `{"a":"x y","b":"it's 'so'","c":"1"}`],
  ['pairs in YAML values', 'a: run x=1 y=2\nb: run x=3 y=4\n', '{"a":"run x=1 y=2","b":"run x=3 y=4"}'],
  ['pairs in YAML items', '- run x=1 y=2\n- run x=3 y=4\n', '["run x=1 y=2","run x=3 y=4"]'],
  ['pairs in cells', 'at,m\n1:00:00,go a=1 b=2\n2:00:00,go a=1 b=3\n', /^\[\{"at":"1:00:00","m":"go a=1 b=2"\}/],
  ['JSON-seq', '\x1e{"a":1}\n\x1e[\n  2\n]\n\x1e"x"\n\x1e{"b":1}\x1e{"c":1}\n', '{"a":1} [2] "x" {"b":1} {"c":1}'],
  ['JSON-seq with a record cut off', '\x1e{"a":"x\x1e{"b":1}\n', '"{\\"a\\":\\"x" {"b":1}'],
  ['fields with no colon', 'data: {"a":\ndata\ndata: 1}\n\nid\ndata: {"a":2}\n\n', '{"a":1} {"a":2}'],
])('tells and reads %s', (_, text, json) => {
  expect(read(text).json).toEqual(typeof json === 'string' ? json : expect.stringMatching(json))
})

test('a sentence that ends in one pair, and an indented line, stay plain', () => {
  expect(read('retrying with n=3\n  at f a=1 b=2', { format: 'log' }).json).toBe('"retrying with n=3" "  at f a=1 b=2"')
})

test("CRI's parts are joined for each stream, wherever a line is cut", () => {
  const parts = (stream, text, size) =>
    text
      .match(new RegExp(`.{1,${size}}`, 'g'))
      .map((part, at, all) => `${AT} ${stream} ${at < all.length - 1 ? 'P' : 'F'} ${part}\n`)
  const property = fc.property(fc.string(), fc.integer({ min: 1, max: 7 }), (msg, size) => {
    const [first, ...rest] = parts('stdout', JSON.stringify({ msg }), size)
    const { json } = read([first, ...parts('stderr', '{"n":1}', size), ...rest].join(''))
    expect(json).toBe(`{"_prefix":"${AT} stderr F","n":1} ${JSON.stringify({ _prefix: `${AT} stdout F`, msg })}`)
  })
  fc.assert(property, { seed: 1 })
})

test('a CRI line whose last part is missing is kept, with a warning', () => {
  const { json, remarks } = read(`${AT} stdout P {"a":\n`)
  expect(json).toContain('{\\"a\\":')
  expect(remarks).toMatch(/:1: the log ends before the last part/)
})

test('a record of JSON-seq is dropped, and added, with its separator', () => {
  const box = sandbox({ 's.ndjson': '\x1e{"a":1}\n\x1e{"a":2}\n\x1e{"a":3}\n' })
  box.run(['s.ndjson', '--in-place', '--force', '-e', 'select(.a != 2) | .a += 1'])
  box.run(['s.ndjson', '--snapshot', '--press', 'o{"a": 3}<Enter>:w<Enter>'])
  expect(box.read('s.ndjson')).toBe('\x1e{"a":2}\n\x1e{"a":3}\n\x1e{"a":4}\n')
})

const LOG = { 'p.ndjson': 'starting\n{"a":1,"secret":"x"}\npanic\n  at f\n{"a":2,"secret":"y"}\n' }

test.each([
  ['-o csv --columns a', 'a\n1\n2\n'],
  ['-o tsv', 'a\tsecret\n1\tx\n2\ty\n'],
  ['-o markdown --columns a', '| a |\n| ---: |\n| 1 |\n| 2 |\n'],
])('plain lines are left out of %s, and counted', (flags, stdout) => {
  const result = sandbox(LOG).shell(`lazy-json p.ndjson ${flags}`)
  expect(result).toMatchObject({ stdout, stderr: expect.stringContaining('3 plain lines have no columns') })
})

test('a plain line that comes after the header gives no empty row', async () => {
  const { child, printed, ended } = sandbox().start(['-f', 'ndjson', '-o', 'csv'])
  child.stdin.write('{"a":1,"b":2}\n')
  await printed('1,2\n')
  child.stdin.end('panic\n{"a":3,"b":4}\n')
  expect(await ended).toMatchObject({ stdout: 'a,b\n1,2\n3,4\n', stderr: expect.stringContaining('1 plain line has') })
})

test('a list of mixed values is still one column', () => {
  expect(sandbox().run(['-o', 'csv'], { stdin: '[1,"a",{"b":2}]' }).stdout).toBe('value\n1\na\n"{""b"":2}"\n')
})

test('a note on a cell comes after its row', () => {
  const { stdout } = sandbox({ 'a.csv': 'a,b,c\nx,=1+1,z\n' }).shell('lazy-json a.csv -o csv 2>&1')
  expect(stdout).toMatch(/^a,b,c\nx,'=1\+1,z\nnote: /)
})
