/** Updates. Each returns a new value and leaves its argument whole; a run of them on one container takes linear time. */
import { checkListSize, dictOf, keyListOf, listOf } from './built.js'
import { unmarked, type MarkedValue, type MarkedKey } from './marks.js'
import { childOf, type Path, type Step } from './path.js'
import { RevisedDict, RevisedList, ShortenedList } from './revised.js'
import { Dict, List, type Value } from './value.js'

/** Below this size, copying a container is cheaper than keeping a journal. */
const COPY_LIMIT = 32

/** `position` is at most the list's size, which appends. */
export function withItem(list: List, position: number, value: MarkedValue): List {
  if (list.size >= COPY_LIMIT) return RevisedList.write(list, position, [value])
  const items = list.markedItems().slice()
  items[position] = value
  return listOf(items, list)
}

export function withAppended(list: List, values: readonly MarkedValue[]): List {
  checkListSize(list.size + values.length)
  if (list.size >= COPY_LIMIT && values.length < list.size) return RevisedList.write(list, list.size, values)
  return listOf(list.markedItems().concat(values), list)
}

/** Replaces `count` items from `position` on. This copies the list. */
export function withSplice(list: List, position: number, count: number, values: readonly MarkedValue[] = []): List {
  const items = list.markedItems()
  return listOf(items.slice(0, position).concat(values, items.slice(position + count)), list)
}

export function withoutItem(list: List, position: number): List {
  return ShortenedList.without(list, [position])
}

/** A new key goes last. */
export function withEntry(dict: Dict, key: MarkedKey, value: MarkedValue): Dict {
  if (dict.size >= COPY_LIMIT) return RevisedDict.write(dict, key, value)
  const keys = keyListOf(dict)
  const position = keys.names.indexOf(unmarked(key))
  const values = dict.markedValues().slice()
  values[position < 0 ? values.length : position] = value
  return dictOf(position < 0 ? keys.with([...keys.names, unmarked(key)], key) : keys, values, dict)
}

export function withoutKey(dict: Dict, key: string): Dict {
  if (!dict.has(key)) return dict
  if (dict.size >= COPY_LIMIT) return RevisedDict.write(dict, key, undefined)
  const position = dict.positionOf(key)
  return dictOf(
    keyListOf(dict).with(dict.keys().toSpliced(position, 1)),
    dict.markedValues().toSpliced(position, 1),
    dict,
  )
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
