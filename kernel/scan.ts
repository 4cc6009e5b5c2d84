// Checks the grammar and builds the index of src/tree/json/index-format.ts, one chunk of input in each call.
import { clearFields, Field, fieldCount, fieldOfKey, kindOfScalar, noteField, Span } from './fields'
import { containsHash, FEW_KEYS, hasRepeatedHash, hashBytes, hashEscaped, unescapedEnd } from './keys'
import { CHUNK, ensureMemory, FIELDS, FRAME_BYTES, FRAMES, HASHES, MAX_DEPTH, NODES, PADDING, PATCHES, ROOTS } from './memory'
import { checkComment, checkNonFinite, checkNumber, checkString, checkWord, fail, Fault, fault, faultAt } from './tokens'
import { lineBreaks, resetLineBreaks, sawEscape, skipBlanks } from './tokens'
import { endOfUtf8 } from './utf8'

/** Options: allow comments and trailing commas; end each document with a line; stop after one document; allow NaN. */
const LENIENT: u32 = 1
const LINES: u32 = 2
const ONE: u32 = 4
const NON_FINITE: u32 = 8

const REPEATS_KEY: u32 = 0x40000000
const IRREGULAR: u32 = 0x80000000

/** What comes next. The order lets one pass of the loop fall through a key, its colon, its value and a comma. */
const enum Expect { FirstKey, Key, Colon, Value, FirstItem, Item, Root, Comma, Close, RootEnd }

/** An open container. The first frame stands for the top level. */
@unmanaged
class Frame {
  node: u32
  start: u32
  size: u32
  flags: u32
  /** The closing bracket, or 0 at the top level. */
  closer: u32
  hashes: usize
  /** A bit for each key so far, chosen by its hash: a clear bit shows that a key is new. */
  seen: u64
}

/** What a call did, as `Report` in src/tree/json/kernel.ts reads it. */
@unmanaged
class Report {
  consumed: u32
  nodes: u32
  patches: u32
  roots: u32
  fault: u32
  faultAt: u32
  /** Where the innermost open container, and the unfinished document, start. */
  openAt: u32
  rootAt: u32
  rootLine: u32
  /** How many objects repeat a key, and the first one. */
  repeats: u32
  firstRepeat: u32
  /** Where the first NaN or infinity ends, or 0. */
  nonFiniteEnd: u32
  /** How many notes of wanted fields this call wrote. */
  fieldNotes: u32
}

export const REPORT: usize = 512

let options: u32 = 0
let savedExpect = Expect.Root
let savedFrame: usize = FRAMES
let savedHashTop: usize = HASHES
let rootNode: u32 = 0
/** The innermost open object whose keys may be wanted fields, and the field that it is. Zero if there is none. */
let watchedFrame: usize = 0
let watchedField: usize = 0
/** The wanted field whose value comes next, or 0. */
let dueField: usize = 0

export function beginScan(chosen: u32): void {
  options = chosen
  savedExpect = Expect.Root
  savedFrame = FRAMES
  savedHashTop = HASHES
  watchedFrame = dueField = 0
  clearFields()
  resetLineBreaks()
  memory.fill(FRAMES, 0, FRAME_BYTES)
  memory.fill(REPORT, 0, offsetof<Report>())
}

/** The address of the `Frame` of the container that is open at a depth, from 0 for the root. It is 0 if none is. */
export function openFrame(depth: usize): usize {
  const frame = FRAMES + (depth + 1) * FRAME_BYTES
  return frame <= savedFrame ? frame : 0
}

/** Where to put the next `length` bytes: clear of the hashes, even if every fifth byte starts a key. */
export function reserveInput(length: usize): usize {
  const input = (savedHashTop + 2 * CHUNK + 31) & ~15
  ensureMemory(input + length + PADDING)
  return input
}

/**
 * Scans the bytes that follow those consumed so far. A token that the input cuts short is left for the next call. The
 * first `checked` bytes are known to be whole characters of UTF-8.
 */
export function scan(input: usize, length: usize, checked: usize, isLast: bool): void {
  const report = changetype<Report>(REPORT)
  const origin = input - report.consumed
  const given = input + length
  memory.fill(given, 0, PADDING)
  const end = endOfUtf8(input, input + checked, given)
  const hasReachedEnd = scanText(input, end, isLast && end == given)
  // The last three bytes may be a character whose rest is still to come.
  if (hasReachedEnd && end < given && (isLast || end + 4 <= given)) {
    report.fault = Fault.BadUtf8
    report.faultAt = u32(end - origin)
  }
}

