/** From an expression in either language to a `Query`. */
import { CompileError } from '../support/errors.js'
import { compileCel } from './cel/query.js'
import { compileJq } from './jq/query.js'
import type { Language, Query, QueryOptions } from './query.js'

export interface CompileOptions extends QueryOptions {
  readonly language?: Language
}

const STRINGS = /"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'/g
/** A bare `_`: not part of a name, nor jq's `._`, `$_` or `{_: …}`. */
const ROOT_VARIABLE = /(?<![\w.$@])(?!(?<=[{,]\s*)_\s*:)_(?!\w)/

/** CEL if it uses the root variable `_`, or compiles only as CEL; otherwise jq. */
export function compileQuery(text: string, options: CompileOptions = {}): Query {
  const compilers = { jq: compileJq, cel: compileCel }
  if (options.language) return compilers[options.language](text, options)
  const [likely, other] = likelyLanguage(text) === 'cel' ? [compileCel, compileJq] : [compileJq, compileCel]
  try {
    return likely(text, options)
  } catch (error) {
    if (!(error instanceof CompileError)) throw error
    try {
      return other(text, options)
    } catch (otherError) {
      throw otherError instanceof CompileError ? error : otherError
    }
  }
}

/** The guess that needs no parser, and so works on a half-typed expression. */
export function likelyLanguage(text: string): Language {
  return ROOT_VARIABLE.test(text.replace(STRINGS, '""')) ? 'cel' : 'jq'
}
