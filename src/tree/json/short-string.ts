/**
 * Decodes a short JSON string that has escapes or is not ASCII. One pass here and one call into Node take less than
 * half the time of Node's UTF-8 decoder followed by `JSON.parse`.
 */

/** The most UTF-16 units of a string that is decoded here. */
const MOST_UNITS = 1024
const QUOTE = 0x22
const BACKSLASH = 0x5c
const LETTER_U = 0x75

const unitBytes = Buffer.allocUnsafeSlow(2 * (MOST_UNITS + 2))
const units = new Uint16Array(unitBytes.buffer)

/** The character that the letter after a backslash stands for. Zero for `u`. */
export const ESCAPED_BY_LETTER = new Uint8Array(0x80)
for (const pair of ['""', '\\\\', '//', 'b\b', 'f\f', 'n\n', 'r\r', 't\t'])
  ESCAPED_BY_LETTER[pair.charCodeAt(0)] = pair.charCodeAt(1)

function fourHexDigits(bytes: Buffer, at: number): number {
  let value = 0
  for (const end = at + 4; at < end; at++) {
    const digit = bytes[at]!
    value = (value << 4) | (digit <= 0x39 ? digit - 0x30 : (digit | 0x20) - 0x57)
  }
  return value
}

/** `at` is past the opening quote of a string that the kernel has checked. Undefined if the string is long. */
export function decodeShortString(bytes: Buffer, at: number): string | undefined {
  for (let count = 0; count <= MOST_UNITS;) {
    const lead = bytes[at++]!
    if (lead === QUOTE) return unitBytes.toString('utf16le', 0, 2 * count)
    if (lead === BACKSLASH) {
      const letter = bytes[at++]!
      units[count++] = letter === LETTER_U ? fourHexDigits(bytes, at) : ESCAPED_BY_LETTER[letter]!
      if (letter === LETTER_U) at += 4
    } else if (lead < 0x80) units[count++] = lead
    else if (lead < 0xe0) units[count++] = ((lead & 0x1f) << 6) | (bytes[at++]! & 0x3f)
    else {
      const lowBits = ((bytes[at++]! & 0x3f) << 6) | (bytes[at++]! & 0x3f)
      if (lead < 0xf0) units[count++] = ((lead & 0x0f) << 12) | lowBits
      else {
        const astral = (((lead & 0x07) << 18) | (lowBits << 6) | (bytes[at++]! & 0x3f)) - 0x10000
        units[count++] = 0xd800 | (astral >> 10)
        units[count++] = 0xdc00 | (astral & 0x3ff)
      }
    }
  }
  return undefined
}
