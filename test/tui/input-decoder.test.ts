import fc from 'fast-check'
import { expect, test } from 'vitest'
import { InputDecoder } from '../../src/tui/runtime/terminal/input-decoder.js'

const SEQUENCES = [
  'q',
  '🐢',
  '\r',
  '\x1bx',
  '\x1b[A',
  '\x1b\x1b[D',
  '\x1bOP',
  '\x1bO1;5D',
  '\x1b[[A',
  '\x1b[3$',
  '\x1b[97;5u',
  '\x1b[4;2$y',
  '\x1b[<0;9;3M',
  '\x1b[M !!',
  '\x1b]11;rgb:0/0/0\x07',
  '\x1bP>|tmux 3.3\x1b\\',
]

function sequencesOf(chunks) {
  const decoder = new InputDecoder()
  return [...chunks, undefined].flatMap((chunk) => decoder.push(chunk)).map(({ sequence }) => sequence)
}

test('sequences come out whole, however the bytes are cut', () => {
  const property = fc.property(
    fc.array(fc.constantFrom(...SEQUENCES)),
    fc.integer({ min: 1, max: 9 }),
    (sent, size) => {
      const bytes = Buffer.from(sent.join(''))
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
        bytes.subarray(at * size, (at + 1) * size),
      )
      expect(sequencesOf(chunks)).toEqual(sent)
    },
  )
  fc.assert(property, { seed: 1 })
})

test.each([
  ['\x1b', ['\x1b']],
  ['\x1b\x1b', ['\x1b', '\x1b']],
  ['\x1b[', ['\x1b[']],
  ['\x1bO', ['\x1bO']],
  ['\x1b]', ['\x1b]']],
  ['\x1b[1;', []],
  ['\x1b[M!', []],
  ['\x1b]11;rgb', []],
  ['\x1b[1;\r', ['\r']],
  ['\x1b\x1b[<0;1;1M', ['\x1b', '\x1b[<0;1;1M']],
])('%j, and then nothing, is %j', (text, sequences) => {
  expect(sequencesOf([text])).toEqual(sequences)
})
