/** From an expression in either language to a `Query`. */
import { CompileError } from '../support/errors.js'
import { compileCel } from './cel/query.js'
import { ADDITIONS } from './jq/builtins/additions.js'
import { compileJq, type JqOptions } from './jq/query.js'
import type { CommentOptions } from './places/query.js'
import type { Language, Query, QueryOptions } from './query.js'

export interface CompileOptions extends QueryOptions, CommentOptions {
  readonly language?: Language
  /** The file that the expression came from, for jq's messages and modules. */
  readonly file?: JqOptions['file']
}

const STRINGS = /"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'/g
/** A bare `_`: not part of a name, nor jq's `._`, `$_` or `{_: …}`. */
const ROOT_VARIABLE = /(?<![\w.$@])(?!(?<=[{,]\s*)_\s*:)_(?!\w)/

/** CEL if it uses the root variable `_`, or compiles only as CEL; otherwise jq. */
export function compileQuery(text: string, options: CompileOptions = {}): Query {
  const compilers = { jq: compileJq, cel: compileCel }
  if (options.language) return compilers[options.language](text, options)
  const isCel = likelyLanguage(text) === 'cel' || hidesAddedBuiltin(text, options)
  const [likely, other] = isCel ? [compileCel, compileJq] : [compileJq, compileCel]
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

/** With `--arg tag=v1`, a bare `tag` is CEL's variable, and not the function that we add to jq. */
function hidesAddedBuiltin(text: string, { variables }: CompileOptions): boolean {
  const names = [...(variables?.keys() ?? [])].filter((name) => `${name}/0` in ADDITIONS)
  return names.some((name) => new RegExp(`(?<![\\w.$@])${name}(?!\\w)`).test(text.replace(STRINGS, '""')))
}
