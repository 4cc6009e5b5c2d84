/** Destructuring: `as $x`, `as [$a, {b: $c}]`, and alternatives joined by `?//`. */
import type { MarkedValue } from '../../../tree/marks.js'
import { index } from '../values/access.js'
import { caughtValue, compileError, describe } from '../errors.js'
import { ancestor, Env, type Emit, type TailCall } from '../filter.js'
import type { Pattern } from '../parse/syntax.js'
import type { Scope } from './scope.js'

export interface Matcher {
  /** The scope with the pattern's variables. */
  readonly scope: Scope
  /** Calls `use` for each way to bind the value. */
  readonly each: (value: MarkedValue, env: Env, use: (bound: Env) => TailCall | void) => void
  /** The direct way, if there is just one binding. */
  readonly one?: (value: MarkedValue, env: Env) => Env
}

export function compilePatterns(patterns: readonly Pattern[], scope: Scope): Matcher {
  const matchers = patterns.map((pattern) => compilePattern(pattern, scope))
  if (matchers.length === 1) return matchers[0]!
  const names = [...new Set(matchers.flatMap((matcher) => namesAddedBy(matcher, scope)))]
  // Every alternative binds every name, to null if it does not mention it.
  const widened = matchers.map((matcher): Matcher['each'] => {
    const hops = names.map((name) => namesAddedBy(matcher, scope).indexOf(name))
    return (value, env, use) =>
      matcher.each(value, env, (own) =>
        use(hops.reduce((all, hop) => new Env(all, hop < 0 ? null : ancestor(own, hop).held), env)),
      )
  })
  const last = widened.pop()!
  return {
    scope: names.reduce((inner, name) => inner.withSlot(name), scope),
    each(value, env, use) {
      for (const each of widened) {
        try {
          return each(value, env, use)
        } catch (error) {
          caughtValue(error)
        }
      }
      last(value, env, use)
    },
  }
}

function namesAddedBy(matcher: Matcher, outer: Scope): string[] {
  return matcher.scope.names().slice(0, matcher.scope.depth - outer.depth)
}

/** A name that a pattern repeats keeps its first value. */
function compilePattern(pattern: Pattern, scope: Scope, taken = new Set<string>()): Matcher {
  if (pattern.kind === 'variable') {
    if (taken.has(pattern.name)) return directMatcher(scope, (_, env) => env)
    taken.add(pattern.name)
    return directMatcher(scope.withSlot(`$${pattern.name}`), (value, env) => new Env(env, value))
  }
  const parts = pattern.parts.map((part, position) => {
    const key = scope.compile(part.key)
    const { constant } = key
    if (constant !== undefined && typeof constant !== 'string' && constant !== pattern.parts.length - 1 - position) {
      throw compileError(scope.source, part.at, `Cannot use ${describe(constant)} as object key`)
    }
    const inner = compilePattern(part.pattern, scope, taken)
    scope = inner.scope
    return { key, inner }
  })
  if (parts.every(({ key, inner }) => key.one && inner.one)) {
    return directMatcher(scope, (value, env) =>
      parts.reduce((bound, { key, inner }) => inner.one!(index(value, key.one!(value, bound)), bound), env),
    )
  }
  const match = (position: number, value: MarkedValue, env: Env, use: Emit<Env>): void => {
    const part = parts[position]
    if (!part) return use(env)
    part.key.each(value, env, (key) =>
      part.inner.each(index(value, key), env, (bound) => match(position + 1, value, bound, use)),
    )
  }
  return { scope, each: (value, env, use) => match(0, value, env, use) }
}

function directMatcher(scope: Scope, one: NonNullable<Matcher['one']>): Matcher {
  return { scope, one, each: (value, env, use) => use(one(value, env)) }
}
