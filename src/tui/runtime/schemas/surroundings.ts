import { dictFromEntries, listOf } from '../../../tree/built.js'
import type { MarkedValue } from '../../../tree/marks.js'
import type { Path } from '../../../tree/path.js'
import { Dict, isContainer } from '../../../tree/value.js'

/** Off the path, this many children of a container are kept, to this depth. */
const MOST_CHILDREN = 40
const DEPTH = 2

/**
 * A node with what stands near it, which is all that a schema's conditions are likely to ask about. It is small however
 * large the document is. A late item of a list comes to stand earlier, so the path to the node is given anew.
 */
export function surroundings(value: MarkedValue, path: Path, depth = DEPTH): { value: MarkedValue; path: Path } {
  if (!isContainer(value)) return { value, path }
  const [step, ...rest] = path
  const count = depth < 0 ? 0 : Math.min(value.size, MOST_CHILDREN)
  const near = Array.from({ length: count }, (_, at) => surroundings(value.markedAt(at), [], depth - 1).value)
  if (value instanceof Dict) {
    const child = typeof step === 'string' ? value.getMarked(step) : undefined
    const inner = child === undefined ? undefined : surroundings(child, rest)
    const entries = near.map((kept, at) => [value.keyAt(at), kept] as const)
    return {
      value: dictFromEntries(inner ? [...entries, [step as string, inner.value]] : entries),
      path: inner ? [step!, ...inner.path] : path,
    }
  }
  if (typeof step !== 'number' || step >= value.size) return { value: listOf(near), path }
  const inner = surroundings(value.markedAt(step), rest)
  const position = Math.min(step, count)
  return { value: listOf(near.toSpliced(position, 1, inner.value)), path: [position, ...inner.path] }
}
