import { spawnSync } from 'node:child_process'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { edit, load, toJS } from '../../src/library/index.js'
import { PACKINGS } from '../../src/sources/packed/packings.js'
import { sandbox } from '../support/command.js'
import { has, withEntryField, zipOf, zstdFrame } from './samples.js'

const packWith = (program, input, words = []) => spawnSync(program, words, { input, maxBuffer: 1 << 28 }).stdout

/** Unpacks bytes that arrive in reads of this length. */
function unpacked(name, bytes, length) {
  let at = 0
  const readSync = (target) => {
    const count = bytes.copy(target, 0, at, Math.min(bytes.length, at + length))
    at += count
    return count
  }
  const stream = PACKINGS.find((packing) => packing.name === name).open({ readSync, close() {} }, 'in')
  const [pieces, target] = [[], Buffer.alloc(50_000)]
  for (let count; (count = stream.readSync(target)) > 0;) pieces.push(Buffer.from(target.subarray(0, count)))
  return Buffer.concat(pieces)
}

describe.each([
  ['zstd', 'zst'],
  ['bzip2', 'bz2'],
  ['xz', 'xz'],
])('%s', (program, extension) => {
  const withProgram = test.skipIf(!has(program))
  const LINES = Array.from({ length: 30_000 }, (_, at) => `{"n":${at ** 2}}\n`).join('')

  withProgram('gives all the streams of a file, however they arrive (needs the program)', () => {
    const texts = ['', 'a', 'x'.repeat(131_072), 'y'.repeat(65_536), LINES]
    const packed = texts.map((text) => packWith(program, text, ['-1']))
    const picks = fc.array(fc.nat(texts.length - 1), { minLength: 1, maxLength: 4 })
    const property = fc.property(picks, fc.constantFrom(5, 4096, 1e6), (chosen, length) => {
      const text = unpacked(program, Buffer.concat(chosen.map((at) => packed[at])), length).toString()
      expect(text === chosen.map((at) => texts[at]).join('')).toBe(true)
    })
    fc.assert(property, { seed: 29, numRuns: 12 })
  })

  withProgram('never gives other data for a file that is cut short or altered (needs the program)', () => {
    const text = LINES.slice(0, 300)
    const packed = packWith(program, text)
    for (let at = 1; at < packed.length; at++) {
      expect(() => unpacked(program, packed.subarray(0, at), 64)).toThrow(`its ${program} data is damaged`)
      const altered = Buffer.from(packed).fill(packed[at] ^ 0x10, at, at + 1)
      let outcome
      try {
        outcome = unpacked(program, altered, 64).toString()
      } catch (error) {
        outcome = /is damaged|cannot be unpacked/.test(error.message) ? text : error
      }
      expect(outcome).toBe(text)
    }
    expect(() => unpacked(program, Buffer.concat([packed, Buffer.from('more text')]), 64)).toThrow('damaged')
  })

  withProgram('is found in a pipe, keeps its inner extension, and is never written (needs the program)', () => {
    const name = `a.csv.${extension}`
    const box = sandbox({ [name]: packWith(program, 'a\n1\n'), b: packWith(program, '{"b":2}') })
    expect(box.shell(`lazy-json ${name} -c; cat b | lazy-json -c`).stdout).toBe('[{"a":1}]\n{"b":2}\n')
    const before = box.read(name)
    expect(box.run([name, '--in-place', '-e', '.[0].a = 2'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('read-only'),
    })
    expect(box.run([name, '--snapshot', '--press', ':jq! 5<enter>:w!<enter>']).stdout).toContain('read-only')
    expect(box.read(name)).toBe(before)
    expect(() => edit(packWith(program, '{"b":2}'), '.b = 3')).toThrow(`packed with ${program}`)
  })
})

test('a document that grows past the limit is refused', () => {
  // Each block stands for 128 KiB of one letter.
  const blocks = Buffer.from('02001078'.repeat(8000), 'hex')
  const opening = zstdFrame('"')
  const bomb = Buffer.concat([opening, Buffer.from('28b52ffd0058', 'hex'), blocks, Buffer.from('010000', 'hex')])
  expect(sandbox({ 'a.json.zst': bomb }).run(['a.json.zst']).stderr).toContain('the limit is 256 MiB')
})

describe('a zip', () => {
  const [ONE, TWO] = ['a,b\n1,2\n', 'c\n3\n']
  const ZIP = zipOf({ 'one.csv': ONE })

  test.each([
    ['one file', { x: ONE }],
    ['one data file beside others', { 'README.md': '# x', 'd/x.csv': ONE, '__MACOSX/d/._x.csv': '\0', 'd/': '' }],
    ['a packed file', { 'x.csv.gz': gzipSync(ONE) }],
  ])('of %s is that file', (_, files) => expect(toJS(load(zipOf(files)))).toEqual([{ a: 1, b: 2 }]))

  test('of several files lists them, and a path names one without touching the disk', () => {
    const box = sandbox({ 'a.zip': zipOf({ 'one.csv': ONE, 'd/two.csv': TWO, '../up.csv': TWO, 'in.zip': ZIP }) })
    expect(box.run(['a.zip'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('one.csv, d/two.csv, ../up.csv, in.zip'),
    })
    const { stdout } = box.run(['a.zip/d/two.csv', 'a.zip/../up.csv', 'a.zip/in.zip/one.csv', '-c'])
    expect(stdout).toBe('[{"c":3}]\n[{"c":3}]\n[{"a":1,"b":2}]\n')
    expect(box.run(['a.zip/two.csv']).stderr).toContain('did you mean d/two.csv?')
    expect(box.shell('ls . ..').stdout).not.toContain('up.csv')
  })

  test.each([
    ['is cut short', ZIP.subarray(0, -30), 'is damaged (it is cut short'],
    ['has a wrong checksum', withEntryField(ZIP, 'one.csv', 16, 7), 'its checksum is wrong'],
    ['is encrypted', withEntryField(ZIP, 'one.csv', 8, 1, 2), 'one.csv is encrypted'],
    ['has another method', withEntryField(ZIP, 'one.csv', 10, 9, 2), 'packed with Deflate64'],
    ['understates a size', withEntryField(ZIP, 'one.csv', 24, 3), 'larger than the archive says'],
    ['unpacks to 3 GB', withEntryField(ZIP, 'one.csv', 24, 3e9), 'the limit is 2 GiB'],
    ['is packed too densely', withEntryField(ZIP, 'one.csv', 24, 3e8), 'the limit is 256 MiB'],
    ['is nested deeply', [1, 2, 3, 4].reduce((inner) => zipOf({ z: inner }), ZIP), 'packed more than 4 times'],
    ['is a Word document', zipOf({ 'word/document.xml': '<a/>' }), 'a Word document'],
  ])('that %s is an error', (_, bytes, message) => expect(() => load(bytes)).toThrow(message))

  test.skipIf(!has('zip'))('is read as Info-ZIP writes it to a pipe, and with zip64 (needs zip)', () => {
    const { stdout } = sandbox({ 'one.csv': ONE }).shell(
      'zip -q - one.csv | cat | lazy-json -c; zip -q -fz a.zip one.csv; lazy-json a.zip -c',
    )
    expect(stdout).toBe('[{"a":1,"b":2}]\n'.repeat(2))
  })
})