/** Whether it ran into the end. */
function scanText(input: usize, end: usize, isLast: bool): bool {
  const report = changetype<Report>(REPORT)
  const stop = input + CHUNK
  const scratch = end + PADDING
  const origin = input - report.consumed
  const firstNode = report.nodes
  memory.fill(end, 0, PADDING)
  report.patches = report.roots = report.fieldNotes = 0

  let at = input
  let expect = savedExpect
  let frame = changetype<Frame>(savedFrame)
  let hashTop = savedHashTop
  let nodes = firstNode
  fail(Fault.None, 0)

  while (true) {
    // A `break` out of this block means that the byte at `at` is not what was expected.
    do {
      if (expect <= Expect.Key) {
        at = skipBlanks(at)
        if (load<u8>(at) != 0x22) break
        const after = checkString(at, end)
        if (after == 0) break
        const hash = sawEscape ? hashEscaped(at + 1, after - 1, scratch) : hashBytes(at + 1, after - 1)
        const bit = u64(1) << (hash >> 58)
        if ((frame.seen & bit) != 0 && frame.size < FEW_KEYS && containsHash(frame.hashes, hashTop, hash)) {
          frame.flags |= REPEATS_KEY | IRREGULAR
        }
        if (changetype<usize>(frame) == watchedFrame) {
          const keyStart = sawEscape ? scratch : at + 1
          dueField = fieldOfKey(watchedField, hash, keyStart, sawEscape ? unescapedEnd : after - 1)
        }
        frame.seen |= bit
        store<u64>(hashTop, hash)
        hashTop += 8
        at = after
        expect = Expect.Colon
      }
      if (expect == Expect.Colon) {
        at = skipBlanks(at)
        if (load<u8>(at) != 0x3a) break
        at++
        expect = Expect.Value
      }
      if (expect <= Expect.Root) {
        at = skipBlanks(at)
        if (at >= stop) break
        const byte = u32(load<u8>(at))
        if (expect == Expect.Root) {
          report.rootAt = u32(at - origin)
          report.rootLine = lineBreaks
          rootNode = nodes
          if (fieldCount > 0) dueField = FIELDS
        }
        let after: usize = 0
        if (byte == 0x22) after = checkString(at, end)
        else if ((byte | 0x20) == 0x7b) {
          const inner = changetype<usize>(frame) + FRAME_BYTES
          if (inner > FRAMES + MAX_DEPTH * FRAME_BYTES) {
            fail(Fault.TooDeep, at)
            break
          }
          if (dueField != 0) {
            noteField(report.fieldNotes++, dueField, Span.Other, u32(at - origin), nodes)
            if (byte == 0x7b && changetype<Field>(dueField).firstChild != 0) {
              watchedFrame = inner
              watchedField = dueField
            }
            dueField = 0
          }
          frame.size++
          frame = changetype<Frame>(inner)
          frame.node = nodes++
          frame.start = u32(at++ - origin)
          frame.size = frame.flags = 0
          frame.closer = byte + 2
          frame.hashes = hashTop
          frame.seen = 0
          expect = byte == 0x7b ? Expect.FirstKey : Expect.FirstItem
          continue
        } else if (byte - 0x30 < 10 || (byte == 0x2d && load<u8>(at, 1) != 0x49)) {
          after = checkNumber(at)
          if (after == end && !isLast) after = fail(Fault.CutOff, end)
        } else if (byte - 0x61 < 26) after = checkWord(at, end)
        else if (options & NON_FINITE && (byte == 0x4e || byte == 0x49 || byte == 0x2d)) {
          after = checkNonFinite(at, end)
          if (after != 0 && report.nonFiniteEnd == 0) report.nonFiniteEnd = u32(after - origin)
          frame.flags |= IRREGULAR
        } else break
        if (after == 0) break
        if (dueField != 0) {
          noteField(report.fieldNotes++, dueField, kindOfScalar(byte, sawEscape), u32(at - origin), u32(after - origin))
          dueField = 0
        }
        at = after
        frame.size++
        expect = expect == Expect.Root ? Expect.RootEnd : Expect.Comma
      }
      if (expect == Expect.Comma) {
        at = skipBlanks(at)
        const byte = u32(load<u8>(at))
        if (byte == 0x2c) {
          at++
          expect = frame.closer == 0x7d ? Expect.Key : Expect.Item
          continue
        }
        if (byte != frame.closer) break
        expect = Expect.Close
      }
      if (expect == Expect.Close) {
        at++
        if (hashTop - frame.hashes > FEW_KEYS * 8 && hasRepeatedHash(frame.hashes, hashTop, scratch)) {
          frame.flags |= REPEATS_KEY | IRREGULAR
        }
        hashTop = frame.hashes
        let entry = NODES + (frame.node - firstNode) * 16
        if (frame.node < firstNode) {
          entry = PATCHES + report.patches++ * 20 + 4
          store<u32>(entry - 4, frame.node)
        }
        store<u32>(entry, frame.start)
        store<u32>(entry, at - origin, 4)
        store<u32>(entry, nodes, 8)
        store<u32>(entry, frame.size | frame.flags, 12)
        if (changetype<usize>(frame) == watchedFrame) {
          watchedField = changetype<Field>(watchedField).parent
          watchedFrame = watchedField == 0 ? 0 : watchedFrame - FRAME_BYTES
        }
        const flags = frame.flags
        if (flags & REPEATS_KEY && report.repeats++ == 0) report.firstRepeat = frame.node
        frame = changetype<Frame>(changetype<usize>(frame) - FRAME_BYTES)
        frame.flags |= flags & IRREGULAR
        expect = frame.closer == 0 ? Expect.RootEnd : Expect.Comma
        if (expect == Expect.Comma) continue
      }
      if (!endRoot(at, end, isLast, u32(at - origin), at == input)) break
      expect = Expect.Root
      if (options & ONE) break
    } while (true)

    if (fault != Fault.None || (expect == Expect.Root && report.roots > 0 && options & ONE)) break
    if (at >= stop && expect >= Expect.Value && expect <= Expect.Root) break
    const byte = u32(load<u8>(at))
    if (at >= end) {
      if (expect != Expect.Root) fail(Fault.CutOff, end)
    } else if (byte == 0x2f && (at + 1 == end || load<u8>(at, 1) == 0x2f || load<u8>(at, 1) == 0x2a)) {
      const after = options & LENIENT ? checkComment(at, end, isLast) : fail(Fault.Comment, at)
      if (after == 0) break
      at = after
      frame.flags |= IRREGULAR
      continue
    } else if (byte == frame.closer && byte != 0 && expect != Expect.Colon && expect != Expect.Value) {
      const isAfterComma = expect == Expect.Key || expect == Expect.Item
      if (isAfterComma) frame.flags |= IRREGULAR
      if (!isAfterComma || options & LENIENT) {
        expect = Expect.Close
        continue
      }
      fail(Fault.TrailingComma, at)
    } else fail(unmet(expect, frame.closer), at)
    break
  }

  savedExpect = expect
  savedFrame = changetype<usize>(frame)
  savedHashTop = hashTop
  report.consumed = u32(at - origin)
  report.nodes = nodes
  report.fault = fault == Fault.None ? Fault.None : faultAt < end ? fault : isLast ? Fault.CutOff : Fault.None
  report.faultAt = u32(faultAt - origin)
  report.openAt = frame.closer == 0 ? report.rootAt : frame.start
  return fault == Fault.None ? at >= end && !(options & ONE && report.roots > 0) : faultAt >= end
}

