import { chmodSync, readFileSync, statSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync, gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { sandbox } from '../support/command.js'

const inPlace = (name: string, expression: string, ...more: string[]) => [name, '--in-place', '-e', expression, ...more]

test.each([
  ['UTF-16', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'), []],
  ['a legacy code page', (text: string) => Buffer.from(text, 'latin1'), ['--encoding', 'latin1']],
])('%s stays', (_, encode, flags) => {
  const box = sandbox({ 'a.yaml': encode('a: café # crème\n') })
  box.run(inPlace('a.yaml', '.a = "thé"', ...flags))
  expect(readFileSync(join(box.folder, 'a.yaml'))).toEqual(encode('a: thé # crème\n'))
})

test('gzip stays', () => {
  const box = sandbox({ 'a.json.gz': gzipSync('{"a":  1}') })
  box.run(inPlace('a.json.gz', '.a = 2'))
  expect(gunzipSync(readFileSync(join(box.folder, 'a.json.gz'))).toString()).toBe('{"a":  2}')
})

test('with no change there is no write', () => {
  const box = sandbox({ 'a.toml': 'a = 0x1\n' })
  utimesSync(join(box.folder, 'a.toml'), 1, 1)
  expect(box.run(inPlace('a.toml', '.a = 1')).status).toBe(0)
  expect(statSync(join(box.folder, 'a.toml')).mtimeMs).toBe(1000)
})

test('--dry-run prints a unified diff and writes nothing', () => {
  const text = [...'abcdefghi'].map((key) => `${key}: 1\n`).join('')
  const box = sandbox({ 'a.yaml': text })
  expect(box.run(inPlace('a.yaml', '.h = 2', '--dry-run')).stdout).toBe(
    '--- a.yaml\n+++ a.yaml\n@@ -5,5 +5,5 @@\n e: 1\n f: 1\n g: 1\n-h: 1\n+h: 2\n i: 1\n',
  )
  expect(box.read('a.yaml')).toBe(text)
})

test('a file that fails does not stop the others', () => {
  const box = sandbox({ 'a.json': '{"n": "x"}', 'b.toml': 'n = 1\n' })
  expect(box.run(inPlace('a.json', '.n += 1', 'b.toml')).status).toBe(5)
  expect([box.read('a.json'), box.read('b.toml')]).toEqual(['{"n": "x"}', 'n = 2\n'])
})

test.each([
  ['yaml', '# top\na:   1 # A\n', '# top\na:   2 # A\n'],
  ['toml', '# top\na=1 # A\n', '# top\na=2 # A\n'],
])('-o %s prints the edited document with its comments', (format, before, after) => {
  expect(sandbox({ [`a.${format}`]: before }).run([`a.${format}`, '-o', format, '-e', '.a = 2']).stdout).toBe(after)
})

test('a note counts the aliases that an edit carried to', () => {
  const box = sandbox({ 'a.yaml': 'a: &x 1\nb: *x\nc: *x\n' })
  expect(box.run(inPlace('a.yaml', '.a = 2')).stderr).toContain('also changes 2 aliases')
})

test('a warning tells of comments that had to go', () => {
  const box = sandbox({ 'a.toml': '[[l]]\nk = 1 # K\n' })
  expect(box.run(inPlace('a.toml', '.l += [2]')).stderr).toContain('some comments are gone')
  expect(box.read('a.toml')).toBe('l = [{ k = 1 }, 2]\n')
})

describe('refusals', () => {
  const token = `${btoa('{"alg":"none"}')}.${btoa('{"a":1}')}.`.replaceAll('=', '')

  test.each([
    ['several results', 'a.json', '{"a": 1}', '.a = (2, 3)', 'several results'],
    ['null in TOML', 'a.toml', 'a = [1]\n', '.a += [null]', '.a[1]'],
    ['a list as the root of TOML', 'a.toml', 'a = 1\n', '[.]', 'a list'],
    ['a list in a cell', 'a.csv', 'a,b\n1,2\n', '.[0].b = [1]', '.[0].b'],
    ['NaN in JSON', 'a.json', '{"a": 1}', '.a = nan', 'cannot hold'],
    ['a JWT', 'a.jwt', token, '.payload.a = 2', 'JWT'],
  ])('%s, even with --force', (_, name, text, expression, reason) => {
    const box = sandbox({ [name]: text })
    const { status, stderr } = box.run(inPlace(name, expression, '--force'))
    expect([status, box.read(name)]).toEqual([1, text])
    expect(stderr).toContain(reason)
  })

  test.each([
    ['drops a document', 'empty', ''],
    ['turns a document into a scalar', '.spec.k', '1\n'],
    ['is just a part of the document', '.spec', 'k: 1\n'],
    ['is just a part of the document', 'keys', '- spec\n'],
    ['is just a part of the document', '[.[].k]', '- 1\n'],
  ])('a result that %s, unless --force', (reason, expression, forced) => {
    const box = sandbox({ 'a.yaml': 'spec:\n  k: 1\n' })
    expect(box.run(inPlace('a.yaml', expression)).stderr).toContain(reason)
    expect(box.read('a.yaml')).toBe('spec:\n  k: 1\n')
    expect(box.run(inPlace('a.yaml', expression, '--force')).status).toBe(0)
    expect(box.read('a.yaml')).toBe(forced)
  })

  test('a read-only file', () => {
    const box = sandbox({ 'a.json': '[1]' })
    chmodSync(join(box.folder, 'a.json'), 0o444)
    expect(box.run(inPlace('a.json', '.[0] = 2')).stderr).toContain('read-only')
    expect(box.read('a.json')).toBe('[1]')
  })

  test('a source that is no file', () => {
    expect(sandbox().run(inPlace('-', '.[0] = 2'), { stdin: '[1]' })).toMatchObject({ status: 2, stdout: '' })
  })

  test.each(['--where=true', '--select=.', '--search=a', '-s', '--limit=1', '--offset=1', '--tail=1'])('%s', (flag) => {
    const { status, stderr } = sandbox({ 'a.json': '[1]' }).run(inPlace('a.json', '.[0] = 2', flag))
    expect(status).toBe(2)
    expect(stderr).toContain('cannot go with --in-place')
  })
})
