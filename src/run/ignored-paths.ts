/** `diff --ignore`: paths that are taken out of both sides before they are compared. */
import { UsageError } from '../support/errors.js'
import { dictOf, keyListOf, listOf } from '../tree/built.js'
import type { MarkedValue } from '../tree/marks.js'
import { parsePath } from '../tree/path-parser.js'
import type { Step } from '../tree/path.js'
import { Dict, isContainer, List, type Container } from '../tree/value.js'

/** `null` stands for any item, or any entry. */
export type PathPattern = readonly (Step | null)[]

/** Quoted keys are matched too, so that the brackets inside one are not taken for a step. */
const QUOTED_OR_ANY = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(\.?\[\s*\*?\s*\])/g

/** A path in any spelling, in which `[]` or `[*]` may stand for a step. */
export function parsePathPattern(text: string): PathPattern {
  const steps: (Step | null)[] = []
  let start = 0
  for (const { 1: any, index } of text.matchAll(QUOTED_OR_ANY)) {
    if (any === undefined) continue
    steps.push(...parsePath(text.slice(start, index)), null)
    start = index + any.length
  }
  steps.push(...parsePath(text.slice(start)))
  if (steps.length === 0) throw new UsageError('to ignore the root would leave nothing to compare')
  return steps
}

/** In a list of documents or rows, a path that starts with a key is one of each item. */
export function withoutPaths(root: MarkedValue, patterns: readonly PathPattern[]): MarkedValue {
  return patterns.reduce((value, pattern) => {
    const isOfItems = value instanceof List && pattern[0] !== null && !isPosition(pattern[0]!)
    return without(value, isOfItems ? [null, ...pattern] : pattern)
  }, root)
}

function without(value: MarkedValue, [step, ...rest]: PathPattern): MarkedValue {
  if (!isContainer(value)) return value
  const only = step === null ? undefined : positionOf(value, step!)
  if (only !== undefined && (only < 0 || only >= value.size)) return value
  const isMatched = (position: number): boolean => only === undefined || position === only
  const children = value instanceof List ? value.markedItems() : value.markedValues()
  if (rest.length > 0) {
    const pruned = children.map((child, position) => (isMatched(position) ? without(child, rest) : child))
    if (pruned.every((child, position) => child === children[position])) return value
    return value instanceof List ? listOf(pruned, value) : dictOf(keyListOf(value), pruned, value)
  }
  const isKept = (_: unknown, position: number): boolean => !isMatched(position)
  if (value instanceof Dict)
    return dictOf(keyListOf(value).with(value.keys().filter(isKept)), children.filter(isKept), value)
  // An item that others follow leaves a null, so that those keep their paths.
  const isLast = only === undefined || only === value.size - 1
  return listOf(isLast ? children.filter(isKept) : children.with(only, null), value)
}

function isPosition(step: Step): boolean {
  return /^-?\d+$/.test(String(step))
}

/** Out of range if there is no such child. */
function positionOf(container: Container, step: Step): number {
  if (container instanceof Dict) return container.positionOf(String(step))
  if (!isPosition(step)) return -1
  return Number(step) < 0 ? container.size + Number(step) : Number(step)
}
