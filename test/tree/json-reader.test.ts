import { isUtf8 } from 'node:buffer'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fromJS, toJS } from '../../src/tree/convert.js'
import { parseJson } from '../../src/tree/json/scanner.js'
import { jsonText } from '../../src/tree/json/writer.js'
import { read, readChunks } from '../input/read.js'
import { runs, tree } from './arbitraries.js'

const STRICT = { format: 'json', strict: true } as const
const INSERTS = [...'"\\/,:[]{}0-+.eEu \n\ttfn\0é', '\\u', '\\ud83c', 'true', '"a":1,', '//', '1e400', '\xa0']

const valid = fc.oneof(
  fc.tuple(tree, fc.constantFrom(undefined, '  ', '\t')).map(([value, indent]) => jsonText(value, { indent })),
  tree.map((value) => jsonText(value, { ascii: true })),
  fc.json({ maxDepth: 3 }),
)
const mutation = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...INSERTS))
const mutated = fc.tuple(valid, fc.array(mutation, { maxLength: 2 })).map(([text, mutations]) => {
  const characters = [...text]
  for (const [at, removed, inserted] of mutations) characters.splice(at % (characters.length + 1), removed, inserted)
  return characters.join('').replace(/^\ufeff/, '')
})

function outcome(parse: () => unknown): unknown {
  try {
    return { value: parse() }
  } catch (error) {
    if (error.name !== 'SyntaxError' && error.name !== 'InputError') throw error
    return 'invalid'
  }
}

test('agrees with JSON.parse on mutated documents', () => {
  fc.assert(
    fc.property(mutated, (text) => {
      const expected = outcome(() => JSON.parse(text))
      expect(outcome(() => toJS(read(text, STRICT).values[0]))).toEqual(expected)
      expect(outcome(() => JSON.parse(read(text, STRICT).json))).toEqual(expected)
    }),
    runs(2000),
  )
})

test('agrees with JSON.parse wherever a chunk ends', () => {
  fc.assert(
    fc.property(mutated, (text) => {
      const bytes = Buffer.from(text)
      const expected = outcome(() => JSON.parse(text))
      const splits = Array.from(bytes.keys(), (at) => [bytes.subarray(0, at), bytes.subarray(at)])
      for (const chunks of [...splits, Array.from(bytes, (byte) => Buffer.of(byte))]) {
        expect(outcome(() => toJS(readChunks(chunks, STRICT).values[0]))).toEqual(expected)
      }
    }),
    runs(100),
  )
})

test('takes exactly the valid UTF-8, wherever in a block it stands', () => {
  const byte = fc.constantFrom(...Buffer.from('41808f909fa0bfc0c1c2dfe0e1edeff0f1f4f5ff', 'hex'))
  const character = fc
    .string({ unit: 'binary', maxLength: 1 })
    .map((text) => Buffer.from(JSON.stringify(text).slice(1, -1)))
  const part = fc.oneof(
    character,
    character,
    fc.array(byte, { maxLength: 4 }).map((bytes) => Buffer.from(bytes)),
  )
  // A long token is fed in pieces that end at powers of two, and Node checks those from 4096 bytes on.
  const lead = fc.oneof(fc.nat(100), ...[1024, 4096, 8192].map((end) => fc.integer({ min: end - 14, max: end })))
  fc.assert(
    fc.property(lead, fc.array(part, { maxLength: 3 }), fc.constantFrom(0, 5000), (before, parts, after) => {
      const [start, end] = ['"'.padEnd(before + 1, 'x'), '"'.padStart(after + 1, 'x')]
      const bytes = Buffer.concat([Buffer.from(start), ...parts, Buffer.from(end)])
      expect(parseJson(bytes).fault?.kind).toBe(isUtf8(bytes) ? undefined : 'bad-utf8')
    }),
    runs(20_000),
  )
})

test('reads a log the same however it arrives', () => {
  const line = fc.oneof(
    mutated,
    tree.map((value) => jsonText(value)),
  )
  fc.assert(
    fc.property(fc.array(line, { maxLength: 4 }), fc.integer({ min: 1, max: 9 }), (lines, size) => {
      const bytes = Buffer.from(`{}\n${lines.join('\n')}`)
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
        bytes.subarray(at * size, (at + 1) * size),
      )
      const whole = read(bytes, { format: 'ndjson' })
      expect(readChunks(chunks, { format: 'ndjson' })).toMatchObject({ json: whole.json, lines: whole.lines })
    }),
    runs(300),
  )
})

test("reads and prints tokens that straddle the kernel's own chunks", () => {
  const record = { text: 'é"\\🍵\n', numbers: [-1.5e-7, 0, 12345], words: [true, false, null], empty: {} }
  for (let shift = 0; shift < 8; shift++) {
    const data = ['x'.repeat(shift * 11), ...Array(4000).fill(record), 'long '.repeat(60_000)]
    const [value] = read(JSON.stringify(data), STRICT).values
    expect(jsonText(value, { indent: '  ' }) === JSON.stringify(data, null, 2)).toBe(true)
    expect(JSON.stringify(toJS(value)) === JSON.stringify(data)).toBe(true)
  }
})

test.each(['c080', 'eda080', 'f4908080', 'e282', '80'])('refuses the bytes %s in a string', (hex) => {
  expect(parseJson(Buffer.from(`22${hex}2020202022`, 'hex'))).toMatchObject({ fault: { kind: 'bad-utf8' } })
})

test('prints loaded text with sorted keys as it does built values, whichever parts are sorted already', () => {
  const key = fc.constantFrom('', ' ', '!', '"', '\n', 'a', 'a b', 'a!', 'ab', 'b', 'é', '\uffff', '🍵')
  const { text } = fc.letrec((tie) => ({
    text: fc.oneof(
      { depthSize: 'small' },
      fc.constant('1'),
      fc.array(tie('text'), { maxLength: 3 }).map((items) => `[${items.join(', ')}]`),
      fc
        .tuple(fc.array(fc.tuple(key, tie('text')), { maxLength: 3 }), fc.boolean())
        .map(([entries, isSorted]) => (isSorted ? entries.toSorted(([a], [b]) => (a < b ? -1 : 1)) : entries))
        .map((entries) => `{${entries.map(([name, value]) => `${JSON.stringify(name)}: ${value}`).join(', ')}}`),
    ),
  }))
  fc.assert(
    fc.property(text, (json) => {
      const style = { sortKeys: true, indent: ' ' }
      expect(jsonText(parseJson(json).value, style)).toBe(jsonText(fromJS(JSON.parse(json)), style))
    }),
    runs(3000),
  )
})
