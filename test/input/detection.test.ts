import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'
import { read, readChunks, refusal } from './read.js'

test.each([
  ['json', '["a"]\n'],
  ['json', '// settings\n{}'],
  ['json', '42'],
  ['ndjson', '[INFO] starting\n{"a":1}\n'],
  ['ndjson', '[main]\n{ "a": 1 }\n'],
  ['ndjson', 'Warning: old version\n{\n  "a": 1\n}\n'],
  ['yaml', 'items:\n- last: |\n    {"a":1}\n'],
  ['yaml', 'a: x, y\nb: z, w\n'],
  ['yaml', '"a": 1\n'],
  ['toml', '# generated\nversion = 3\n\n[[package]]\nname = "a"\n'],
  ['yaml', '{ a: 1, b: [x] }'],
  ['yaml', '[ash, elm]\n'],
  ['yaml', 'Title: A tale of two cities\n'],
  ['toml', '[a]\n[b]\n'],
  ['csv', 'Report: March\n\na,b,c\n1,2,3\n4,5,6\n'],
  ['csv', '"a","b"\n"1","2"\n'],
  ['csv', 'time,text\n12:00,note: x\n'],
  ['tsv', 'a\tb\n1\t2\n'],
  ['yaml', 'error: true\n'],
  ['yaml', 'error: not found\ncode: 404\n'],
  ['log', 'Attaching to web-1, db-1\nweb-1  | starting\nweb-1  | {"a":1}\n'],
  ['log', '<134>1 2031-03-02T10:00:01Z host app - - - {"a":1}\n'],
  ['log', '1930000000 {"a":1}\n'],
  ['log', 'INFO: {"a":1}\nINFO: {"a":2}\n'],
  ['log', 'web: {"a":1}\ndb: {"a":2}\nweb: {"a":3}\n'],
  ['log', '2031-03-02T10:00:01Z\tINFO\tup\t{"a":1}\n'],
  ['log', 'n=1\nn=2\nn=3\n'],
  ['log', 'level=error msg=panic\n\tat a\n\tat b\n\tat c\n'],
  ['log', 'event: tick\ndata: {"a":1}\n\n'],
  ['log', 'data: one\n\ndata: two\n\n'],
  ['yaml', 'data: {"a":1}\n'],
  ['yaml', 'web: {"a":1}\ndb: {"a":2}\n'],
  ['yaml', 'a: 1\nb: 2\na: 3\n'],
  ['yaml', 'run: |\n  a=1 b=2\n  10:00:01 {"a":1}\n'],
  ['toml', 'point={x=1, y=2}\n'],
  ['tsv', 'id\tdata\n1\t{"a":1}\n2\t{"a":2}\n'],
  ['csv', 'id,query\n1,a=1 b=2\n2,a=3 b=4\n'],
  ['ndjson', 'using {"a":1}\n{"a":1}\n{"a":NaN}\n'],
  ['jwt', 'Bearer eyJhbGciOiJub25lIn0.e30.\n'],
])('finds %s in %j', (format, text) => expect(read(text).file.context.format.name).toBe(format))

test.each([
  ['Hello, world.', 'plain text'],
  ['Error: connection refused\n', 'plain text'],
  ['curl: (7) Failed to connect\n', 'plain text'],
  ['404: Not Found', 'plain text'],
  ['bash: kubectl: command not found\n', 'plain text'],
  ['The server said: try again later.', 'plain text'],
  ['Traceback (most recent call last):\n  File "a.py"\nKeyError: 1\n', 'plain text'],
  ['[None, 1]', 'true, false and null'],
  ['404 page not found', 'plain text'],
  ['[2024-01-01] started\n', 'plain text'],
  ['| a |\n|---|\n| 1 |\n', 'plain text'],
  ['<!doctype html>\n<p>a: b', 'an HTML page'],
  ['\x7fELF\x02\x01\x01\0\0', 'binary'],
  ['INFO: started\nINFO: done\n', '"INFO" starts several lines'],
  ['name: a\nage: 1\n\nname: b\nage: 2\n', 'only the last would be kept'],
  ['2031-03-02 10:00:01,123 INFO up now\n2031-03-02 10:00:02,004 INFO down now\n', 'starts as a log does'],
  ['1,"{""a"":1}"\n2,"{""a"":2}"\n', 'makes no header'],
  ['one,two\nthree\nfour,five,six\nseven,eight\n', 'plain text'],
  ['{"a":1}\n{"a":', 'cut off'],
  ['NAME=[some value\n', 'looked like TOML'],
])('refuses %j as %s', (text, kind) => expect(refusal(text)).toContain(kind))

