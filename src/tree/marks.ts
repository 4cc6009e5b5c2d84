/** What a file said of a value beyond the value itself, such as a YAML tag or the zero of `0644`. */
import type { Value, MarkedValue } from './value.js'
import { type Scalar, Marked, seenMarks, type Comments, type MarkedKey, type Marks } from './scalar.js'

/** Comments that came with a value from another file. Nobody asked for them, so a place that can hold none goes without. */
export interface BroughtComments extends Comments {
  readonly isBrought: true
}

/** For a value that needs a box though no format says anything of it. */
export const NO_MARKS: Marks = { syntax: 'text' }

export { Marked, seenMarks, type Comments, type MarkedKey, type MarkedValue, type Marks }

export function unmarked(value: MarkedKey): string
export function unmarked(value: MarkedValue): Value
export function unmarked<Other>(value: Other | Marked): Other | Scalar
export function unmarked(value: unknown): unknown {
  return value instanceof Marked ? value.value : value
}

export function hasMarked(values: readonly MarkedValue[]): boolean {
  return seenMarks.any && values.some((value) => value instanceof Marked)
}

/** The same array if it has no marks. */
export function allUnmarked(values: readonly MarkedValue[]): readonly Value[] {
  return hasMarked(values) ? values.map((value) => unmarked(value)) : (values as readonly Value[])
}

export function marksOf(value: MarkedValue | undefined): Marks | undefined {
  return typeof value === 'object' && value !== null && 'marks' in value ? value.marks : undefined
}

export function tagOf(value: MarkedValue | undefined): string | undefined {
  return marksOf(value)?.tag ?? undefined
}

/** The text of a number whose spelling is a part of its meaning, such as YAML's `0644`. */
export function significantSpelling(value: MarkedValue | undefined): string | undefined {
  const marks = marksOf(value)
  return marks?.significance !== undefined && !marks.tag ? marks.text : undefined
}

/** Whether both would be written with the same tag and spelling. This does not look inside containers. */
export function haveSameMarks(a: MarkedValue, b: MarkedValue): boolean {
  const [first, second] = [marksOf(a), marksOf(b)]
  return first?.tag === second?.tag && first?.style === second?.style && first?.text === second?.text
}
