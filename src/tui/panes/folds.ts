/** Which rows are open. Only the exceptions are kept, by path, so unfolding everything costs nothing. */
import type { Step } from '../../tree/path.js'
import { Dict, List, type Value } from '../../tree/value.js'
import { type Rearrangement, movedPath } from '../state/paths.js'
import { BATCH, type Row } from './row.js'

export interface Folds {
  /** Whether this row is open. It wins over the two settings below, as its ancestors have them. */
  readonly self?: boolean
  /** Whether its children are open. */
  readonly children?: boolean
  /** Whether the rows at any depth below it are open. */
  readonly below?: boolean
  /** The folds of single children. */
  readonly exceptions?: ReadonlyMap<Step, Folds>
  /** Only at the root: whether a row is open of which nothing else is said. */
  readonly byDefault?: (row: Row) => boolean
}

/** The items of a longer list start folded, one a line. */
const OPEN_ITEMS = 20

/** A list has no string keys, so a batch's cannot clash with an item's. */
function keyOf(row: Row): Step {
  return row.batchSize ? `batch ${row.index}` : row.step
}

export function isOpen(root: Folds, row: Row): boolean {
  let folds: Folds | undefined = root
  let parent: Folds | undefined
  let below: boolean | undefined
  for (const ancestor of row.lineage()) {
    below = folds?.below ?? below
    parent = folds
    folds = folds?.exceptions?.get(keyOf(ancestor))
  }
  return folds?.self ?? parent?.children ?? below ?? (root.byDefault ?? startsOpen)(row)
}

function startsOpen({ batchSize, parent }: Row): boolean {
  return !batchSize && !(parent?.value instanceof List && parent.value.size > OPEN_ITEMS)
}

/** Nodes down to this many steps below a root are in sight. */
export function foldedToDepth(depth: number): Folds {
  return { byDefault: ({ level, batchSize }) => !batchSize && level <= depth }
}

/**
 * Also opens the first batch of a long list, so that the first frame shows data. That is for the root, and for the
 * one long list among the few keys of an envelope, as in `{total: 400, items: […]}`.
 */
export function withFirstBatchOpen(folds: Folds, root: Value | undefined): Folds {
  const values = root instanceof Dict && root.size <= OPEN_ITEMS ? root.keys().map((key) => root.get(key)) : []
  const [position, another] = values.flatMap((value, at) => (value instanceof List && value.size > BATCH ? at : []))
  const mainPosition = another === undefined ? position : undefined
  const isFirstBatch = ({ batchSize, shownIndex, node }: Row): boolean =>
    batchSize !== undefined &&
    shownIndex === 0 &&
    (node.level === 1 || (node.level === 2 && node.position === mainPosition))
  return { ...folds, byDefault: (row) => isFirstBatch(row) || (folds.byDefault ?? startsOpen)(row) }
}

/** Changes the folds of a row. With `reveals`, its ancestors are opened on the way. */
function changed(root: Folds, row: Row, change: (folds: Folds) => Folds, reveals: boolean): Folds {
  const keys = row.lineage().map(keyOf)
  const trail = [root]
  for (const key of keys) trail.push(trail.at(-1)!.exceptions?.get(key) ?? {})
  return keys.reduceRight(
    (folds, key, depth) => {
      const parent = trail[depth]!
      return { ...parent, self: reveals || parent.self, exceptions: new Map(parent.exceptions).set(key, folds) }
    },
    change(trail.at(-1)!),
  )
}

/** The folds of a container's children follow them when they change places. */
export function movedFolds(root: Folds, container: Row, change: Rearrangement): Folds {
  const follow = (folds: Folds): Folds => {
    const moved = [...(folds.exceptions ?? [])].flatMap(([key, child]) => {
      const path = movedPath([...change.container, key], change)
      return path ? [[path.at(-1)!, child] as const] : []
    })
    return { ...folds, exceptions: new Map(moved) }
  }
  return changed(root, container, follow, false)
}

export function withFold(root: Folds, row: Row, self: boolean): Folds {
  return changed(root, row, (folds) => ({ ...folds, self }), false)
}

export function revealing(root: Folds, row: Row): Folds {
  return changed(root, row, (folds) => folds, true)
}

/** Opens a row, and opens or closes each of its children by one level. */
export function withChildFolds(root: Folds, row: Row, children: boolean): Folds {
  const reset = (folds: Folds): Folds => ({
    ...folds,
    self: true,
    children,
    exceptions: new Map(Array.from(folds.exceptions ?? [], ([key, child]) => [key, { ...child, self: undefined }])),
  })
  return changed(root, row, reset, true)
}
