/** Which rows and columns of a pane are shown, and in which order. None of it changes the document. */
import type { Steps } from '../../query/pipeline.js'
import type { ColumnHint } from '../../printing/options.js'
import { RunError } from '../../support/errors.js'
import type { Path } from '../../tree/path.js'
import { isContainer, List, type Container, type Value } from '../../tree/value.js'
import { isSamePath, isWithin, movedPath, type Rearrangement } from '../state/paths.js'
import { concernsRows, isEmpty, labelsOf, type Criteria } from './criteria.js'

/** Some children of one container, in the order in which they are shown. */
export interface Selection {
  readonly path: Path
  readonly positions: readonly number[]
}

/** The user's criteria for one container, and the rows that they leave of those that the flags leave. */
export interface Narrowing {
  readonly path: Path
  readonly criteria: Criteria
  /** Undefined if the criteria are only about columns, or have yet to be applied. */
  readonly positions?: readonly number[]
  /** The rows that the criteria leave without the filter, while that is known. It spares work as a filter is typed. */
  readonly unfiltered?: readonly number[]
  /** How many of the container's children have been looked at. A stream may have more by now. */
  readonly covered: number
  /** Whether a predicate has failed on some row, which `--where` would take for an error. */
  readonly failed?: boolean
}

/** From `--columns`, `--schema` and `--flatten`. They hold for every table. */
export interface ColumnFlags {
  readonly chosen?: readonly string[]
  readonly hints?: Readonly<Record<string, ColumnHint>>
  readonly flattens?: boolean
  /** The columns of figures, whose numbers are shown rounded. */
  readonly rounded?: readonly string[]
}

export interface Arrangement {
  /** What `--where` keeps: of the documents, and of each that is a list. */
  readonly kept: readonly Selection[]
  /** What `--limit`, `--offset` and `--tail` leave of that. */
  readonly cut?: Selection
  /** Oldest first; at most one for a container. */
  readonly narrowings: readonly Narrowing[]
  readonly keyOrder?: 'ascending' | 'descending'
  readonly columns: ColumnFlags
}

export const AS_IN_THE_FILE: Arrangement = { kept: [], narrowings: [], columns: {} }

function positionsOf(container: Container): number[] {
  return Array.from({ length: container.size }, (_, at) => at)
}

/** A stream's documents are asked about again whenever more arrive. */
const verdicts = new WeakMap<Steps, WeakMap<Container, boolean>>()

const failing = new WeakSet<Steps>()

/** Whether `--where` has failed on some row, which is then left out. */
export function whereHasFailed(steps: Steps): boolean {
  return failing.has(steps)
}

function passes(steps: Steps, value: Value): boolean {
  try {
    return steps.where!.holds(value)
  } catch (error) {
    if (!(error instanceof RunError)) throw error
    failing.add(steps)
    return false
  }
}

/** As on the command line, `--where` tests the items of a document that is a list, and any other document whole. */
function keptByWhere(documents: List, steps: Steps): Selection[] {
  const known = verdicts.get(steps) ?? verdicts.set(steps, new WeakMap()).get(steps)!
  const ofLists: Selection[] = []
  const positions = positionsOf(documents).filter((at) => {
    const document = documents.at(at)!
    if (!isContainer(document)) return passes(steps, document)
    if (document instanceof List) {
      ofLists.push({ path: [at], positions: positionsOf(document).filter((item) => passes(steps, document.at(item)!)) })
      return true
    }
    if (!known.has(document)) known.set(document, passes(steps, document))
    return known.get(document)
  })
  return [{ path: [], positions }, ...ofLists]
}

/** With an expression or row steps, the cut is of their results, and not of the document. */
function cutOf(documents: List, kept: readonly Selection[], steps: Steps): Selection | undefined {
  const { expression, rows, limit = Infinity, offset = 0, tail } = steps
  const [path, container] = documents.size === 1 ? [[0], documents.at(0)] : [[], documents]
  if (expression || rows || (limit === Infinity && offset === 0 && tail === undefined) || !isContainer(container))
    return undefined
  const all = kept.find((selection) => isSamePath(selection.path, path))?.positions ?? positionsOf(container)
  const positions = tail === undefined ? all.slice(offset, offset + limit) : all.slice(Math.max(0, all.length - tail))
  return { path, positions }
}

