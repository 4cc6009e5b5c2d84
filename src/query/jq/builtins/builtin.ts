import { unmarked, allUnmarked, type MarkedValue } from '../../../tree/marks.js'
import type { Value } from '../../../tree/value.js'
import type { QueryHost } from '../../query.js'
import { applyFilter, makeFilter, type Filter } from '../filter.js'

/** What a builtin may know of the program that it is part of. */
export interface Runtime {
  /** Of the run that is under way. */
  host: QueryHost
  /** Set while compiling. */
  readsInputs: boolean
  readsPlaces?: boolean
  readonly searchPaths: readonly string[]
  readonly programFolder: string
  builtinNames(): readonly string[]
  describeModule(name: string): Value
}

/** Makes the filter for one call from those of its parameters. */
export type Builtin = (parameters: readonly Filter[], runtime: Runtime) => Filter

/** By `name/arity`. A string is a definition in jq itself: `def name(…): …;`. */
export type Builtins = Readonly<Record<string, Builtin | string>>

/** A builtin that is a plain function of its input and its parameters' values. It is given them without their marks. */
export function pure(apply: (input: Value, ...parameters: Value[]) => MarkedValue): Builtin {
  return (parameters) => {
    if (parameters.length === 0) return makeFilter({ one: (input) => apply(unmarked(input)) })
    if (parameters.length === 1) return applyFilter(parameters, (input, only) => apply(unmarked(input), unmarked(only)))
    return applyFilter(parameters, (input, ...rest) => apply(unmarked(input), ...allUnmarked(rest)))
  }
}

/** As `pure`, for a builtin that passes its input or a parameter along, or reads its marks. */
export function withMarks(apply: (input: MarkedValue, ...parameters: MarkedValue[]) => MarkedValue): Builtin {
  return (parameters) => applyFilter(parameters, apply)
}

/** A builtin whose parameters are all filters. There are as many as its name says. */
export function higherOrder(make: (...parameters: Filter[]) => Filter): Builtin {
  return (parameters) => make(...parameters)
}
