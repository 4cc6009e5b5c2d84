/** Identity, equality and jq's total order. */
import { keyListOf } from './built.js'
import { compareStrings } from './compare-strings.js'
import { jsonSpanOf } from './json/views.js'
import { compareNumbers, ExactNumber } from './number.js'
import { childOf } from './path.js'
import { isContainer, isNumber, List, MAX_DEPTH, type Container, type Dict, type Value } from './value.js'

export { compareStrings }

/** Whether both are the very same node, or the same scalar in the same spelling. Constant time for containers. */
export function identical(a: Value | undefined, b: Value | undefined): boolean {
  if (Object.is(a, b)) return true
  if (a instanceof ExactNumber) return b instanceof ExactNumber && a.text === b.text
  const aSpan = jsonSpanOf(a)
  const bSpan = jsonSpanOf(b)
  return aSpan !== undefined && aSpan.text === bSpan?.text && aSpan.node === bSpan.node
}

/** Whether both were loaded from the same JSON bytes, perhaps in different texts. If so, they are equal in every way. */
export function haveSameBytes(a: Value, b: Value): boolean {
  const x = jsonSpanOf(a)
  const y = jsonSpanOf(b)
  if (!x || !y) return false
  const [xStart, xEnd] = [x.text.startOf(x.node), x.text.endOf(x.node)]
  const [yStart, yEnd] = [y.text.startOf(y.node), y.text.endOf(y.node)]
  return xEnd - xStart === yEnd - yStart && x.text.bytes.compare(y.text.bytes, yStart, yEnd, xStart, xEnd) === 0
}

/** Thrown by `equal` and `compare` for values nested deeper than any document may be. */
export class TooDeepError extends RangeError {}

/** jq's `==`: key order and the spelling of numbers do not count. */
export function equal(a: Value, b: Value): boolean {
  if (a === b) return true
  if (typeof a !== 'object' || a === null || a instanceof ExactNumber) {
    return isNumber(a) && isNumber(b) && compareNumbers(a, b) === 0
  }
  return isContainer(b) && a.size === b.size && compareContainers(a, b, true) === 0
}

function rank(value: Value): number {
  if (typeof value === 'string') return 4
  if (typeof value === 'boolean') return value ? 2 : 1
  if (value === null) return 0
  return isNumber(value) ? 3 : value instanceof List ? 5 : 6
}

/** null < false < true < numbers < strings < lists < objects. Objects compare by sorted keys, then by their values. */
export function compare(a: Value, b: Value): number {
  if (typeof a === 'number' && typeof b === 'number') return a === b ? 0 : a < b || Number.isNaN(a) ? -1 : 1
  if (typeof a === 'string' && typeof b === 'string') return compareStrings(a, b)
  if (isNumber(a) && isNumber(b)) return compareNumbers(a, b)
  return isContainer(a) && isContainer(b) ? compareContainers(a, b, false) : rank(a) - rank(b)
}

/** Two containers of one kind whose children are being compared in turn; those of objects, in the order of `keys`. */
interface Pair {
  readonly a: Container
  readonly b: Container
  readonly keys: readonly string[] | undefined
  readonly outer: Pair | undefined
  readonly depth: number
  position: number
}

/** With `equalityOnly`, the sign of the result means nothing, and keys need no sorting. */
function compareContainers(first: Container, second: Container, equalityOnly: boolean): number {
  let pair: Pair | undefined
  let a: Value = first
  let b: Value | undefined = second
  for (;;) {
    if (b === undefined) return 1
    if (!isContainer(a) || !isContainer(b)) {
      const order = compare(a, b)
      if (order !== 0) return order
    } else if (!(equalityOnly && a.size > 0 && (a === b || haveSameBytes(a, b)))) {
      if (a instanceof List !== b instanceof List) return rank(a) - rank(b)
      if (equalityOnly && a.size !== b.size) return 1
      const keys = a instanceof List ? undefined : equalityOnly ? a.keys() : sortedKeys(a)
      const byKeys = keys && !equalityOnly ? compareKeys(keys, sortedKeys(b as Dict)) : 0
      if (byKeys !== 0) return byKeys
      pair = { a, b, keys, outer: pair, depth: (pair?.depth ?? 0) + 1, position: 0 }
      if (pair.depth > MAX_DEPTH + 1)
        throw new TooDeepError(equalityOnly ? 'Equality check too deep' : 'Comparison too deep')
    }
    for (; pair && (pair.position === pair.a.size || pair.position === pair.b.size); pair = pair.outer) {
      if (pair.a.size !== pair.b.size) return pair.a.size - pair.b.size
    }
    if (!pair) return 0
    const step = pair.keys?.[pair.position] ?? pair.position
    pair.position++
    a = childOf(pair.a, step)!
    b = childOf(pair.b, step)
  }
}

export function sortedKeys(dict: Dict): readonly string[] {
  return keyListOf(dict).sorted.names
}

/** The first step in comparing two objects, given their `sortedKeys`. */
export function compareKeys(a: readonly string[], b: readonly string[]): number {
  if (a === b) return 0
  for (let at = 0; at < a.length && at < b.length; at++) if (a[at] !== b[at]) return compareStrings(a[at]!, b[at]!)
  return a.length - b.length
}
