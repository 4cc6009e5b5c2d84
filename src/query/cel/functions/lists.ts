/** cel-go's lists and sets extensions. */
import { checkListSize } from '../../../tree/built.js'
import { unmarked } from '../../../tree/marks.js'
import { refuse } from '../errors.js'
import { equal, order } from '../operators.js'
import type { Functions } from '../overloads.js'
import { isList, itemsOf, markedItemsOf, Optional, type CelValue } from '../values.js'

type Items = readonly CelValue[]

function flatten(items: Items, depth = 1): Items {
  if (depth < 0) refuse('the depth must not be negative')
  return depth === 0
    ? items
    : items.flatMap((item) => (isList(item) ? flatten(markedItemsOf(item), depth - 1) : [item]))
}

function distinct(items: Items): Items {
  const plain = new Set<CelValue>()
  const others: CelValue[] = []
  const isAllPlain = itemsOf(items).every((item) => typeof item !== 'object' && typeof item !== 'bigint')
  return items.filter((marked) => {
    const item = unmarked(marked)
    if (isAllPlain || typeof item === 'string') return !plain.has(item) && plain.add(item)
    return !includes(others, item) && others.push(item)
  })
}

function includes(items: Items, wanted: CelValue): boolean {
  return items.some((item) => equal(item, wanted))
}

function containsAll(items: Items, wanted: Items): boolean {
  return wanted.every((item) => includes(items, item))
}

export const LISTS: Functions = {
  'items.distinct()': distinct,
  'items.flatten()': flatten,
  'items.flatten(index)': flatten,
  'items.reverse()': (items: Items) => items.toReversed(),
  'items.sort()': (items: Items) => items.toSorted(order),
  'items.slice(index, index)': (items: Items, from: number, to: number) =>
    from >= 0 && from <= to && to <= items.length
      ? items.slice(from, to)
      : refuse(`cannot slice(${from}, ${to}) a list of ${items.length}`),
  'items.first()': (items: Items) => new Optional(items[0]),
  'items.last()': (items: Items) => new Optional(items.at(-1)),
  'lists.range(index)': (length: number) => {
    checkListSize(length)
    return Array.from({ length }, (_, position) => position)
  },
  'optional.unwrap(list)': (items: Items) =>
    items
      .map((item) => (item instanceof Optional ? item.value : refuse('every item must be an optional')))
      .filter((item) => item !== undefined),
  'sets.contains(list, list)': containsAll,
  'sets.equivalent(list, list)': (a: Items, b: Items) => containsAll(a, b) && containsAll(b, a),
  'sets.intersects(list, list)': (a: Items, b: Items) => a.some((item) => includes(b, item)),
}
