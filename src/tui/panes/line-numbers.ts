/** The number of a row as if nothing were folded. */
import { trampoline, type Recursion } from '../../support/trampoline.js'
import { NEXT, NODE_WORDS, type IndexedText } from '../../tree/json/index-format.js'
import { jsonSpanOf } from '../../tree/json/views.js'
import { childAt, isContainer, type Container, type Value } from '../../tree/value.js'
import type { Row } from './row.js'

/**
 * For a JSON text, at index n: how many children its first n containers have in all. The containers inside one follow it
 * in the index, so the rows of a subtree are the difference of two of these, and no subtree is walked.
 */
const textTotals = new WeakMap<IndexedText, Uint32Array>()
/** For a container, at index n: the rows that come before its child n, from its own row on. The last is all its rows. */
const childTotals = new WeakMap<Container, Uint32Array>()

/** Undefined for a container whose children have to be counted. */
function knownRows(value: Value): number | undefined {
  if (!isContainer(value)) return 1
  const span = jsonSpanOf(value)
  if (!span?.text.isRegular(span.node)) return childTotals.get(value)?.at(-1)
  const { text, node } = span
  let totals = textTotals.get(text)
  if (!totals) {
    totals = new Uint32Array(Math.floor(text.nodes.length / NODE_WORDS) + 1)
    for (let at = 1; at < totals.length; at++) totals[at] = totals[at - 1]! + text.sizeOf(at - 1)
    textTotals.set(text, totals)
  }
  return 1 + totals[text.nodes[node * NODE_WORDS + NEXT]!]! - totals[node]!
}

/** The container's own row counts too. */
function* totalsOf(container: Container): Recursion<Uint32Array> {
  const totals = new Uint32Array(container.size + 1).fill(1, 0, 1)
  for (let at = 0; at < container.size; at++) {
    const child = childAt(container, at)
    totals[at + 1] = totals[at]! + (knownRows(child) ?? (yield totalsOf(child as Container)).at(-1)!)
  }
  childTotals.set(container, totals)
  return totals
}

/** From 1. A batch row has none. */
export function lineNumber(row: Row): number | undefined {
  if (row.batchSize) return undefined
  return row.lineage().reduce((line, { parent, position, batchSize }) => {
    const container = parent!.value as Container
    return batchSize ? line : line + (childTotals.get(container) ?? trampoline(totalsOf(container)))[position]!
  }, 0)
}
