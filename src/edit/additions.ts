/** Telling an edit that only adds from one that also changes what was there. */
import { stepAt, type Path } from '../tree/path.js'
import { Dict, isContainer, List, type Value } from '../tree/value.js'
import { isSameData } from './compare/same-data.js'

function isBlank(value: Value): boolean {
  return value === null || value === '' || (isContainer(value) && value.size === 0)
}

/**
 * The paths of the outermost nodes that `after` has and `before` lacks. Undefined if something of `before` is changed or
 * gone. An empty value may be filled, and a value may become an item of a list, as a repeated key or element does.
 */
export function addedPaths(before: Value, after: Value, path: Path = []): Path[] | undefined {
  if (isSameData(before, after)) return []
  if (isBlank(before)) return [isContainer(after) && after.size > 0 ? [...path, stepAt(after, 0)] : path]
  if (after instanceof List) return addedItems(before instanceof List ? before.items() : [before], after.items(), path)
  if (!(before instanceof Dict && after instanceof Dict) || before.keys().some((key) => !after.has(key)))
    return undefined
  return allOf(
    [...after.entries()].map(([key, value]) =>
      before.has(key) ? addedPaths(before.get(key)!, value, [...path, key]) : [[...path, key]],
    ),
  )
}

function addedItems(before: readonly Value[], after: readonly Value[], path: Path): Path[] | undefined {
  if (before.length === after.length)
    return allOf(before.map((item, at) => addedPaths(item, after[at]!, [...path, at])))
  const added: Path[] = []
  for (const [at, item] of after.entries()) {
    const old = before[at - added.length]
    if (old === undefined || !isSameData(old, item)) added.push([...path, at])
  }
  return before.length + added.length === after.length ? added : undefined
}

function allOf(found: (Path[] | undefined)[]): Path[] | undefined {
  return found.includes(undefined) ? undefined : (found as Path[][]).flat()
}
