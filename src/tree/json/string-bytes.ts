/** UTF-8 as the inside of a JSON string, from bytes to bytes. */
import { copyBytes, WORD } from '../../support/byte-ranges.js'
import { quoteString } from './writer.js'

/** The most bytes that one byte becomes, as in `\u0001`. */
export const WIDEST_ESCAPE = 6

const IS_ESCAPED = new Uint8Array(256).fill(1, 0, 0x20)
for (const character of '"\\\x7f') IS_ESCAPED[character.charCodeAt(0)] = 1

const escapes: Buffer[] = []

/** Returns where it stopped. The byte `doubled`, which JSON must escape, stands twice in `bytes` and means one. */
export function copyEscaped(bytes: Buffer, start: number, end: number, out: Buffer, at: number, doubled = -1): number {
  for (let from = start; from < end; from++) {
    const byte = bytes[from]!
    if (IS_ESCAPED[byte] === 0) out[at++] = byte
    else {
      const escape = (escapes[byte] ??= Buffer.from(quoteString(String.fromCharCode(byte)).slice(1, -1)))
      at = copyBytes(escape, 0, escape.length, out, at)
      if (byte === doubled) from++
    }
  }
  return at
}

/** Copies whole words up to the first with a byte that JSON escapes, and returns how many bytes that was. */
export function copyPlainWords(source: DataView, start: number, end: number, out: DataView, at: number): number {
  let copied = 0
  for (; start + copied + WORD <= end; copied += WORD) {
    const word = source.getInt32(start + copied, true)
    if (hasEscapedByte(word)) break
    out.setInt32(at + copied, word, true)
  }
  return copied
}

/** Of four ASCII bytes, subtracting sets the high bit in one that is too small, and adding 1 sets it in DEL. */
function hasEscapedByte(word: number): boolean {
  const ascii = word & 0x7f7f7f7f
  const isControl = (ascii - 0x20202020) | (ascii + 0x01010101)
  const isQuoteOrBackslash = ((ascii ^ 0x22222222) - 0x01010101) | ((ascii ^ 0x5c5c5c5c) - 0x01010101)
  return ((isControl | isQuoteOrBackslash) & ~word & 0x80808080) !== 0
}