test.each([
  ['JSON records', Buffer.from('{"a":"first"}\n')],
  ['a log that starts with text', Buffer.from('starting\n{"a":"first"}\n')],
  ['YAML documents', Buffer.from('a: first\n---\n')],
  ['JSON behind a prefix', Buffer.from('starting\nweb | {"b":{"a":"first"}}\n')],
  ['logfmt', Buffer.from('b=1 c=2\na=first\n')],
  ['events', Buffer.from('data: {"a":"first"}\n\n')],
  ['coloured JSON', Buffer.from('\x1b[1m{"a":"first"}\x1b[0m\n')],
  ['gzip', gzipSync('{"a":"first"}\n')],
])('answers an open stream of %s', async (_, start) => {
  const { child, printed } = sandbox().start(['-c'])
  child.stdin.write(start)
  expect(await printed('{"a":"first"}')).toContain('first')
})

test('the YAML documents before a broken one are answered', () => {
  const { run } = sandbox({ 'a.yaml': '1\n---\n[\n---\n3\n' })
  expect(run(['a.yaml'])).toMatchObject({ status: 1, stdout: '1\n' })
})

test('a known extension settles the format', () => {
  const { run } = sandbox({ 'a.JSON': 'a: 1', 'b.yml.gz': gzipSync('[x]') })
  expect(run(['a.JSON'])).toMatchObject({ status: 1, stderr: expect.stringContaining('a.JSON:1:1: invalid JSON') })
  expect(run(['b.yml.gz', '-c']).stdout).toBe('["x"]\n')
})

test('a folder is its data files in path order, and a missing source does not stop the others', () => {
  const files = { 'd/b.yaml': '2', 'd/a/z.json': '1', 'd/.git/x.json': '9', 'd/node_modules/x.json': '9', 'd/x.md': '' }
  const { status, stdout, stderr } = sandbox({ ...files, '~/c.json': '3' }).run(['d', 'gone.json', '~/c.json'])
  expect([status, stdout]).toEqual([1, '1\n2\n3\n'])
  expect(stderr).toContain('gone.json: no such file')
})

test('colour codes are dropped from a pipe, wherever its chunks end', () => {
  const bytes = Buffer.from('\x1b[94mname\x1b[39;49;00m: "\x1b[Ké"\x1b[m\n')
  const { json, remarks } = readChunks(Array.from(bytes, (byte) => Buffer.of(byte)))
  expect([json, remarks]).toEqual(['{"name":"é"}', 'in: colour codes were dropped (--strict keeps them)'])
  expect(read('a\n\x1b[1mb\n', { format: 'csv', strict: true }).json).toBe('[{"a":"\\u001b[1mb"}]')
})

test('a file keeps its colour codes, and they make no table', () => {
  const { run, shell } = sandbox({ 'a.csv': 'a\n\x1b[1mb\n', b: '\x1b[1;4ma\x1b[0;0m: 1\n\x1b[1;4mb\x1b[0;0m: 2\n' })
  expect(run(['a.csv', '-c']).stdout).toBe('[{"a":"\\u001b[1mb"}]\n')
  expect(run(['b'])).toMatchObject({ status: 1, stderr: expect.stringContaining('colour codes') })
  expect(shell('lazy-json -c <b').stdout).toBe('{"a":1,"b":2}\n')
})

test.each([
  ['a.json', 'Obj\x01\x04\x1b[m\xff', 'an Avro file'],
  ['a.yaml', '\x04"M\x18\0\0', 'compressed with LZ4'],
  ['a.db', 'SQLite format 3\0\x10', 'an SQLite database'],
  ['a.bin', '\x12\x34\x56\0\x02\x81\x8d\x1b[m\xff', 'binary data'],
])('%s is refused by its kind, with no remark on colours or encodings', (name, content, kind) => {
  const { status, stderr } = sandbox({ [name]: Buffer.from(content, 'latin1') }).run([name])
  expect([status, stderr]).toEqual([1, expect.stringContaining(`${name} is ${kind}`)])
  expect(stderr).not.toMatch(/colour|encoding| -f/)
})

test.each([
  ['json', '{"a": NaN,\n"b": [Infinity, -Infinity, 1]}'],
  ['ndjson', '{"a": NaN, "b": [Infinity, -Infinity, 1]}\n'],
  ['log', 'x {"a": NaN, "b": [Infinity, -Infinity, 1]}\n'],
])("%s takes Python's NaN and infinities, with a note", (format, text) => {
  const { values, remarks } = readChunks(
    Array.from(text, (character) => Buffer.from(character)),
    { format },
  )
  expect([values[0].get('a'), ...values[0].get('b').items()]).toEqual([NaN, Infinity, -Infinity, 1])
  expect(remarks).toMatch(/^in: NaN or Infinity, first on line 1[^\n]*$/)
  expect(refusal(text, { format, strict: true })).not.toMatch(/^accepted/)
})

test('an edit beside NaN leaves it as it is written', () => {
  const box = sandbox({ 'a.json': '{"loss": NaN, "best": [-Infinity], "epoch": 3}\n' })
  expect(box.run(['a.json', '--in-place', '-e', '.epoch += 1']).status).toBe(0)
  expect(box.read('a.json')).toBe('{"loss": NaN, "best": [-Infinity], "epoch": 4}\n')
})
