/** Where a node of a loaded value is written, and its comments. */
import { commentOn } from '../query/places/functions.js'
import { nodeOf, placed } from '../query/places/placed.js'
import { fromJS } from '../tree/convert.js'
import { unmarked, type MarkedValue } from '../tree/marks.js'
import { parsePath, resolvePath } from '../tree/path-parser.js'
import { markedAtPath, type Path } from '../tree/path.js'
import type { LineAndColumn } from '../tree/written.js'

export type Place = LineAndColumn

/** Without their marks. A side that has no comment is null. */
export interface NodeComments {
  readonly beside: string | null
  readonly above: string | null
}

function placedAt(value: unknown, given: string | Path): MarkedValue | undefined {
  const root = placed(fromJS(value))
  const { path, found } = resolvePath(unmarked(root), typeof given === 'string' ? parsePath(given) : given)
  return found ? markedAtPath(root, path) : undefined
}

/** Where the entry at a path starts in the text that was loaded. Undefined if there is no such node, or no text holds it. */
export function placeOf(value: unknown, path: string | Path = []): Place | undefined {
  const node = placedAt(value, path)
  const place = node === undefined ? undefined : nodeOf(node)?.place
  return place && { line: place.line, column: place.column }
}

/** The comment beside the entry at a path, and those directly above it. Undefined if there is no such node. */
export function commentOf(value: unknown, path: string | Path = []): NodeComments | undefined {
  const node = placedAt(value, path)
  return node === undefined ? undefined : { beside: commentOn(node, 'beside'), above: commentOn(node, 'above') }
}
