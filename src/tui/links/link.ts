/** What a node refers to: the target of a `$ref`, or the anchor of an alias. */
import { aliasedPath } from '../../syntax/entries.js'
import { parsePath } from '../../tree/path-parser.js'
import { stepAt, type Path } from '../../tree/path.js'
import { childAt, Dict, isContainer, type Container, type Value } from '../../tree/value.js'
import type { Row } from '../panes/row.js'

/** `path` is within the row's own document. */
export type Link = { readonly reference: string } | { readonly path: Path }

const REFERENCE_KEYS = ['$ref', '$dynamicRef']
/** A larger object is not searched for a `$ref`, since the footer asks on every frame. */
const LARGEST_REFERRER = 200
/** A schema is searched this deep for an `$anchor` or an `$id`. */
const DEEPEST_NAMED = 32

function referenceAt(row: Row): string | undefined {
  const { value } = row
  if (typeof value === 'string') return row.level > 1 && REFERENCE_KEYS.includes(row.step as string) ? value : undefined
  if (!(value instanceof Dict) || value.size > LARGEST_REFERRER) return undefined
  return REFERENCE_KEYS.map((key) => value.get(key)).find((reference) => typeof reference === 'string')
}

/** A node inside an alias leads to the same node inside the anchor. */
export function linkAt(row: Row): Link | undefined {
  if (row.batchSize || !row.parent) return undefined
  const reference = referenceAt(row)
  if (reference !== undefined) return { reference }
  for (let outer = row; outer.level > 1; outer = outer.owner!) {
    const container = outer.parent!.value as Container
    const path = aliasedPath(container, outer.position, outer === row)
    if (path) return { path: [...path, ...row.path.slice(outer.level)] }
  }
  return undefined
}

/** `my%20file.json` is `my file.json`. A stray `%` is taken as it is. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

/** The path of the first schema that calls itself by a name: `#pet` by its `$anchor`, or an address by its `$id`. */
export function pathOfNamed(root: Value, name: string, depth = 0): Path | undefined {
  if (!isContainer(root) || depth > DEEPEST_NAMED) return undefined
  if (root instanceof Dict) {
    const isAnchor = ['$anchor', '$dynamicAnchor'].some(
      (key) => name.startsWith('#') && root.get(key) === name.slice(1),
    )
    if (isAnchor || ['$id', 'id'].some((key) => root.get(key) === name || root.get(key) === `${name}#`)) return []
  }
  for (let position = 0; position < root.size; position++) {
    const path = pathOfNamed(childAt(root, position), name, depth + 1)
    if (path) return [stepAt(root, position), ...path]
  }
  return undefined
}

/** The steps of what follows the `#` of a reference: a JSON Pointer, or an anchor's name. Undefined if there is no such anchor. */
export function stepsOfFragment(root: Value, fragment: string): Path | undefined {
  return /^(?:\/|$)/.test(fragment) ? parsePath(`#${fragment}`) : pathOfNamed(root, `#${percentDecoded(fragment)}`)
}
