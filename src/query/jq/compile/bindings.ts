/** Variables, `as`, `reduce`, `foreach`, `label` and `break`. */
import { nearest } from '../../../support/nearest.js'
import { dictOf, KeyList } from '../../../tree/built.js'
import type { MarkedValue } from '../../../tree/marks.js'
import type { Dict } from '../../../tree/value.js'
import { compileError, JqError } from '../errors.js'
import { ancestor, constantFilter, controlFilter, Env, makeFilter } from '../filter.js'
import type { Filter, Maybe, Mode, Run } from '../filter.js'
import type { NodeOf } from '../parse/syntax.js'
import { compilePatterns } from './patterns.js'
import type { Scope } from './scope.js'

export function compileVariable({ name, at }: NodeOf<'variable'>, scope: Scope): Filter {
  const meaning = scope.find(`$${name}`)
  if (meaning?.kind === 'constant') return constantFilter(meaning.value)
  if (meaning?.kind === 'function') return meaning.call([], scope, false)
  if (!meaning) {
    const near = nearest(
      `$${name}`,
      scope.names().filter((known) => known.startsWith('$')),
    )
    const hint = near ? `did you mean ${near}?` : `define it with --arg, or read the environment with $ENV.${name}`
    throw compileError(scope.source, at, `$${name} is not defined`, hint)
  }
  const hops = scope.depth - meaning.depth
  return makeFilter({
    one: hops === 0 ? (_, env) => env.held as MarkedValue : (_, env) => ancestor(env, hops).held as MarkedValue,
  })
}

export function compileBind(node: NodeOf<'bind'>, scope: Scope, isTail: boolean): Filter {
  const source = scope.compile(node.source)
  const matcher = compilePatterns(node.patterns, scope)
  const { one: valueOf } = source
  const { one: match } = matcher
  const bind = valueOf && match && ((input: MarkedValue, env: Env) => match(valueOf(input, env), env))
  const body = matcher.scope.compile(node.body, isTail && bind !== undefined)
  const direct = <Direct extends Maybe>(run: Direct | undefined): Direct | undefined =>
    bind && run && (((input, env) => run(input, bind(input, env))) as Direct)
  return controlFilter(
    (mode) => {
      const run = mode.runner(body)
      if (bind) return (item, env, emit) => run(item, bind(mode.valueOf(item), env), emit)
      return (item, env, emit) =>
        source.each(mode.valueOf(item), env, (value) => matcher.each(value, env, (bound) => run(item, bound, emit)))
    },
    { one: direct(body.one), maybe: direct(body.maybe) },
  )
}

export function compileFold(node: NodeOf<'reduce' | 'foreach'>, scope: Scope): Filter {
  const source = scope.compile(node.source)
  const start = scope.compile(node.start)
  const matcher = compilePatterns(node.patterns, scope)
  const update = matcher.scope.compile(node.update)
  const extract = node.kind === 'foreach' ? matcher.scope.compile(node.extract) : undefined
  const build =
    <Item>(mode: Mode<Item>): Run<Item> =>
    (item, env, emit) =>
      mode.runner(start)(item, env, (state) => {
        const step = (bound: Env): void => {
          const before = state
          state = mode.withValue(before, null)
          mode.runner(update)(before, bound, (after) => {
            state = after
            if (extract) mode.runner(extract)(after, bound, emit)
          })
        }
        source.each(mode.valueOf(item), env, (value) => matcher.each(value, env, step))
        if (!extract) emit(state)
      })
  const { one: initial } = start
  if (extract || !initial) return controlFilter(build)
  const { each, paths } = controlFilter(build)
  const { one: match } = matcher
  const { maybe: next } = update
  return makeFilter({
    paths,
    one(input, env) {
      let state: MarkedValue = null
      if (!match || !next) each(input, env, (result) => (state = result))
      else {
        state = initial(input, env)
        source.each(input, env, (value) => (state = next(state, match(value, env)) ?? null))
      }
      return state
    },
  })
}

const SIGNAL_KEYS = new KeyList(['__jq'])

/** As in jq, `break` raises an error that its label knows, so a `try` between the two catches it. */
export function compileLabel({ name, body }: NodeOf<'label'>, scope: Scope): Filter {
  const filter = scope.withSlot(`*${name}`).compile(body)
  let entered = 0
  return controlFilter((mode) => (item, env, emit) => {
    const signal = dictOf(SIGNAL_KEYS, [entered++])
    try {
      mode.runner(filter)(item, new Env(env, signal), emit)
    } catch (error) {
      if (!(error instanceof JqError && error.value === signal)) throw error
    }
  })
}

export function compileBreak({ name, at }: NodeOf<'break'>, scope: Scope): Filter {
  const label = scope.find(`*${name}`)
  if (label?.kind !== 'slot') throw compileError(scope.source, at, `$*label-${name} is not defined`)
  const hops = scope.depth - label.depth
  const raise = (_: MarkedValue, env: Env): never => {
    throw new JqError(ancestor(env, hops).held as Dict)
  }
  return makeFilter({ one: raise, each: raise })
}
