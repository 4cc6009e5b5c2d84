/** What the tree and the flowchart show of each node. */
import { jsonText } from '../tree/json/writer.js'
import type { Step } from '../tree/path.js'
import { isContainer, type Value } from '../tree/value.js'
import { itemLabel, type RenderOptions } from '../printing/options.js'
import { bareText, isScalarList, summary } from '../printing/summary.js'

/** A list of scalars with more items or more text than this is summed up. */
const INLINE_ITEMS = 8
const INLINE_LENGTH = 100

/** Whether the node's children get branches of their own. The root is at depth 0. */
export function branchesOut(value: Value, depth: number, { treeDepth, treeExpandArrays }: RenderOptions): boolean {
  if (!isContainer(value) || value.size === 0 || depth >= (treeDepth || Infinity)) return false
  return depth === 0 || treeExpandArrays === true || !isScalarList(value)
}

export function branchLabel(step: Step, { arrayStyle }: RenderOptions): string {
  return typeof step === 'number' ? itemLabel(step, arrayStyle) : step || '""'
}

/** The value of a node that does not branch out. Not yet printable. */
export function leafText(value: Value, depth: number, { treeNoValues, treeDepth }: RenderOptions): string {
  if (treeNoValues) return ''
  if (!isContainer(value) || value.size === 0) return value === '' ? '""' : bareText(value)
  if (value.size > INLINE_ITEMS || !isScalarList(value) || depth >= (treeDepth || Infinity)) return summary(value)
  const inline = `[${value
    .items()
    .map((item) => (typeof item === 'string' && /^[^,\s]([^,]*[^,\s])?$/.test(item) ? item : jsonText(item)))
    .join(', ')}]`
  return inline.length > INLINE_LENGTH && value.size > 3 ? summary(value) : inline
}
