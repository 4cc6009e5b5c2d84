import { claimItem } from '../../../support/memory.js'
import { trampoline, type Recursion } from '../../../support/trampoline.js'
import { checkListSize, DictBuilder, listOf } from '../../../tree/built.js'
import { unmarked, Marked, type MarkedValue } from '../../../tree/marks.js'
import { numberFromText, toDouble } from '../../../tree/number.js'
import { compare, equal } from '../../../tree/order.js'
import { withAppended, withEntry } from '../../../tree/update.js'
import { Dict, isContainer, isNumber, List, MAX_DEPTH, type Value } from '../../../tree/value.js'
import { piecesOf } from '../../pieces-of-text.js'
import { fail, failOn, failOnBoth } from '../errors.js'
import type { Operator } from '../parse/syntax.js'

/** V8 holds no longer string. */
const LONGEST_STRING = 2 ** 29 - 24

/** Adding null passes the other side along, with its marks. */
export function add(a: MarkedValue, b: MarkedValue): MarkedValue {
  if (typeof a === 'number' && typeof b === 'number') return a + b
  if (typeof a === 'string' && typeof b === 'string') return a + b
  if (unmarked(a) === null) return b === null ? a : b
  if (unmarked(b) === null) return a
  if (a instanceof Marked || b instanceof Marked) return add(unmarked(a), unmarked(b))
  if (isNumber(a) && isNumber(b)) return toDouble(a) + toDouble(b)
  if (a instanceof List && b instanceof List) {
    claimItem(a.size)
    return withAppended(a, b.markedItems())
  }
  if (a instanceof Dict && b instanceof Dict) return merge(a, b)
  failOnBoth(a, b, 'cannot be added')
}

/** Setting this many entries one by one is quicker than building the whole object anew. */
const FEW_ENTRIES = 4

function merge(a: Dict, b: Dict): Dict {
  if (b.size <= FEW_ENTRIES || b.size < a.size / 4) {
    for (let position = 0; position < b.size; position++)
      a = withEntry(a, b.markedKey(b.keyAt(position)), b.markedAt(position))
    return a
  }
  const merged = new DictBuilder()
  for (const dict of [a, b]) setEntries(merged, dict)
  return merged.build(a)
}

function setEntries(builder: DictBuilder, dict: Dict): void {
  for (let at = 0; at < dict.size; at++) builder.set(dict.markedKey(dict.keyAt(at)), dict.markedAt(at))
}

/** A container of this size is added to through its journal, since copying it could make a loop quadratic. */
const LARGE_TOTAL = 1000
/** Strings are joined in batches of this many, so that the pieces need not all be kept. */
const MOST_TEXTS = 1000

/** `add`. Lists, objects and strings are gathered in one place, and no sum but the last is built. */
export function sum(source: (emit: (value: MarkedValue) => void) => void): MarkedValue {
  let total: MarkedValue = null
  let items: MarkedValue[] | undefined
  let entries: DictBuilder | undefined
  const texts: string[] = []
  const sumSoFar = (): MarkedValue => {
    if (texts.length > 0) total = (total as string) + texts.splice(0).join('')
    return items ? listOf(items, total as List) : (entries?.build(total as Dict) ?? total)
  }
  source((value) => {
    if (typeof total === 'string' && typeof value === 'string' && texts.length < MOST_TEXTS) texts.push(value)
    else if (!isContainer(total) || total.size >= LARGE_TOTAL) total = add(sumSoFar(), value)
    else if (total instanceof List && value instanceof List) {
      items ??= total.markedItems().slice()
      checkListSize(items.length + value.size)
      for (let at = 0; at < value.size; at++) items.push(value.markedAt(at))
    } else if (total instanceof Dict && value instanceof Dict) {
      if (!entries) setEntries((entries = new DictBuilder()), total)
      setEntries(entries, value)
    } else if (unmarked(value) !== null) failOnBoth(sumSoFar(), value, 'cannot be added')
  })
  return sumSoFar()
}

function subtract(a: Value, b: Value): Value {
  if (isNumber(a) && isNumber(b)) return toDouble(a) - toDouble(b)
  if (!(a instanceof List && b instanceof List)) failOnBoth(a, b, 'cannot be subtracted')
  const unwanted = b.items()
  const strings = new Set(unwanted)
  const isKept = (item: Value): boolean =>
    typeof item === 'string' ? !strings.has(item) : !unwanted.some((other) => equal(item, other))
  return listOf(
    a.markedItems().filter((item) => isKept(unmarked(item))),
    a,
  )
}

function multiply(a: Value, b: Value): Value {
  if (isNumber(a) && isNumber(b)) return toDouble(a) * toDouble(b)
  if (typeof a === 'string' && isNumber(b)) return repeat(a, toDouble(b))
  if (typeof b === 'string' && isNumber(a)) return repeat(b, toDouble(a))
  if (a instanceof Dict && b instanceof Dict) return trampoline(mergeDeep(a, b, 0))
  failOnBoth(a, b, 'cannot be multiplied')
}