/** What the flags make of these documents, with the user's narrowings on top. */
export function arrangementOf(
  documents: List,
  { steps, columns = {} }: { readonly steps: Steps; readonly columns?: ColumnFlags },
  narrowings: readonly Narrowing[] = [],
): Arrangement {
  const kept = steps.where ? keptByWhere(documents, steps) : []
  const keyOrder = steps.sort === 'none' ? undefined : steps.sort
  return { kept, cut: cutOf(documents, kept, steps), narrowings, keyOrder, columns }
}

/** Every selection, with those that win over another for the same container first. */
export function allSelections({ narrowings, cut, kept }: Arrangement): Selection[] {
  const narrowed = narrowings.filter(
    (narrowing): narrowing is Narrowing & Selection => narrowing.positions !== undefined,
  )
  return [...narrowed, ...(cut ? [cut] : []), ...kept]
}

/** The one selection of each container that has any. */
export function selectionsInForce(arrangement: Arrangement): Selection[] {
  const byPath = new Map(
    allSelections(arrangement)
      .reverse()
      .map((selection) => [JSON.stringify(selection.path), selection]),
  )
  return [...byPath.values()]
}

export function narrowingAt({ narrowings }: Arrangement, path: Path): Narrowing | undefined {
  return narrowings.find((narrowing) => isSamePath(narrowing.path, path))
}

/** In place of any other for its container. With no criteria, it only takes that one off. */
export function withNarrowing(arrangement: Arrangement, narrowing: Narrowing): Arrangement {
  const others = arrangement.narrowings.filter(({ path }) => !isSamePath(path, narrowing.path))
  return { ...arrangement, narrowings: isEmpty(narrowing.criteria) ? others : [...others, narrowing] }
}

/** Whether the criteria have yet to be applied to some of the container's children. */
export function isBehind({ criteria, positions, covered }: Narrowing, container: Container): boolean {
  return concernsRows(criteria) && (positions === undefined || covered < container.size)
}

/** After the value at a path was replaced: criteria at or below it stay, but have to be applied anew. */
export function outdatedBelow(
  narrowings: readonly Narrowing[],
  path: Path,
  isThere: (path: Path) => boolean,
): Narrowing[] {
  return narrowings.flatMap((narrowing) => {
    if (!isWithin(narrowing.path, path)) return narrowing
    return isThere(narrowing.path) ? { ...narrowing, positions: undefined, unfiltered: undefined, covered: 0 } : []
  })
}

export function withoutFilters(arrangement: Arrangement): Arrangement {
  const takeOff = (rest: Arrangement, { path, criteria, unfiltered, covered, failed }: Narrowing): Arrangement => {
    const others = { ...criteria, filter: undefined }
    const positions = concernsRows(others) ? unfiltered : undefined
    return withNarrowing(rest, { path, criteria: others, positions, covered: positions ? covered : 0, failed })
  }
  return arrangement.narrowings.filter(({ criteria }) => criteria.filter).reduce(takeOff, arrangement)
}

export function narrowingLabels({ narrowings }: Arrangement): string[] {
  return narrowings.flatMap(({ criteria }) => labelsOf(criteria))
}

/** The shown positions of a container after a change to it. A new child is shown beside its neighbour. */
function movedPositions(positions: readonly number[], change: Rearrangement): readonly number[] {
  if (change.kind === 'renamed' || change.kind === 'swapped') return positions
  const { position } = change
  const moved: number[] = []
  for (const old of positions) {
    if (change.kind === 'inserted') moved.push(old >= position ? old + 1 : old)
    else if (old !== position) moved.push(old > position ? old - 1 : old)
  }
  if (change.kind === 'deleted') return moved
  const neighbour = change.beside === undefined ? -1 : positions.indexOf(change.beside)
  moved.splice(neighbour < 0 ? moved.length : neighbour + (position > change.beside! ? 1 : 0), 0, position)
  return moved
}

export function rearranged(arrangement: Arrangement, change: Rearrangement): Arrangement {
  const growth = change.kind === 'inserted' ? 1 : change.kind === 'deleted' ? -1 : 0
  const follow = <Followed extends Selection | Narrowing>(old: Followed): Followed[] => {
    if (!isSamePath(old.path, change.container)) {
      const path = movedPath(old.path, change)
      return path ? [{ ...old, path }] : []
    }
    const positions = old.positions && movedPositions(old.positions, change)
    return [{ ...old, positions, ...('covered' in old && { covered: old.covered + growth, unfiltered: undefined }) }]
  }
  const { kept, cut, narrowings } = arrangement
  return {
    ...arrangement,
    kept: kept.flatMap(follow),
    cut: cut && follow(cut)[0],
    narrowings: narrowings.flatMap(follow),
  }
}
