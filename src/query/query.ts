/** What the two languages have in common. */
import { RunError } from '../support/errors.js'
import type { JsonStyle } from '../tree/json/writer.js'
import type { MarkedValue } from '../tree/marks.js'
import type { Kind, Value } from '../tree/value.js'
import type { PlainProgram } from './columnar/shapes.js'

export const LANGUAGES = ['jq', 'cel'] as const
export type Language = (typeof LANGUAGES)[number]

/** A function that a library user adds to CEL. */
export interface CustomFunction {
  /** In CEL's notation: `shout(string): string`, or `string.shout(): string` for a method. */
  readonly signature: string
  readonly handler: (...parameters: never[]) => unknown
  /** A line that completion shows. */
  readonly hint?: string
}

export interface QueryOptions {
  /** `$name` in jq, `name` in CEL. */
  readonly variables?: ReadonlyMap<string, MarkedValue>
  readonly functions?: readonly CustomFunction[]
  /**
   * Makes the query a predicate, and is told the two values of each comparison. In a jq predicate `null` is neither below
   * nor above anything, so `.age < 9` is false without an age.
   */
  readonly onComparison?: (a: unknown, b: unknown) => void
  /** Give results of which `nodeOf` can tell the path and the place. */
  readonly givesPlacedResults?: boolean
}

/** What a running jq program may ask of its surroundings. */
export interface QueryHost {
  /** The next document, for `input` and `inputs`; undefined at the end. */
  nextInput?(): Value | undefined
  inputName?(): string | undefined
  inputLine?(): number
  /** The text of `debug` and `stderr`, with its own line breaks. */
  writeDiagnostic?(text: string): void
  /** How `debug` writes its value, if not as plain compact JSON. */
  readonly debugStyle?: JsonStyle
}

/** Takes a result, and the same with its marks, which differs only for a scalar. */
export type EmitResult = (result: Value, marked: MarkedValue) => void

export interface Query {
  readonly language: Language
  /** Whether the expression, by its form alone, can give several results for one input. */
  readonly canGiveMany: boolean
  /** Whether, by its form alone, it gives its input back with changes. */
  readonly isUpdate?: boolean
  /** Whether it calls `input` or `inputs`. */
  readonly readsInputs: boolean
  /** Whether it asks where a value is written, or for its comments. */
  readonly readsPlaces?: boolean
  /** Its syntax, if it is jq in which each name means what it usually does. */
  readonly program?: PlainProgram
  /**
   * Calls `emit` with each result. A failure throws a `RunError`. Whatever `emit` throws passes through untouched, and
   * no `try` in the expression sees it: that is how a caller stops early.
   */
  run(input: MarkedValue, emit: EmitResult, host?: QueryHost): void
}

/** The program may succeed on a thread with a larger stack. */
export class OutOfStackError extends RunError {}

/** Thrown by jq's `halt` and `halt_error`: the program ends with `status`, after writing `text` to stderr. */
export class Halt extends Error {
  constructor(
    readonly status: number,
    readonly text: string,
  ) {
    super(text)
  }
}

/** A row of a language's table of functions, which completion, hints and the manual read. */
export interface FunctionDoc {
  readonly name: string
  /** `map(f)`, `string.replace(old, new)`. */
  readonly signature: string
  readonly description: string
  /** The kinds of input (jq) or receiver (CEL) that it suits. Missing if it suits any, or is no CEL method. */
  readonly suits?: readonly Kind[]
  /** An expression that needs no input, and its results as compact JSON, separated by spaces. */
  readonly example: readonly [expression: string, results: string]
}

/** A query as it was typed. */
export interface Expression {
  readonly text: string
  readonly language: Language
}
