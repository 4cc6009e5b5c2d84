/** A compiled jq expression, and the pieces from which they are made. */
import { claimItem } from '../../support/memory.js'
import { checkListSize } from '../../tree/built.js'
import { unmarked, Marked, type MarkedValue } from '../../tree/marks.js'
import { identical } from '../../tree/order.js'
import type { Value } from '../../tree/value.js'
import { dump, fail, type JqError } from './errors.js'

/** The run-time bindings, innermost first: a value, a closure or a label each. The compiler knows which is where. */
export class Env {
  constructor(
    readonly outer: Env | undefined,
    readonly held: unknown,
  ) {}
}

export const EMPTY_ENV = new Env(undefined, null)

export function ancestor(env: Env, hops: number): Env {
  for (; hops > 0; hops--) env = env.outer!
  return env
}

/** The steps that `path(f)` has taken, last first, and the value at their end. */
export interface Trail {
  readonly before: Trail | undefined
  readonly step: MarkedValue
  readonly value: MarkedValue
}

/** What flows through an expression inside `path(f)`. If `value` is not the trail's, it has no path. */
export interface Located {
  readonly value: MarkedValue
  readonly trail: Trail
}

export function isOnTrail({ value, trail }: Located): boolean {
  return value === trail.value || identical(unmarked(value), unmarked(trail.value))
}

export function assertOnTrail(item: Located, attempt: () => string): void {
  if (!isOnTrail(item)) fail(`Invalid path expression ${attempt()} ${dump(item.value)}`)
}

export function follow({ trail }: Located, step: MarkedValue, value: MarkedValue): Located {
  return { value, trail: { before: trail, step, value } }
}

/** A call in tail position is returned rather than made, and the nearest other call makes it. */
export class TailCall {
  constructor(
    readonly body: Filter,
    readonly input: MarkedValue,
    readonly env: Env,
  ) {}
}

export type Emit<Item = MarkedValue> = (item: Item) => void
export type Run<Item = MarkedValue> = (item: Item, env: Env, emit: Emit<Item>) => TailCall | void
export type One = (input: MarkedValue, env: Env) => MarkedValue
export type OneOrError = (input: MarkedValue, env: Env) => MarkedValue | JqError
export type Maybe = (input: MarkedValue, env: Env) => MarkedValue | undefined

export const DELETED = Symbol('deleted')

/** What takes a value's place. Undefined says that nothing in it was named, so not even a missing key is made. */
export type Outcome = MarkedValue | typeof DELETED | undefined

export type Change = (old: MarkedValue) => Outcome

/** Applies `change` at each place in the input that a filter names. */
export type Update = (input: MarkedValue, env: Env, change: Change) => Outcome

export interface Filter {
  readonly each: Run
  readonly paths: Run<Located>
  /** The direct way, for a filter that gives exactly one result or fails. */
  readonly one: One | undefined
  /** The same for at most one result. Set whenever `one` is. */
  readonly maybe: Maybe | undefined
  /** As `one`, but it may return an error in place of throwing it, which spares `try` the cost of a throw. */
  readonly oneOrError: OneOrError | undefined
  /** The direct way to update what it names, for a filter whose paths cannot overlap. */
  readonly update: Update | undefined
  /** The result, if it is known at compile time. */
  readonly constant: Value | undefined
}

/** Every filter is made here, so that all have one shape. One with no `paths` gives values that have no path. */
export function makeFilter({
  each,
  paths,
  one,
  maybe = one,
  oneOrError = one,
  update,
  constant,
}: Partial<Filter>): Filter {
  const run: Run =
    each ??
    ((input, env, emit) => {
      const result = maybe!(input, env)
      if (result !== undefined) emit(result)
    })
  paths ??= ({ value, trail }, env, emit) => run(value, env, (result) => emit({ value: result, trail }))
  return { each: run, paths, one, maybe, oneOrError, update, constant }
}

export function constantFilter(constant: Value): Filter {
  return makeFilter({ one: () => constant, constant })
}

