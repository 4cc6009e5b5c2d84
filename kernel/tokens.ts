// Checks one token of valid UTF-8. Each function returns the token's end, or 0 after noting a fault.
import { hexValue, quotesAndBackslashes } from './strings'

/** In the order of `FAULTS` in src/tree/json/scanner.ts. */
export const enum Fault {
  None,
  ExpectedValue,
  ExpectedKey,
  ExpectedColon,
  ExpectedCommaInList,
  ExpectedCommaInDict,
  ControlCharacter,
  BadEscape,
  BadUtf8,
  BadNumber,
  TooDeep,
  CutOff,
  TrailingComma,
  Comment,
  ExtraText,
}

export let fault = Fault.None
export let faultAt: usize = 0
/** Whether the last string held an escape. */
export let sawEscape = false
/** The line breaks passed so far. */
export let lineBreaks: u32 = 0

export function resetLineBreaks(): void {
  lineBreaks = 0
}

export function fail(kind: Fault, at: usize): usize {
  fault = kind
  faultAt = at
  return 0
}

/** The input ends in zeros, which stop every loop here. */
@inline
export function skipBlanks(at: usize): usize {
  if (load<u8>(at) > 0x20) return at
  if (load<u8>(at) == 0x20 && load<u8>(at, 1) > 0x20) return at + 1
  let run: u32
  do {
    const block = v128.load(at)
    const breaks = i8x16.eq(block, i8x16.splat(0x0a))
    // The table maps the low half of each blank to that blank, and no other byte to itself.
    const table = i8x16(0x20, -1, -1, -1, -1, -1, -1, -1, -1, 0x09, 0x0a, -1, -1, 0x0d, -1, -1)
    const blanks = i8x16.eq(block, i8x16.swizzle(table, v128.and(block, i8x16.splat(15))))
    run = ctz(~i8x16.bitmask(v128.andnot(blanks, i8x16.lt_s(block, i8x16.splat(0)))))
    lineBreaks += popcnt(i8x16.bitmask(breaks) & ((1 << run) - 1))
    at += run
  } while (run == 16)
  return at
}

/** A bit for each of 16 bytes that is a quote, a backslash or a control character. */
@inline
function unusualBytes(at: usize): u32 {
  const block = v128.load(at)
  return i8x16.bitmask(v128.or(quotesAndBackslashes(block), i8x16.lt_u(block, i8x16.splat(0x20))))
}

@inline
function nextUnusual(at: usize): usize {
  let unusual = unusualBytes(at)
  while (unusual == 0) unusual = unusualBytes((at += 16))
  return at + ctz(unusual)
}

@inline
export function checkString(at: usize, end: usize): usize {
  at = nextUnusual(at + 1)
  sawEscape = false
  return load<u8>(at) == 0x22 ? at + 1 : checkRestOfString(at, end)
}

/** From a backslash or a control character on. */
function checkRestOfString(at: usize, end: usize): usize {
  sawEscape = true
  while (load<u8>(at) == 0x5c) {
    const letter = u32(load<u8>(at, 1))
    const next = at + (letter == 0x75 ? 6 : 2)
    if (next > end) return fail(Fault.CutOff, end)
    if (letter == 0x75 ? hexValue(at + 2) < 0 : !isShortEscape(letter)) return fail(Fault.BadEscape, at)
    at = nextUnusual(next)
  }
  return load<u8>(at) == 0x22 ? at + 1 : fail(Fault.ControlCharacter, at)
}

/** One of `"/\bfnrt`, without a branch: the mask has a bit for each letter from the backslash on. */
@inline
function isShortEscape(letter: u32): bool {
  return (u32(letter == 0x22) | u32(letter == 0x2f) | (u32(letter - 0x5c < 32) & (u32(0x1440441) >> (letter - 0x5c)))) != 0
}

@inline
function skipDigits(at: usize): usize {
  let run: u32
  do {
    run = ctz(~i8x16.bitmask(i8x16.lt_u(i8x16.sub(v128.load(at), i8x16.splat(0x30)), i8x16.splat(10))))
    at += run
  } while (run == 16)
  return at
}

@inline
export function checkNumber(at: usize): usize {
  if (load<u8>(at) == 0x2d) at++
  let after = skipDigits(at)
  if (after == at || (load<u8>(at) == 0x30 && after > at + 1)) return fail(Fault.BadNumber, at)
  if (load<u8>(after) == 0x2e) {
    at = after + 1
    after = skipDigits(at)
    if (after == at) return fail(Fault.BadNumber, at)
  }
  if ((load<u8>(after) | 0x20) == 0x65) {
    at = after + (load<u8>(after, 1) == 0x2b || load<u8>(after, 1) == 0x2d ? 2 : 1)
    after = skipDigits(at)
    if (after == at) return fail(Fault.BadNumber, at)
  }
  return after
}

/** `true`, `false` or `null`. */
@inline
export function checkWord(at: usize, end: usize): usize {
  const word = load<u32>(at)
  if (word == 0x65757274 || word == 0x6c6c756e) return at + 4
  if (word == 0x736c6166 && load<u8>(at, 4) == 0x65) return at + 5
  return failWord(at, end)
}

function failWord(at: usize, end: usize): usize {
  if (end - at > 4) return fail(Fault.ExpectedValue, at)
  const word = load<u32>(at)
  const mask = u32((u64(1) << (u64(end - at) << 3)) - 1)
  const isPrefix = word == (0x65757274 & mask) || word == (0x6c6c756e & mask) || word == (0x736c6166 & mask)
  return isPrefix ? fail(Fault.CutOff, end) : fail(Fault.ExpectedValue, at)
}

/** `NaN`, `Infinity` or `-Infinity`, as Python writes them. */
export function checkNonFinite(at: usize, end: usize): usize {
  const isNan = load<u8>(at) == 0x4e
  const start = load<u8>(at) == 0x2d ? at + 1 : at
  const letters: u64 = isNan ? 0x4e614e : 0x7974696e69666e49
  const length: usize = isNan ? 3 : 8
  for (let letter: usize = 0; letter < length; letter++) {
    if (start + letter == end) return fail(Fault.CutOff, end)
    if (load<u8>(start + letter) != u8(letters >> (u64(letter) << 3))) return fail(Fault.ExpectedValue, at)
  }
  return start + length
}

/** A line comment ends before its line break, or at the end of the last input. */
export function checkComment(at: usize, end: usize, isLast: bool): usize {
  const isBlock = load<u8>(at, 1) == 0x2a
  let breaks: u32 = 0
  for (at += 2; at < end; at++) {
    const byte = load<u8>(at)
    if (isBlock ? load<u16>(at) == 0x2f2a : byte == 0x0a || byte == 0x0d) {
      lineBreaks += breaks
      return isBlock ? at + 2 : at
    }
    if (byte == 0x0a) breaks++
  }
  return isLast && !isBlock && at == end ? end : fail(Fault.CutOff, end)
}
