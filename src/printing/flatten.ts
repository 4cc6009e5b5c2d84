/** Nested keys as columns. */
import { UsageError } from '../support/errors.js'
import { claimMemory } from '../support/memory.js'
import { DictBuilder } from '../tree/built.js'
import { parsePath, resolvePath } from '../tree/path-parser.js'
import { formatPath, type Path } from '../tree/path.js'
import { Dict, type Container, type Value } from '../tree/value.js'

/** An object with an entry such as `peer.host` for each nested key. Lists and empty objects stay whole. */
export function flattened(record: Dict): Dict {
  const flat = new DictBuilder()
  const open = [{ dict: record, key: '', lead: '', position: 0 }]
  for (let top; (top = open.at(-1));) {
    const { dict, lead } = top
    if (top.position === dict.size) {
      open.pop()
      continue
    }
    const key = dict.keyAt(top.position)
    const value = dict.valueAt(top.position++)
    const name = lead + key
    if (value instanceof Dict && value.size > 0) open.push({ dict: value, key, lead: `${name}.`, position: 0 })
    else {
      claimMemory(name.length)
      // A key with a dot in it keeps its name, and the nested key that would take it is spelled as a jq path.
      const isTaken = dict !== record && (flat.get(name) !== undefined || record.has(name))
      flat.set(isTaken ? formatPath([...open.slice(1).map((parent) => parent.key), key]) : name, value)
    }
  }
  return flat.build()
}

/** Gives a row's cell in a column: the entry of that name, or else the node at that path. A list's columns are positions. */
export function cellReader(column: string): (row: Container) => Value | undefined {
  const path = columnPath(column)
  return (row) => {
    const own = row instanceof Dict ? row.get(column) : undefined
    if (own !== undefined || (!path && row instanceof Dict)) return own
    const { value, found } = resolvePath(row, path ?? [column])
    return found ? value : undefined
  }
}

/** The path that a column stands for in a row that has no entry of that very name. */
export function columnPath(column: string): Path | undefined {
  const path = /[.[]|^#\//.test(column) ? pathOf(column) : undefined
  return path?.length ? path : undefined
}

function pathOf(column: string): Path | undefined {
  try {
    return parsePath(column)
  } catch (error) {
    if (!(error instanceof UsageError)) throw error
    return undefined
  }
}
