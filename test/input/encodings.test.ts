import { gunzipSync, gzipSync } from 'node:zlib'
import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { likeliestCodePage } from '../../src/sources/encoding/code-pages.js'
import { sandbox } from '../support/command.js'
import { read, readChunks, refusal } from './read.js'

test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le'])('reads %s byte by byte, and writes it back', (encoding) => {
  const bytes = iconv.encode('\ufeff{"é":"🍵"}', encoding)
  const { json, remarks, file } = readChunks(Array.from(bytes, (byte) => Buffer.of(byte)))
  expect([json, remarks]).toEqual(['{"é":"🍵"}', ''])
  expect(file.encode(file.text)).toEqual(bytes)
})

test('reads UTF-16 that has no mark', () => expect(read(Buffer.from('a: é', 'utf16le')).json).toBe('{"a":"é"}'))

test.each([
  ['windows-1252', 'Renée, Köln, São Paulo, Tromsø, Señor, cœur'],
  ['windows-1252', '£5'],
  ['windows-1252', 'it’s “25°C” – 3 m³'],
  ['windows-1250', 'Dvořák, Plzeň'],
  ['windows-1250', 'Wałęsa, Łódź'],
  ['windows-1250', 'Győr'],
  ['iso-8859-2', 'Wiśniewski, Śląsk'],
  ['windows-1254', 'Işık, İstanbul'],
  ['macintosh', 'Renée, Besançon, Köln'],
  ['windows-1251', 'Иван, Москва'],
  ['windows-1251', 'ООО РОМАШКА'],
  ['koi8-r', 'Иван Петров'],
  ['windows-1253', 'Γιώργος, Αθήνα'],
  ['windows-1255', 'שלום, ירושלים'],
  ['shift_jis', '山田太郎、表ソフト'],
  ['euc-jp', '東京です'],
  ['gb18030', '张三，北京'],
  ['big5', '張三，台北市'],
  ['euc-kr', '김철수 서울'],
  ['euc-kr', '저장'],
  ['euc-kr', '검색 결과'],
  ['gb18030', '删除失败'],
  ['big5', '檔案錯誤'],
  ['windows-1252', 'Datei »a« fehlt'],
])('guesses %s for %s, and says so', (encoding, text) => {
  const bytes = iconv.encode(`["${text}"]`, encoding)
  const { json, remarks, file } = read(bytes)
  expect(json).toBe(`["${text}"]`)
  expect(remarks).toContain(`read as ${encoding} (--encoding`)
  expect(file.encode(file.text)).toEqual(bytes)
})

test.each([
  ['pl_PL.UTF-8', 'windows-1250', 'będzie'],
  ['tr-TR', 'windows-1254', 'yazı'],
])('the locale %s breaks a tie, and overrules no clear reading', (locale, encoding, text) => {
  const bytes = iconv.encode(text, encoding)
  expect(likeliestCodePage(bytes, 'C')).not.toBe(encoding)
  expect(likeliestCodePage(bytes, locale)).toBe(encoding)
  expect(likeliestCodePage(iconv.encode('Иван, Москва', 'windows-1251'), locale)).toBe('windows-1251')
})

test('the locale is that of the environment', () => {
  const { run } = sandbox({ 'a.csv': iconv.encode('a\nbędzie\n', 'windows-1250') })
  expect(run(['a.csv', '-c'], { env: { LANG: 'pl_PL.UTF-8' } }).stdout).toBe('[{"a":"będzie"}]\n')
})

test('a named encoding is not guessed at', () => {
  expect(read(Buffer.from('["\xe9"]', 'latin1'), { encoding: 'cp1251' })).toMatchObject({ json: '["й"]', remarks: '' })
  expect(() => read('1', { encoding: 'klingon' })).toThrow('unknown encoding')
})

test('a stray byte leaves the UTF-8 around it alone, and is written back', () => {
  const bytes = Buffer.concat([Buffer.from('["抹茶 caf'), Buffer.of(0xe9), Buffer.from('"]')])
  const { json, remarks, file } = read(bytes)
  expect(json).toBe('["抹茶 café"]')
  expect(remarks).toContain('1 byte is not UTF-8')
  expect(file.encode(file.text)).toEqual(bytes)
})

test('a character that the encoding cannot hold is refused', () => {
  const { file } = read(Buffer.from('["café"]', 'latin1'))
  expect(() => file.encode(Buffer.from('["茶"]'))).toThrow('cannot hold "茶"')
})

test('strict reading guesses no encoding, and takes UTF-16 only where the format does', () => {
  const wide = Buffer.from('\ufeff[]', 'utf16le')
  expect(refusal(Buffer.from('["é"]', 'latin1'), { strict: true })).toContain('offset 2 is not UTF-8')
  expect(refusal(wide, { strict: true, format: 'json' })).toContain('only UTF-8')
  expect(read(wide, { strict: true, format: 'yaml' }).json).toBe('[]')
})

test('gzip is unpacked and packed again, and a broken one says so', () => {
  const packed = gzipSync('a: 1\n')
  const { json, file } = read(packed)
  expect(json).toBe('{"a":1}')
  expect(gunzipSync(file.encode(file.text)).toString()).toBe('a: 1\n')
  expect(refusal(packed.subarray(0, -6))).toContain('gzip data is broken')
})

test('gzip on a pipe may be long, in several members, padded or cut off', () => {
  const { run } = sandbox()
  const member = gzipSync(Array.from({ length: 100_000 }, (_, at) => `[${Math.sin(at)}]\n`).join(''))
  const count = (...parts: Buffer[]): object => run(['-s', '-e', 'length'], { stdin: Buffer.concat(parts) })
  expect(count(member, member, Buffer.alloc(512))).toMatchObject({ status: 0, stdout: '200000\n' })
  expect(count(member.subarray(0, -4))).toMatchObject({ status: 1, stderr: expect.stringContaining('gzip data') })
})

test('UTF-16 with no mark is found when it does not start with ASCII', () => {
  const little = Buffer.from('名前,qty\n茶,1\n', 'utf16le')
  for (const bytes of [little, Buffer.from(little).swap16()]) expect(read(bytes).json).toBe('[{"名前":"茶","qty":1}]')
})

test.each(['e', 'é'])('a large file that is read ahead may change its encoding late, after %s', (letter) => {
  const head = Buffer.from(`["${letter.repeat(9e6)}","`)
  const box = sandbox({ 'a.json': Buffer.concat([head, Buffer.from(`café","${'x'.repeat(5e6)}",1]`, 'latin1')]) })
  expect(box.run(['a.json', '-c', '-e', '[(.[0], .[2] | length), .[1], .[3]]']).stdout).toBe(
    '[9000000,5000000,"café",1]\n',
  )
})

test('the built command tells code pages apart as the source does', () => {
  const box = sandbox({ 'a.csv': iconv.encode('name\nWałęsa Łódź\n', 'windows-1250') })
  expect(box.run(['a.csv', '-r', '-e', '.[0].name']).stdout).toBe('Wałęsa Łódź\n')
})
