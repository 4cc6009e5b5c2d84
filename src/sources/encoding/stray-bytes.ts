/** Single bytes of a legacy code page in text that is otherwise UTF-8. */
import { isUtf8 } from 'node:buffer'
import { iconv, WESTERN } from './encodings.js'

/** A stray byte, and the UTF-8 that stands for it, `at` an offset in the mended text. */
export interface Stray {
  readonly at: number
  readonly byte: number
  readonly length: number
}

/** The length of the UTF-8 sequence that a byte opens. */
export function sequenceLength(lead: number): number {
  return lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc0 ? 2 : 1
}

/** The offsets of the bytes that are not UTF-8, and the number of longer sequences that are. */
export function surveyUtf8(bytes: Buffer): { invalid: number[]; sequences: number } {
  const invalid: number[] = []
  let sequences = 0
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at]! < 0x80) continue
    const length = sequenceLength(bytes[at]!)
    if (isUtf8(bytes.subarray(at, at + length))) {
      sequences++
      at += length - 1
    } else invalid.push(at)
  }
  return { invalid, sequences }
}

/** Reads the `invalid` bytes as Western ones. `offset` is where the mended bytes go in the whole text. */
export function mendStrays(bytes: Buffer, invalid: readonly number[], offset: number, strays: Stray[]): Buffer {
  const parts: Buffer[] = []
  let from = 0
  for (const at of invalid) {
    const character = Buffer.from(iconv().decode(bytes.subarray(at, at + 1), WESTERN))
    parts.push(bytes.subarray(from, at), character)
    offset += at - from
    strays.push({ at: offset, byte: bytes[at]!, length: character.length })
    offset += character.length
    from = at + 1
  }
  return Buffer.concat([...parts, bytes.subarray(from)])
}

const CONTEXT = 12

/** Puts each stray byte back where the edit left the text on one side of it alone. */
export function restoreStrays(before: Buffer, after: Buffer, strays: readonly Stray[]): Buffer {
  const parts: Buffer[] = []
  let from = 0
  for (const { at, byte, length } of strays) {
    const left = Math.min(at, CONTEXT)
    const [found] = [
      [left, CONTEXT],
      [left, 0],
      [0, CONTEXT],
    ].flatMap(([back = 0, on = 0]) => {
      const match = after.indexOf(before.subarray(at - back, at + length + on), Math.max(0, from - back))
      return match < 0 ? [] : [match + back]
    })
    if (found === undefined) continue
    parts.push(after.subarray(from, found), Buffer.of(byte))
    from = found + length
  }
  return Buffer.concat([...parts, after.subarray(from)])
}
