// Lays out checked JSON as jq prints it, from bytes to bytes. The input has no comments and no trailing commas.
import { FORMAT_INPUT, FORMAT_OUTPUT, FORMAT_OUTPUT_LIMIT, ensureMemory, HASHES } from './memory'
import { escapedCodePoint, escapeLength, quotesAndBackslashes, writeCodePoint } from './strings'

/** Writes jq's spelling of the number in `start…end` at `out`, and returns its end. */
@external('host', 'respellNumber')
declare function respellNumber(start: usize, end: usize, out: usize): usize

/** The longest escape. A call leaves this much of its input unread, unless the input is the last. */
const LOOKAHEAD: usize = 12

let indentByte: u8 = 0x20
let indentWidth: u32 = 0
let isPretty = false
let spellsAsJq = false
let savedDepth: u32 = 0
let savedInString = false
let savedJustOpened = false
/** The number of bytes that the last call wrote. */
let written: usize = 0

/** `width` is -1 for compact output. */
export function beginFormat(byte: u8, width: i32, depth: u32, asJq: bool): void {
  ensureMemory(HASHES)
  indentByte = byte
  indentWidth = width
  isPretty = width >= 0
  spellsAsJq = asJq
  savedDepth = depth
  savedInString = savedJustOpened = false
}

export function formatted(): usize {
  return written
}

@inline
function breakLine(out: usize, depth: u32): usize {
  if (!isPretty) return out
  store<u8>(out++, 0x0a)
  const end = out + depth * indentWidth
  for (; out < end; out += 16) v128.store(out, i8x16.splat(indentByte))
  return end
}

/** Returns how many bytes it consumed. The caller sends the rest again. */
export function format(length: usize, isLast: bool): usize {
  const end = FORMAT_INPUT + length
  const stop = isLast ? end : end - LOOKAHEAD
  store<u8>(end, 0x22)
  let at = FORMAT_INPUT
  let out = FORMAT_OUTPUT
  let depth = savedDepth
  let inString = savedInString
  let justOpened = savedJustOpened
  const copiesRuns = !isPretty && !spellsAsJq

  while (at < stop && out < FORMAT_OUTPUT_LIMIT) {
    if (copiesRuns) {
      // Compact output is the input up to its next blank, backslash or DEL. Each quote on the way opens or closes a string.
      const block = v128.load(at)
      const respelled = v128.or(i8x16.eq(block, i8x16.splat(0x5c)), i8x16.eq(block, i8x16.splat(0x7f)))
      const stops = i8x16.bitmask(v128.or(respelled, i8x16.le_u(block, i8x16.splat(0x20))))
      const run = min<usize>(ctz(stops | 0x10000), stop - at)
      const quotes = i8x16.bitmask(i8x16.eq(block, i8x16.splat(0x22))) & ((1 << i32(run)) - 1)
      if (popcnt(quotes) & 1) inString = !inString
      v128.store(out, block)
      at += run
      out += run
      if (run == 16 || at == stop) continue
    }
    if (inString) {
      let unusual: u32
      do {
        const block = v128.load(at)
        v128.store(out, block)
        unusual = i8x16.bitmask(v128.or(quotesAndBackslashes(block), i8x16.eq(block, i8x16.splat(0x7f))))
        const plain = ctz(unusual | 0x10000)
        at += plain
        out += plain
      } while (unusual == 0)
      if (at >= stop) break
      const byte = load<u8>(at)
      if (byte == 0x22) {
        at++
        out++
        inString = false
      } else {
        const codePoint = byte == 0x7f ? u32(0x7f) : escapedCodePoint(at)
        at += byte == 0x7f ? 1 : escapeLength(at, codePoint)
        out = writeCharacter(out, codePoint)
        continue
      }
      if (at >= stop) break
    }

    const byte = u32(load<u8>(at))
    if (byte <= 0x20) {
      at += ctz(i8x16.bitmask(i8x16.gt_u(v128.load(at), i8x16.splat(0x20))) | 0x10000)
      continue
    }
    const isCloser = (byte | 0x20) == 0x7d
    if (justOpened != isCloser) {
      depth += justOpened ? 1 : -1
      out = breakLine(out, depth)
    }
    justOpened = (byte | 0x20) == 0x7b
    if (spellsAsJq && (byte - 0x30 < 10 || byte == 0x2d)) {
      let after = at
      let hasExponent = false
      for (let next = byte; next - 0x2d < 13 || next == 0x2b || (next | 0x20) == 0x65; next = load<u8>(++after)) {
        if (next > 0x39) hasExponent = true
      }
      if (after == end && !isLast && at > FORMAT_INPUT) break
      const isTiny = load<u64>(byte == 0x2d ? at + 1 : at) == 0x3030303030302e30
      if ((hasExponent || isTiny) && (after < end || isLast)) out = respellNumber(at, after, out)
      else for (; at < after; at++) store<u8>(out++, load<u8>(at))
      at = after
      continue
    }
    store<u8>(out++, byte)
    at++
    if (byte == 0x22) inString = true
    else if (byte == 0x2c) out = breakLine(out, depth)
    else if (byte == 0x3a && isPretty) store<u8>(out++, 0x20)
  }

  savedDepth = depth
  savedInString = inString
  savedJustOpened = justOpened
  written = out - FORMAT_OUTPUT
  return at - FORMAT_INPUT
}

function writeCharacter(out: usize, codePoint: u32): usize {
  const isSurrogate = codePoint - 0xd800 < 0x800
  if (isSurrogate && spellsAsJq) return writeCodePoint(out, 0xfffd)
  if (codePoint >= 0x20 && codePoint != 0x22 && codePoint != 0x5c && codePoint != 0x7f && !isSurrogate) {
    return writeCodePoint(out, codePoint)
  }
  store<u8>(out, 0x5c)
  // The letters of \b \t \n \f \r, by code from 8; a vertical tab has none.
  const letter = codePoint - 8 < 6 ? u8(u64(0x7266006e7462) >> (u64(codePoint - 8) << 3)) : u8(0)
  if (letter != 0 || codePoint == 0x22 || codePoint == 0x5c) {
    store<u8>(out, letter != 0 ? letter : u8(codePoint), 1)
    return out + 2
  }
  store<u8>(out, 0x75, 1)
  for (let digit: u32 = 0; digit < 4; digit++) {
    const value = (codePoint >> (12 - 4 * digit)) & 15
    store<u8>(out + 2 + digit, value + (value < 10 ? 0x30 : 0x57))
  }
  return out + 6
}
