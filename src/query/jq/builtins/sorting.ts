/** Builtins that order or group. All are stable. */
import { listOf, trimmed } from '../../../tree/built.js'
import { comparerOf } from '../../../tree/comparer.js'
import { unmarked, allUnmarked, type MarkedValue } from '../../../tree/marks.js'
import { compare } from '../../../tree/order.js'
import { List, type Value } from '../../../tree/value.js'
import { iterate } from '../values/access.js'
import { failOn, failOnBoth } from '../errors.js'
import { collect, makeFilter } from '../filter.js'
import { order } from '../values/operators.js'
import { higherOrder, pure, type Builtin, type Builtins } from './builtin.js'

/** A typed array sorts these as jq would; it would move NaN to the end and -0 before 0. */
function isOrdinaryNumber(value: MarkedValue): value is number {
  return typeof value === 'number' && !Number.isNaN(value) && !Object.is(value, -0)
}

const MANY_ITEMS = 100

function sort(input: Value): List {
  if (!(input instanceof List)) failOn(input, 'cannot be sorted, as it is not an array')
  const items = input.markedItems()
  if (items.length < MANY_ITEMS) return listOf(items.toSorted(order), input)
  if (!items.every(isOrdinaryNumber)) return sortByKeys(items, allUnmarked(items), input)
  const numbers = new Float64Array(items).sort()
  return listOf(
    items.map((_, position) => numbers[position]!),
    input,
  )
}

function sortedPositions(keys: readonly Value[], comparer = comparerOf(keys)): number[] {
  return keys.map((_, position) => position).sort(comparer)
}

function sortByKeys(items: readonly MarkedValue[], keys: readonly Value[], list: List): List {
  return listOf(
    sortedPositions(keys).map((position) => items[position]!),
    list,
  )
}

/** The positions that share each key, in the order of the keys. */
function groups(keys: readonly Value[]): number[][] {
  // Keys that a Map can tell apart need only their distinct values sorted.
  if (keys.every((key) => key === null || (typeof key !== 'object' && !Number.isNaN(key)))) {
    const byKey = new Map<Value, number[]>()
    keys.forEach((key, position) => byKey.get(key)?.push(position) ?? byKey.set(key, [position]))
    return [...byKey.keys()].sort(compare).map((key) => byKey.get(key)!)
  }
  const found: number[][] = []
  const comparer = comparerOf(keys)
  const isSameKey = (a: number, b: number): boolean => keys[a] === keys[b] || comparer(a, b) === 0
  for (const position of sortedPositions(keys, comparer)) {
    const last = found.at(-1)
    if (last && isSameKey(last[0]!, position)) last.push(position)
    else found.push([position])
  }
  return found
}

type Arrange = (items: readonly MarkedValue[], keys: readonly Value[], list: List) => MarkedValue

const unique: Arrange = (items, keys, list) =>
  listOf(
    groups(keys).map(([first]) => items[first!]!),
    list,
  )

/** Of equal keys, `min` takes the first and `max` the last. */
function extreme(which: 'min' | 'max'): Arrange {
  return (items, keys) => {
    let best = 0
    for (let at = 1; at < keys.length; at++) if (compare(keys[at]!, keys[best]!) < 0 === (which === 'min')) best = at
    return items[best] ?? null
  }
}

/** An item's key is the list of the filter's results, or just the result if there is always one. */
function keyed(arrange: Arrange, complaint = 'cannot be sorted, as they are not both arrays'): Builtin {
  return higherOrder((key) =>
    makeFilter({
      one(input, env) {
        const items: MarkedValue[] = []
        const keys: Value[] = []
        const keyOf = input instanceof List ? key.one : undefined
        iterate(input, (item) => {
          items.push(item)
          keys.push(keyOf ? unmarked(keyOf(item, env)) : listOf(trimmed(collect(key, item, env))))
        })
        return input instanceof List ? arrange(items, keys, input) : failOnBoth(input, listOf(keys), complaint)
      },
    }),
  )
}

function selfKeyed(arrange: Arrange, refuse: (input: Value) => Value): Builtin {
  return pure((input) => {
    if (!(input instanceof List)) return refuse(input)
    const items = input.markedItems()
    return arrange(items, allUnmarked(items), input)
  })
}

function bsearch(input: Value, wanted: Value): number {
  if (!(input instanceof List)) failOn(input, 'cannot be searched from')
  let low = 0
  for (let high = input.size; low < high;) {
    const middle = (low + high) >>> 1
    const order = compare(wanted, input.at(middle)!)
    if (order === 0) return middle
    if (order < 0) high = middle
    else low = middle + 1
  }
  return -1 - low
}

const NOT_ITERABLE = 'cannot be iterated over'

export const SORTING: Builtins = {
  'sort/0': pure(sort),
  'sort_by/1': keyed(sortByKeys),
  'group_by/1': keyed((items, keys) => listOf(groups(keys).map((group) => listOf(group.map((at) => items[at]!))))),
  'unique/0': selfKeyed(unique, sort),
  'unique_by/1': keyed(unique),
  'min/0': selfKeyed(extreme('min'), (input) => failOnBoth(input, input, NOT_ITERABLE)),
  'max/0': selfKeyed(extreme('max'), (input) => failOnBoth(input, input, NOT_ITERABLE)),
  'min_by/1': keyed(extreme('min'), NOT_ITERABLE),
  'max_by/1': keyed(extreme('max'), NOT_ITERABLE),
  'bsearch/1': pure(bsearch),
}
