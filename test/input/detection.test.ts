import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'
import { read, refusal } from './read.js'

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
  ['\x1b[1m{\x1b[0m}', 'colour codes'],
  ['{"a":1}\n{"a":', 'cut off'],
  ['NAME=some value\n', 'looked like TOML'],
])('refuses %j as %s', (text, kind) => expect(refusal(text)).toContain(kind))

test.each([
  ['JSON records', Buffer.from('{"a":"first"}\n')],
  ['a log that starts with text', Buffer.from('starting\n{"a":"first"}\n')],
  ['YAML documents', Buffer.from('a: first\n---\n')],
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
