import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { chunkedStream, chunksOf, memoryStream } from '../../src/sources/byte-stream.js'
import { GunzipStream } from '../../src/sources/packed/gzip.js'
import { sandbox } from '../support/command.js'

const HIDDEN = Buffer.concat([Buffer.alloc(8), gzipSync('{"a":9}\n')])

/** With the optional fields of a header: extra data, a name and a comment. */
function labelled(member) {
  const header = Buffer.from(member.subarray(0, 10)).fill(4 | 8 | 16, 3, 4)
  return Buffer.concat([header, Buffer.from('\x02\0\0\0name\0comment\0'), member.subarray(10)])
}

/** Reads as a pipe that gives `size` bytes at a time, or without `size` by blocking calls. */
async function unpack(bytes, size = undefined) {
  async function* pieces() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size)
  }
  const warnings = []
  const inner = size ? chunkedStream(pieces(), () => {}) : memoryStream(bytes)
  const stream = new GunzipStream(inner, 'in', { warn: (message) => warnings.push(message) }, true)
  const chunks = []
  for await (const chunk of chunksOf(size ? stream : { read: async (target) => stream.readSync(target) }))
    chunks.push(chunk)
  const tail = stream.repack(Buffer.alloc(0)).subarray(gzipSync('').length)
  return { text: Buffer.concat(chunks).toString(), tail, warnings }
}

test('any members are read, and any bytes after them are kept, however they arrive', async () => {
  const members = fc.array(fc.tuple(fc.string(), fc.boolean()), { minLength: 1, maxLength: 4 })
  const tails = fc.array(fc.constantFrom(Buffer.of(0), Buffer.of(0x1f), Buffer.from('sig'), HIDDEN), { maxLength: 3 })
  const sizes = fc.option(fc.integer({ min: 1, max: 200 }), { nil: undefined, freq: 3 })
  const property = fc.asyncProperty(members, tails, sizes, async (texts, parts, size) => {
    const tail = Buffer.concat(parts)
    const packed = texts.map(([text, hasLabels]) => (hasLabels ? labelled(gzipSync(text)) : gzipSync(text)))
    expect(await unpack(Buffer.concat([...packed, tail]), size)).toEqual({
      text: texts.map(([text]) => text).join(''),
      tail,
      warnings: tail.some(Boolean) ? [expect.stringContaining(`in: ${tail.length} trailing byte`)] : [],
    })
  })
  await fc.assert(property, { seed: 1, numRuns: 400 })
})

test.each([undefined, 1, 1000])('a member that is cut short or altered is an error, in reads of %s', async (size) => {
  const member = gzipSync('some text')
  const after = (second) => unpack(Buffer.concat([member, second]), size)
  for (let end = 2; end < member.length; end++)
    await expect(after(member.subarray(0, end))).rejects.toThrow('end of file')
  await expect(after(Buffer.from(member).fill(1, member.length - 8, member.length - 4))).rejects.toThrow('data check')
  await expect(after(Buffer.from(member).fill(1, member.length - 4))).rejects.toThrow('length check')
})

test.each([
  ['a.json.gz', ['--in-place', '-e', '.a = 2']],
  ['a.ndjson.gz', ['--in-place', '-e', '.a = 2']],
  ['a.yaml.gz', ['--snapshot', '--press', ':jq .a = 3<enter>:w<enter>:jq .a = 2<enter>:w<enter>']],
])('an edit of %s by %j keeps the bytes after the end', (name, words) => {
  const box = sandbox({ [name]: Buffer.concat([gzipSync('{"a": 1}\n'), HIDDEN]) })
  expect(box.run([name, ...words]).status).toBe(0)
  expect(readFileSync(join(box.folder, name))).toEqual(Buffer.concat([gzipSync('{"a": 2}\n'), HIDDEN]))
  expect(box.run([name, '-e', '.a'])).toMatchObject({
    stdout: '2\n',
    stderr: expect.stringMatching(/^warning: .*trailing/),
  })
})
