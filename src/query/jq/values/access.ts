/** Reading, setting and deleting by key and by path, with jq's rules and messages. */
import { trampoline, type Recursion } from '../../../support/trampoline.js'
import { checkListSize, dictOf, EMPTY_DICT, EMPTY_LIST, KeyList, listOf } from '../../../tree/built.js'
import { unmarked, type MarkedValue, type MarkedKey } from '../../../tree/marks.js'
import { toDouble } from '../../../tree/number.js'
import { compare, equal } from '../../../tree/order.js'
import { ShortenedList } from '../../../tree/changes/revised.js'
import { withAppended, withEntry, withItem, withoutKey, withSplice } from '../../../tree/update.js'
import { Dict, isContainer, isNumber, kindOf, List, MAX_DEPTH, type Value } from '../../../tree/value.js'
import { codePointCount, sliceCodePoints } from '../../code-points.js'
import { caughtValue, describe, fail } from '../errors.js'
import type { Emit } from '../filter.js'
import { sliceList } from './list-slice.js'

const LARGEST_POSITION = 2 ** 29 - 1

export function index(target: MarkedValue, key: MarkedValue): MarkedValue {
  const child = lookUp(target, key)
  return child === undefined ? failToIndex(unmarked(target), unmarked(key)) : child
}

/** `.[key]?`. Most such steps miss, and an error would cost many times more than the step. */
export function indexOrNothing(target: MarkedValue, key: MarkedValue): MarkedValue | undefined {
  try {
    return lookUp(target, key)
  } catch (error) {
    return void caughtValue(error)
  }
}

/** Undefined if that kind of value takes no such key. */
function lookUp(markedTarget: MarkedValue, markedKey: MarkedValue): MarkedValue | undefined {
  const target = unmarked(markedTarget)
  const key = unmarked(markedKey)
  if (typeof key === 'string') {
    if (target instanceof Dict) return target.getMarked(key) ?? null
    if (target === null) return null
  } else if (isNumber(key)) {
    const given = Math.trunc(toDouble(key))
    if (target instanceof List) {
      const position = given < 0 ? given + target.size : given
      return position >= 0 && position < target.size ? target.markedAt(position) : null
    }
    if (target === null) return null
  } else if (key instanceof Dict) {
    if (target === null) return null
    if (typeof target !== 'string' && !(target instanceof List)) return undefined
    const { from, to } = sliceBounds(key, typeof target === 'string' ? codePointCount(target) : target.size)
    return typeof target === 'string' ? sliceCodePoints(target, from, to) : sliceList(target, from, to)
  } else if (key instanceof List && target instanceof List) return positionsOfRun(target, key)
  return undefined
}

function failToIndex(target: Value, key: Value): never {
  fail(`Cannot index ${kindOf(target)} with ${describe(key)}`)
}

const SLICE_KEYS = new KeyList(['start', 'end'])

/** The step that stands for `.[from:to]` in a path. */
export function sliceKey(start: MarkedValue, end: MarkedValue): Dict {
  return dictOf(SLICE_KEYS, [start, end])
}

function sliceBounds(key: Dict, size: number): { from: number; to: number } {
  const from = Math.floor(sliceBound(key.get('start'), 0, size))
  return { from, to: Math.max(from, Math.ceil(sliceBound(key.get('end'), size, size))) }
}

/** `open` stands for a bound that is left out. */
function sliceBound(given: Value | undefined, open: number, size: number): number {
  if (given !== null && !isNumber(given)) fail('Array/string slice indices must be integers')
  const position = given === null || Number.isNaN(toDouble(given)) ? open : toDouble(given)
  return Math.max(0, Math.min(size, position < 0 ? position + size : position))
}

function positionsOfRun(list: List, run: List): List {
  const items = list.items()
  const wanted = run.items()
  const positions: number[] = []
  for (let start = 0; wanted.length > 0 && start + wanted.length <= items.length; start++) {
    if (wanted.every((item, offset) => equal(items[start + offset]!, item))) positions.push(start)
  }
  return listOf(positions)
}

export function failToIterate(value: MarkedValue): never {
  fail(`Cannot iterate over ${describe(value)}`)
}

/** `.[]`. */
export function iterate(value: MarkedValue, emit: Emit): void {
  if (!isContainer(value)) failToIterate(value)
  for (let position = 0; position < value.size; position++) emit(value.markedAt(position))
}

/** `[.[]]`. */
export function childrenOf(value: MarkedValue): readonly MarkedValue[] {
  return value instanceof List
    ? value.markedItems()
    : value instanceof Dict
      ? value.markedValues()
      : failToIterate(value)
}

export function withChild(markedTarget: MarkedValue, markedKey: MarkedValue, child: MarkedValue): Value {
  const target = unmarked(markedTarget)
  const key = unmarked(markedKey)
  if (typeof key === 'string' && (target instanceof Dict || target === null)) {
    return withEntry(target ?? EMPTY_DICT, markedKey as MarkedKey, child)
  }
  if (target instanceof List || target === null) {
    const list = target ?? EMPTY_LIST
    if (isNumber(key)) return withPosition(list, toDouble(key), child)
    if (key instanceof Dict) {
      const { from, to } = sliceBounds(key, list.size)
      if (!(child instanceof List)) fail('A slice of an array can only be assigned another array')
      return withSplice(list, from, to - from, child.markedItems())
    }
  }
  if (typeof target === 'string' && key instanceof Dict) fail('Cannot update string slices')
  fail(`Cannot update field at ${kindOf(key)} index of ${kindOf(target)}`)
}

