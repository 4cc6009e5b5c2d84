/** Updates. Each returns a new value and leaves its argument whole; a run of them on one container takes linear time. */
import { checkListSize, dictOf, keyListOf, listOf } from './built.js'
import { AmendedRecord } from './json/amended.js'
import { scanFor } from './key-list.js'
import { unmarked, type MarkedValue, type MarkedKey } from './marks.js'
import { childOf, type Path, type Step } from './path.js'
import { RevisedDict, RevisedList, ShortenedList } from './changes/revised.js'
import { SplicedList } from './changes/spliced.js'
import { Dict, List, type Value } from './value.js'

/** Below this size, copying a container is cheaper than keeping a journal. */
const COPY_LIMIT = 32
const SPLICE_COPY_LIMIT = 256

/** `position` is at most the list's size, which appends. */
export function withItem(list: List, position: number, value: MarkedValue): List {
  if (list.size >= COPY_LIMIT) return RevisedList.write(list, position, [value])
  return listOf(copyOf(list.markedItems(), position, value), list)
}

/** Sets several items at once. `positions` are in range, and there is a value for each. */
export function withItems(list: List, positions: readonly number[], values: readonly MarkedValue[]): List {
  if (list.size >= COPY_LIMIT) return RevisedList.writeEach(list, positions, values)
  const items = list.markedItems().slice()
  for (let at = 0; at < positions.length; at++) items[positions[at]!] = values[at]!
  return listOf(items, list)
}

export function withAppended(list: List, values: readonly MarkedValue[]): List {
  checkListSize(list.size + values.length)
  if (list.size >= COPY_LIMIT && values.length < list.size) return RevisedList.write(list, list.size, values)
  return listOf(list.markedItems().concat(values), list)
}

/** Replaces `count` items from `position` on. They must all be in the list. */
export function withSplice(list: List, position: number, count: number, values: readonly MarkedValue[] = []): List {
  checkListSize(list.size - count + values.length)
  // A journal of splices does not keep the comments that were set on the list itself.
  if (list.size >= SPLICE_COPY_LIMIT && !list.marks?.comments)
    return SplicedList.write(list, { position, count, values })
  const items = list.markedItems()
  return listOf(items.slice(0, position).concat(values, items.slice(position + count)), list)
}

export function withoutItem(list: List, position: number): List {
  return ShortenedList.without(list, [position])
}

/** A new key goes last. */
export function withEntry(dict: Dict, key: MarkedKey, value: MarkedValue): Dict {
  if (dict.size >= COPY_LIMIT) return RevisedDict.write(dict, key, value)
  const amended = typeof key === 'string' ? AmendedRecord.write(dict, key, value) : undefined
  if (amended) return amended
  const keys = keyListOf(dict)
  const position = scanFor(keys.names, unmarked(key))
  const values = copyOf(dict.markedValues(), position < 0 ? dict.size : position, value)
  return dictOf(position < 0 ? keys.plus(key) : keys, values, dict)
}

export function withoutKey(dict: Dict, key: string): Dict {
  if (!dict.has(key)) return dict
  if (dict.size >= COPY_LIMIT) return RevisedDict.write(dict, key, undefined)
  const amended = AmendedRecord.write(dict, key, undefined)
  if (amended) return amended
  const position = dict.positionOf(key)
  return dictOf(keyListOf(dict).minus(position), dict.markedValues().toSpliced(position, 1), dict)
}

/** A copy with one value set or appended. It has no spare room, which an array that grew would have. */
function copyOf(values: readonly MarkedValue[], position: number, value: MarkedValue): MarkedValue[] {
  const copy = new Array<MarkedValue>(Math.max(values.length, position + 1))
  for (let at = 0; at < values.length; at++) copy[at] = values[at]!
  copy[position] = value
  return copy
}

/** The entry keeps its place. `from` must be a key of the object, and `to` must not. */
export function withRenamedKey(dict: Dict, from: string, to: string): Dict {
  return dictOf(keyListOf(dict).with(dict.keys().with(dict.positionOf(from), to)), dict.markedValues(), dict)
}

/** Puts `value` at `path`. Every step but the last must exist; the last may be a new key, or a list's size. */
export function setIn(root: Value, path: Path, value: MarkedValue): Value {
  const parents = [root]
  for (const step of path.slice(0, -1)) parents.push(childOf(parents.at(-1), step) ?? null)
  return unmarked(path.reduceRight((child, step, depth) => withChild(parents[depth]!, step, child), value))
}

/** Removes the node at `path`, which must exist and not be the root. */
export function deleteIn(root: Value, path: Path): Value {
  const parentPath = path.slice(0, -1)
  const parent = parentPath.reduce<Value | undefined>(childOf, root)
  const step = path.at(-1)
  if (parent instanceof Dict && typeof step === 'string') return setIn(root, parentPath, withoutKey(parent, step))
  if (parent instanceof List && typeof step === 'number') return setIn(root, parentPath, withoutItem(parent, step))
  throw new RangeError(`there is nothing to delete at ${JSON.stringify(path)}`)
}

function withChild(parent: Value, step: Step, child: MarkedValue): Value {
  if (parent instanceof Dict && typeof step === 'string') return withEntry(parent, step, child)
  if (parent instanceof List && typeof step === 'number' && step <= parent.size) return withItem(parent, step, child)
  throw new RangeError(`there is no place for the step ${JSON.stringify(step)}`)
}
