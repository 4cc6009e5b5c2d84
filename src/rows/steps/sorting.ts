/** Two stable sorts of positions, which can be paused. */
import type { Pausable } from '../../support/pausable.js'

const COMPARISONS_PER_PAUSE = 2048
const MOVES_PER_PAUSE = 65_536
const DIGIT_BITS = 11
const DIGIT_MASK = 2 ** DIGIT_BITS - 1

/** May overwrite `positions`. */
export function* mergeSorted(positions: Uint32Array, compare: (a: number, b: number) => number): Pausable<Uint32Array> {
  let from = positions
  let to: Uint32Array = new Uint32Array(positions.length)
  let comparisons = 0
  for (let width = 1; width < positions.length; width *= 2, [from, to] = [to, from]) {
    for (let start = 0; start < positions.length; start += 2 * width) {
      const middle = Math.min(start + width, positions.length)
      const end = Math.min(middle + width, positions.length)
      for (let at = start, left = start, right = middle; at < end; at++) {
        const takesLeft = right === end || (left < middle && compare(from[left]!, from[right]!) <= 0)
        to[at] = from[takesLeft ? left++ : right++]!
        if (++comparisons % COMPARISONS_PER_PAUSE === 0) yield
      }
    }
  }
  return from
}

/**
 * Sorts by `doubles[position]`, with NaN last in either direction. The doubles are overwritten with 64-bit integers in
 * the same order, and those are sorted a digit at a time, from the lowest. May overwrite `positions`.
 */
export function* radixSorted(
  positions: Uint32Array,
  doubles: Float64Array,
  isDescending: boolean,
): Pausable<Uint32Array> {
  const { length } = positions
  const words = new Int32Array(doubles.buffer, doubles.byteOffset, 2 * doubles.length)
  function* inSlices(work: (start: number, end: number) => void): Pausable<void> {
    for (let start = 0; start < length; start += MOVES_PER_PAUSE) {
      work(start, Math.min(length, start + MOVES_PER_PAUSE))
      yield
    }
  }
  yield* inSlices((start, end) => makeSortable(doubles, words, isDescending, start, end))
  let from: Keyed = { positions, keys: new Int32Array(length) }
  let to: Keyed = { positions: new Uint32Array(length), keys: new Int32Array(length) }
  for (const half of [0, 1]) {
    yield* inSlices((start, end) => gatherKeys(from, words, half, start, end))
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      const places = new Uint32Array(DIGIT_MASK + 1)
      yield* inSlices((start, end) => countDigits(from.keys, shift, places, start, end))
      if (places.includes(length)) continue
      for (let digit = 0, place = 0; digit <= DIGIT_MASK; digit++) {
        const count = places[digit]!
        places[digit] = place
        place += count
      }
      yield* inSlices((start, end) => distribute(from, to, shift, places, start, end))
      ;[from, to] = [to, from]
    }
  }
  return from.positions
}

/** Positions, each beside the half of its integer that is being sorted by. */
interface Keyed {
  readonly positions: Uint32Array
  readonly keys: Int32Array
}

/** The bits of positive doubles are in order already, and those of negative ones in reverse. */
function makeSortable(
  doubles: Float64Array,
  words: Int32Array,
  isDescending: boolean,
  start: number,
  end: number,
): void {
  for (let at = start; at < end; at++) {
    // Adding zero turns -0 into 0.
    const double = (doubles[at] = (isDescending ? -doubles[at]! : doubles[at]!) + 0)
    if (double !== double) words[2 * at] = words[2 * at + 1] = -1
    else if (double >= 0) words[2 * at + 1]! ^= 1 << 31
    else {
      words[2 * at]! ^= -1
      words[2 * at + 1]! ^= -1
    }
  }
}

function gatherKeys({ positions, keys }: Keyed, words: Int32Array, half: number, start: number, end: number): void {
  for (let at = start; at < end; at++) keys[at] = words[2 * positions[at]! + half]!
}

function countDigits(keys: Int32Array, shift: number, counts: Uint32Array, start: number, end: number): void {
  for (let at = start; at < end; at++) counts[(keys[at]! >>> shift) & DIGIT_MASK]!++
}

function distribute(from: Keyed, to: Keyed, shift: number, places: Uint32Array, start: number, end: number): void {
  for (let at = start; at < end; at++) {
    const key = from.keys[at]!
    const place = places[(key >>> shift) & DIGIT_MASK]!++
    to.keys[place] = key
    to.positions[place] = from.positions[at]!
  }
}