function withPosition(list: List, given: number, item: MarkedValue): List {
  if (Number.isNaN(given)) fail('Cannot set array element at NaN index')
  const position = Math.trunc(given) + (given <= -1 ? list.size : 0)
  if (position < 0) fail('Out of bounds negative array index')
  if (position > LARGEST_POSITION) fail('Array index too large')
  if (position <= list.size) return withItem(list, position, item)
  checkListSize(position)
  const added: MarkedValue[] = []
  while (list.size + added.length < position) added.push(null)
  added.push(item)
  return withAppended(list, added)
}

export type Steps = readonly MarkedValue[]

/** The steps of a path that a program gave as a value. */
export function stepsOf(path: MarkedValue): Steps {
  if (!(path instanceof List)) fail('Path must be specified as an array')
  if (path.size > MAX_DEPTH) fail('Path too deep')
  return path.markedItems()
}

export function getPath(root: MarkedValue, steps: Steps): MarkedValue {
  for (const step of steps) root = index(root, step)
  return root
}

/** Replaces the value at a path by what `change` makes of it. If that is undefined, so is the result. */
export function updatePath(
  root: MarkedValue,
  steps: Steps,
  change: (old: MarkedValue) => MarkedValue | undefined,
): MarkedValue | undefined {
  const parents: MarkedValue[] = []
  let value: MarkedValue | undefined = root
  for (const step of steps) {
    parents.push(value)
    value = index(value, step)
  }
  value = change(value)
  if (value === undefined) return undefined
  for (let depth = steps.length - 1; depth >= 0; depth--) value = withChild(parents[depth]!, steps[depth]!, value)
  return value
}

export function setPath(root: MarkedValue, steps: Steps, value: MarkedValue): MarkedValue {
  return updatePath(root, steps, () => value)!
}

function compareSteps(a: Steps, b: Steps): number {
  for (let depth = 0; depth < a.length && depth < b.length; depth++) {
    const order = a[depth] === b[depth] ? 0 : compare(unmarked(a[depth]!), unmarked(b[depth]!))
    if (order !== 0) return order
  }
  return a.length - b.length
}

/** Every path is taken against `root`, so one deletion does not shift another. */
export function deletePaths(root: MarkedValue, paths: readonly Steps[]): MarkedValue {
  const sorted = paths.toSorted(compareSteps)
  if (sorted[0]?.length === 0) return null
  function* deleteBelow(parent: MarkedValue, from: number, to: number, depth: number): Recursion<MarkedValue> {
    const doomed: Value[] = []
    for (let next = from; from < to; from = next) {
      const key = unmarked(sorted[from]![depth]!)
      do next++
      while (next < to && equal(unmarked(sorted[next]![depth]!), key))
      if (sorted[from]!.length === depth + 1) doomed.push(key)
      else {
        const child = index(parent, key)
        if (unmarked(child) !== null) parent = withChild(parent, key, yield deleteBelow(child, from, next, depth + 1))
      }
    }
    return withoutChildren(parent, doomed)
  }
  return trampoline(deleteBelow(root, 0, sorted.length, 0))
}

export function withoutChildren(markedParent: MarkedValue, keys: readonly Value[]): MarkedValue {
  const parent = unmarked(markedParent)
  if (parent === null || keys.length === 0) return markedParent
  if (parent instanceof Dict) {
    return keys.reduce<Dict>(
      (dict, key) =>
        typeof key === 'string' ? withoutKey(dict, key) : fail(`Cannot delete ${kindOf(key)} field of object`),
      parent,
    )
  }
  if (!(parent instanceof List)) fail(`Cannot delete fields from ${kindOf(parent)}`)
  const isDoomed = new Uint8Array(parent.size)
  for (const key of keys) {
    if (key instanceof Dict) {
      const { from, to } = sliceBounds(key, parent.size)
      isDoomed.fill(1, from, to)
    } else if (isNumber(key)) isDoomed[Math.trunc(toDouble(key)) + (toDouble(key) < 0 ? parent.size : 0)] = 1
    else fail(`Cannot delete ${kindOf(key)} element of array`)
  }
  const doomed: number[] = []
  for (let at = -1; (at = isDoomed.indexOf(1, at + 1)) >= 0;) doomed.push(at)
  return withoutPositions(parent, doomed)
}

/** `doomed` are distinct, in range and in order. */
export function withoutPositions(list: List, doomed: readonly number[]): List {
  if (doomed.length === 0) return list
  // A loop that deletes and revises in turn would otherwise build an ever longer chain of views.
  if (list.origin === list || list instanceof ShortenedList) return ShortenedList.without(list, doomed)
  return listOf(ShortenedList.without(list, doomed).markedItems(), list)
}