function repeat(text: string, times: number): Value {
  if (!(times >= 0)) return null
  if (text.length * Math.floor(times) > LONGEST_STRING) fail('Repeat string result too long')
  return text && text.repeat(times)
}

function* mergeDeep(a: Dict, b: Dict, depth: number): Recursion<Dict> {
  if (depth > MAX_DEPTH) fail('Object merge too deep')
  for (let position = 0; position < b.size; position++) {
    const key = b.keyAt(position)
    const [old, value] = [a.get(key), b.markedAt(position)]
    a = withEntry(
      a,
      b.markedKey(key),
      old instanceof Dict && value instanceof Dict ? yield mergeDeep(old, value, depth + 1) : value,
    )
  }
  return a
}

export function splitString(text: string, separator: string): List {
  return listOf(text === '' ? [] : piecesOf(text, separator))
}

function divide(a: Value, b: Value): Value {
  if (typeof a === 'string' && typeof b === 'string') return splitString(a, b)
  if (!isNumber(a) || !isNumber(b)) failOnBoth(a, b, 'cannot be divided')
  if (toDouble(b) === 0) failOnBoth(a, b, 'cannot be divided because the divisor is zero')
  return toDouble(a) / toDouble(b)
}

/** Both sides are first cut to 64-bit integers. */
function remainder(a: Value, b: Value): Value {
  // The remainder of small whole numbers is one instruction, and that of doubles is a slow call.
  if (isSmallCount(a) && isSmallCount(b) && b > 0) return (a | 0) % (b | 0)
  if (!isNumber(a) || !isNumber(b)) failOnBoth(a, b, 'cannot be divided (remainder)')
  const x = Math.trunc(toDouble(a))
  const y = Math.trunc(toDouble(b))
  if (Number.isNaN(x) || Number.isNaN(y)) return NaN
  if (y === 0) failOnBoth(a, b, 'cannot be divided (remainder) because the divisor is zero')
  if (Math.abs(x) < 2 ** 63 && Math.abs(y) < 2 ** 63) return (x % y) + 0
  return Number(clampToInt64(x) % clampToInt64(y))
}

function isSmallCount(value: Value): value is number {
  return typeof value === 'number' && value >= 0 && value === (value | 0)
}

function clampToInt64(whole: number): bigint {
  return whole >= 2 ** 63 ? 2n ** 63n - 1n : BigInt(Math.max(whole, -(2 ** 63)))
}

/** A literal keeps its digits, and has no negative zero. */
export function negate(value: Value): Value {
  if (typeof value === 'number') return 0 - value
  if (!isNumber(value)) failOn(value, 'cannot be negated')
  const { text } = value
  return numberFromText(text.startsWith('-') ? text.slice(1) : /^[0.]+(e|$)/i.test(text) ? text : `-${text}`)
}

export type Operators = Readonly<Record<Operator, (a: MarkedValue, b: MarkedValue) => MarkedValue>>

/** jq's order, in which marks do not count. */
export function order(a: MarkedValue, b: MarkedValue): number {
  return typeof a === 'number' && typeof b === 'number' ? compare(a, b) : compare(unmarked(a), unmarked(b))
}

export const OPERATORS: Operators = {
  '+': add,
  '-': (a, b) => (typeof a === 'number' && typeof b === 'number' ? a - b : subtract(unmarked(a), unmarked(b))),
  '*': (a, b) => (typeof a === 'number' && typeof b === 'number' ? a * b : multiply(unmarked(a), unmarked(b))),
  '/': (a, b) => divide(unmarked(a), unmarked(b)),
  '%': (a, b) => remainder(unmarked(a), unmarked(b)),
  '==': (a, b) => equal(unmarked(a), unmarked(b)),
  '!=': (a, b) => !equal(unmarked(a), unmarked(b)),
  '<': (a, b) => order(a, b) < 0,
  '<=': (a, b) => order(a, b) <= 0,
  '>': (a, b) => order(a, b) > 0,
  '>=': (a, b) => order(a, b) >= 0,
}

export function predicateOperators(onComparison: (a: Value, b: Value) => void): Operators {
  const told =
    (compare: Operators['==']): Operators['=='] =>
    (a, b) => {
      onComparison(unmarked(a), unmarked(b))
      return compare(a, b)
    }
  return {
    ...OPERATORS,
    '==': told(OPERATORS['==']),
    '!=': told(OPERATORS['!=']),
    '<': told((a, b) => unmarked(a) !== null && order(a, b) < 0),
    '<=': told((a, b) => unmarked(a) !== null && order(a, b) <= 0),
    '>': told((a, b) => unmarked(b) !== null && order(a, b) > 0),
    '>=': told((a, b) => unmarked(b) !== null && order(a, b) >= 0),
  }
}
