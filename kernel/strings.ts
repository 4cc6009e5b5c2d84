// Escapes and UTF-8, for the scanner and the formatter.

/** A bit for each of 16 bytes that is a quote or a backslash. */
@inline
export function quotesAndBackslashes(block: v128): v128 {
  return v128.or(i8x16.eq(block, i8x16.splat(0x22)), i8x16.eq(block, i8x16.splat(0x5c)))
}

/** The value of four hex digits, or -1. */
export function hexValue(at: usize): i32 {
  let value = 0
  for (let digit: usize = 0; digit < 4; digit++) {
    const byte = u32(load<u8>(at + digit))
    if (byte - 0x30 < 10) value = (value << 4) | (byte - 0x30)
    else if ((byte | 0x20) - 0x61 < 6) value = (value << 4) | ((byte | 0x20) - 0x57)
    else return -1
  }
  return value
}

/** The character that a backslash and this letter stand for, or -1. */
export function shortEscape(letter: u32): i32 {
  switch (letter) {
    case 0x22:
    case 0x5c:
    case 0x2f:
      return letter
    case 0x62:
      return 8
    case 0x66:
      return 12
    case 0x6e:
      return 10
    case 0x72:
      return 13
    case 0x74:
      return 9
  }
  return -1
}

/** The code point of the valid escape at `at`. A surrogate pair is one escape; a lone surrogate is itself. */
export function escapedCodePoint(at: usize): u32 {
  const letter = u32(load<u8>(at, 1))
  if (letter != 0x75) return shortEscape(letter)
  const high = hexValue(at + 2)
  if ((high & 0xfc00) != 0xd800 || load<u16>(at, 6) != 0x755c) return high
  const low = hexValue(at + 8)
  return (low & 0xfc00) == 0xdc00 ? 0x10000 + ((high & 0x3ff) << 10) + (low & 0x3ff) : high
}

@inline
export function escapeLength(at: usize, codePoint: u32): usize {
  return load<u8>(at, 1) != 0x75 ? 2 : codePoint > 0xffff ? 12 : 6
}

/** Writes UTF-8 and returns its end. */
export function writeCodePoint(out: usize, codePoint: u32): usize {
  if (codePoint < 0x80) {
    store<u8>(out, codePoint)
    return out + 1
  }
  const length: usize = codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4
  for (let at = length - 1; at > 0; at--) {
    store<u8>(out + at, 0x80 | (codePoint & 0x3f))
    codePoint >>= 6
  }
  store<u8>(out, (0xf00 >> u32(length)) | codePoint)
  return out + length
}
