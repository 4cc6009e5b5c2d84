/** Making and mending what shapes the view. */
import type { Steps } from '../../query/pipeline.js'
import { holds } from '../../query/predicate.js'
import { searchPattern } from '../../query/search.js'
import { bareText } from '../../render/summary.js'
import { RunError } from '../../support/errors.js'
import type { Path } from '../../tree/path.js'
import { Dict, isContainer, List, type Container, type Value } from '../../tree/value.js'
import { isSamePath, type Arrangement, type Selection } from './row.js'

function positionsOf(container: Container): number[] {
  return Array.from({ length: container.size }, (_, at) => at)
}

/** A stream's documents are asked about again whenever more arrive. */
const verdicts = new WeakMap<Steps, WeakMap<Container, boolean>>()

function passes(steps: Steps, value: Value): boolean {
  try {
    return holds(steps.where!, value)
  } catch (error) {
    if (error instanceof RunError) return false
    throw error
  }
}

/** With an expression, the cut is of its results, and not of the document. */
export function arrangementOf(documents: List, steps: Steps): Arrangement {
  const { where, sort, expression, limit = Infinity, offset = 0, tail } = steps
  const selections: Selection[] = []
  if (where) {
    const known = verdicts.get(steps) ?? verdicts.set(steps, new WeakMap()).get(steps)!
    const kept = positionsOf(documents).filter((at) => {
      const document = documents.at(at)!
      if (document instanceof List)
        return selections.push({
          path: [at],
          positions: positionsOf(document).filter((item) => passes(steps, document.at(item)!)),
        })
      return isContainer(document)
        ? (known.get(document) ?? known.set(document, passes(steps, document)).get(document))
        : passes(steps, document)
    })
    selections.unshift({ path: [], positions: kept })
  }
  const [path, container] = documents.size === 1 ? [[0], documents.at(0)] : [[], documents]
  if (!expression && (limit < Infinity || offset > 0 || tail !== undefined) && isContainer(container)) {
    const all = selections.find((selection) => isSamePath(selection.path, path))?.positions ?? positionsOf(container)
    selections.unshift({
      path,
      positions: tail === undefined ? all.slice(offset, offset + limit) : all.slice(Math.max(0, all.length - tail)),
    })
  }
  return { byFlags: selections, keyOrder: sort === 'none' ? undefined : sort }
}

/** The key filter: an entry passes by its key, and an item by anything in it. */
export function filterMatcher(container: Container, text: string): (position: number) => boolean {
  const pattern = searchPattern(text)
  return (position) =>
    pattern.test(container instanceof Dict ? container.keyAt(position) : bareText(container.at(position)!))
}

/** Lets the filter or the sort take in the documents that have arrived since it was made. */
export function extendedNarrowing({ narrowing, byFlags }: Arrangement, documents: List): Arrangement['narrowing'] {
  if (!narrowing || narrowing.path.length > 0) return narrowing
  const { covered, filter = '' } = narrowing
  const shown = byFlags.find(({ path }) => path.length === 0)?.positions.filter((at) => at >= covered)
  const arrived = shown ?? Array.from({ length: documents.size - covered }, (_, at) => covered + at)
  return {
    ...narrowing,
    positions: narrowing.positions.concat(arrived.filter(filterMatcher(documents, filter))),
    covered: documents.size,
  }
}

/** After a child was added at the end of a container, or one was deleted from it. */
export function shiftedArrangement(
  arrangement: Arrangement,
  container: Path,
  position: number,
  change: 'added' | 'deleted',
): Arrangement {
  const shift = <Shifted extends Selection>(selection: Shifted): Shifted | undefined => {
    const { path, positions } = selection
    if (!isSamePath(path.slice(0, container.length), container)) return selection
    const step = path[container.length]
    if (step === undefined) {
      const kept = positions.filter((at) => at !== position).map((at) => (at > position ? at - 1 : at))
      return { ...selection, positions: change === 'added' ? [...positions, position] : kept }
    }
    if (change === 'added' || (typeof step === 'number' && step < position)) return selection
    return typeof step === 'number' && step > position
      ? { ...selection, path: path.with(container.length, step - 1) }
      : undefined
  }
  const narrowing = arrangement.narrowing && shift(arrangement.narrowing)
  const growth = container.length > 0 ? 0 : change === 'added' ? 1 : -1
  return {
    ...arrangement,
    byFlags: arrangement.byFlags.flatMap((selection) => shift(selection) ?? []),
    narrowing: narrowing && { ...narrowing, covered: narrowing.covered + growth },
  }
}