export const IDENTITY_FILTER = makeFilter({
  one: (input) => input,
  paths: (item, _, emit) => emit(item),
  update: (input, _, change) => change(input),
})

/** Lets control flow be written once, for plain values and for `path(f)`. */
export interface Mode<Item> {
  runner(filter: Filter): Run<Item>
  valueOf(item: Item): MarkedValue
  withValue(item: Item, value: MarkedValue): Item
}

const VALUES: Mode<MarkedValue> = {
  runner: ({ each }) => each,
  valueOf: (item) => item,
  withValue: (_, value) => value,
}
const PATHS: Mode<Located> = {
  runner: ({ paths }) => paths,
  valueOf: ({ value }) => value,
  withValue: ({ trail }, value) => ({ value, trail }),
}

export function controlFilter(build: <Item>(mode: Mode<Item>) => Run<Item>, direct: Partial<Filter> = {}): Filter {
  return makeFilter({ each: build(VALUES), paths: build(PATHS), ...direct })
}

export function isTruthy(value: MarkedValue): boolean {
  if (typeof value === 'boolean') return value
  return value instanceof Marked ? isTruthy(value.value) : value !== null
}

/** Calls `use` with each combination of the filters' results. The last filter varies fastest. */
export function eachCombination(
  filters: readonly Filter[],
  input: MarkedValue,
  env: Env,
  use: Emit<MarkedValue[]>,
): void {
  if (filters.every(({ one }) => one)) return use(filters.map(({ one }) => one!(input, env)))
  const chosen: MarkedValue[] = []
  const choose = (position: number): void => {
    if (position === filters.length) return use(chosen.slice())
    filters[position]!.each(input, env, (value) => {
      chosen[position] = value
      choose(position + 1)
    })
  }
  choose(0)
}

/** Applies a function to the input and the parameters' results, with their marks. The first parameter varies fastest. */
export function applyFilter(
  parameters: readonly Filter[],
  apply: (input: MarkedValue, ...rest: MarkedValue[]) => MarkedValue,
): Filter {
  const ones = parameters.map(({ one }) => one!)
  const [a, b] = ones as [One, One]
  if (parameters.length === 0) return makeFilter({ one: (input) => apply(input) })
  if (parameters.length <= 2 && ones.every(Boolean)) {
    if (parameters.length === 1) return makeFilter({ one: (input, env) => apply(input, a(input, env)) })
    return makeFilter({
      one(input, env) {
        const second = b(input, env)
        return apply(input, a(input, env), second)
      },
    })
  }
  const reversed = parameters.toReversed()
  return makeFilter({
    each: (input, env, emit) => eachCombination(reversed, input, env, (all) => emit(apply(input, ...all.reverse()))),
  })
}

/** Runs `body` until it calls `stop`. */
export function untilStopped(body: (stop: () => never) => void): void {
  const stop = (): never => {
    throw stop
  }
  try {
    body(stop)
  } catch (signal) {
    if (signal !== stop) throw signal
  }
}

/** The first result, with no work done for the others. */
export function firstOf(filter: Filter, input: MarkedValue, env: Env): MarkedValue | undefined {
  if (filter.maybe) return filter.maybe(input, env)
  let first: MarkedValue | undefined
  untilStopped((stop) =>
    filter.each(input, env, (result) => {
      first = result
      stop()
    }),
  )
  return first
}

/** The result of each of several filters that give exactly one. */
export function resultsOf(ones: readonly One[], input: MarkedValue, env: Env): MarkedValue[] {
  const results = new Array<MarkedValue>(ones.length)
  for (let position = 0; position < ones.length; position++) results[position] = ones[position]!(input, env)
  return results
}

export function collect(filter: Filter, input: MarkedValue, env: Env, results: MarkedValue[] = []): MarkedValue[] {
  if (filter.maybe) {
    const result = filter.maybe(input, env)
    if (result !== undefined) results.push(result)
  } else {
    filter.each(input, env, (result) => {
      checkListSize(results.push(result))
      claimItem(results.length)
    })
  }
  return results
}
