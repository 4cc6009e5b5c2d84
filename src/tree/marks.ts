/** What a file said of a value beyond the value itself, such as a YAML tag or the zero of `0644`. */
import type { Scalar, Value } from './value.js'

export interface Marks {
  /** A YAML tag, as written. Null says that the value had none, in a file where others have one. */
  readonly tag?: string | null
}

/**
 * A scalar with its marks. Containers give one only through their `marked…` methods, so code that does not pass values
 * along never meets it.
 */
export class Marked {
  constructor(
    readonly value: Scalar,
    readonly marks: Marks,
  ) {}
}

export type MarkedValue = Value | Marked

export function unmarked(value: MarkedValue): Value {
  return value instanceof Marked ? value.value : value
}

export function marksOf(value: MarkedValue | undefined): Marks | undefined {
  return typeof value === 'object' && value !== null && 'marks' in value ? value.marks : undefined
}

export function tagOf(value: MarkedValue | undefined): string | undefined {
  return marksOf(value)?.tag ?? undefined
}