/** Whether the last token was a number or a word, which the next must not run into. */
let endedBare = false

/** Records the document that ends at `at`, if what follows it shows that it has ended. */
function endRoot(at: usize, end: usize, isLast: bool, offset: u32, isResumed: bool): bool {
  if (!isResumed) endedBare = load<u8>(at - 1) != 0x22 && (load<u8>(at - 1) | 0x20) != 0x7d
  if (options & LINES || endedBare) {
    let next = at
    if (options & LINES) while (load<u8>(next) == 0x20 || load<u8>(next) == 0x09) next++
    const byte = u32(load<u8>(next))
    const runsOn = (byte | 0x20) - 0x61 < 26 || byte - 0x30 < 10 || byte == 0x2d || byte == 0x2e
    if (next == end ? !isLast : options & LINES ? byte != 0x0a && byte != 0x0d : runsOn) {
      fail(Fault.ExtraText, next)
      return false
    }
  }
  const report = changetype<Report>(REPORT)
  const root = ROOTS + report.roots++ * 20
  store<u32>(root, report.rootAt)
  store<u32>(root, offset, 4)
  store<u32>(root, rootNode, 8)
  store<u32>(root, report.rootLine, 12)
  store<u32>(root, lineBreaks, 16)
  return true
}

function unmet(expect: Expect, closer: u32): Fault {
  if (expect <= Expect.Key) return Fault.ExpectedKey
  if (expect == Expect.Colon) return Fault.ExpectedColon
  if (expect != Expect.Comma) return Fault.ExpectedValue
  return closer == 0x7d ? Fault.ExpectedCommaInDict : Fault.ExpectedCommaInList
}
