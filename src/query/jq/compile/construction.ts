/** `[…]`, `{…}` and `"…\(…)"`. */
import { DictBuilder, dictOf, EMPTY_LIST, KeyList, listOf, trimmed } from '../../../tree/built.js'
import { unmarked, type MarkedValue, type MarkedKey } from '../../../tree/marks.js'
import type { Dict } from '../../../tree/value.js'
import { index } from '../values/access.js'
import { applyFormat } from '../builtins/formats.js'
import { compileError, describe, fail } from '../errors.js'
import { collect, constantFilter, eachCombination, EMPTY_ENV, makeFilter, resultsOf, type Filter } from '../filter.js'
import type { Node, NodeOf } from '../parse/syntax.js'
import type { Scope } from './scope.js'

export function compileArray({ body }: NodeOf<'array'>, scope: Scope): Filter {
  if (!body) return constantFilter(EMPTY_LIST)
  const parts = (body.kind === 'comma' ? body.parts : [body]).map((part) => scope.compile(part))
  if (parts.every(isConstant)) return constantFilter(listOf(parts.map(({ constant }) => constant!)))
  const ones = parts.map(({ one }) => one!)
  if (ones.every(Boolean)) return makeFilter({ one: (input, env) => listOf(resultsOf(ones, input, env)) })
  return makeFilter({
    one(input, env) {
      const items: MarkedValue[] = []
      for (const part of parts) collect(part, input, env, items)
      return listOf(trimmed(items))
    },
  })
}

function isConstant(filter: Filter): boolean {
  return filter.constant !== undefined
}

function badKey(key: MarkedValue): string {
  return `Cannot use ${describe(key)} as object key`
}

export function asKey(key: MarkedValue): MarkedKey {
  return typeof unmarked(key) === 'string' ? (key as MarkedKey) : fail(badKey(key))
}

function compileKey(node: Node, at: number, scope: Scope): Filter {
  const key = scope.compile(node)
  if (key.constant === undefined || typeof key.constant === 'string') return key
  throw compileError(scope.source, at, badKey(key.constant))
}

export function compileObject({ entries }: NodeOf<'object'>, scope: Scope): Filter {
  const keys = entries.map(({ key, at }) => compileKey(key, at, scope))
  // `{a}` has no value of its own: each key looks its value up. The key's filter must not run twice.
  const values = entries.map(({ value }) => (value ? scope.compile(value) : constantFilter(null)))
  const parts = keys.flatMap((key, position) => [key, values[position]!])
  const build = (input: MarkedValue, chosen: readonly MarkedValue[]): Dict => {
    const only = chosen[0]
    // `{(key): value}` is how a program gathers entries to add up, and one key cannot be repeated.
    if (entries.length === 1 && typeof only === 'string' && entries[0]!.value)
      return dictOf(new KeyList([only]), [chosen[1]!])
    const builder = new DictBuilder()
    entries.forEach(({ value }, position) => {
      const key = chosen[2 * position]!
      builder.set(asKey(key), value ? chosen[2 * position + 1]! : index(input, key))
    })
    return builder.build()
  }
  if (!parts.every(({ one }) => one)) {
    return makeFilter({
      each: (input, env, emit) => eachCombination(parts, input, env, (all) => emit(build(input, all))),
    })
  }
  const names = keys.map(({ constant }) => constant as string)
  if (!keys.every(isConstant) || new Set(names).size < names.length) {
    const ones = parts.map(({ one }) => one!)
    return makeFilter({ one: (input, env) => build(input, resultsOf(ones, input, env)) })
  }
  const keyList = new KeyList(names)
  const fields = entries.map(({ value }, at) =>
    value ? values[at]!.one! : (input: MarkedValue) => index(input, names[at]!),
  )
  const filter = makeFilter({ one: (input, env) => dictOf(keyList, resultsOf(fields, input, env)) })
  const isKnown = entries.every(({ value }) => value) && values.every(isConstant)
  return isKnown ? constantFilter(unmarked(filter.one!(null, EMPTY_ENV))) : filter
}

/** The last part varies slowest, as the right side of `+` does. */
export function compileString({ parts, format }: NodeOf<'string'>, scope: Scope): Filter {
  const written = parts.filter((part) => part !== '').reverse()
  const pieces = written.map((part): Filter => {
    if (typeof part === 'string') return constantFilter(part)
    const { one, each } = scope.compile(part)
    if (one) return makeFilter({ one: (input, env) => applyFormat(format, unmarked(one(input, env))) })
    return makeFilter({
      each: (input, env, emit) => each(input, env, (value) => emit(applyFormat(format, unmarked(value)))),
    })
  })
  if (pieces.every(({ one }) => one)) {
    return makeFilter({
      one: (input, env) => pieces.reduce((text, { one }) => (one!(input, env) as string) + text, ''),
    })
  }
  return makeFilter({
    each: (input, env, emit) =>
      eachCombination(pieces, input, env, (texts) => emit((texts as string[]).reverse().join(''))),
  })
}
