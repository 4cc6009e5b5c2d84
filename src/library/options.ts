/** What the library's calls share. Callers without types are checked too. */
import { compileQuery, type CompileOptions } from '../query/compile.js'
import { LANGUAGES, type CustomFunction, type Language, type Query } from '../query/query.js'
import { UsageError } from '../support/errors.js'
import { fromJS } from '../tree/convert.js'

export interface EvaluateOptions {
  /** Without it, CEL if the expression uses `_`, and otherwise jq. */
  readonly lang?: Language
  /** `$name` in jq and `name` in CEL. Each is a value or plain data. */
  readonly variables?: Readonly<Record<string, unknown>>
  /** More functions for CEL. */
  readonly functions?: readonly CustomFunction[]
}

export function checkChoice(name: string, given: string | undefined, choices: readonly string[]): void {
  if (given !== undefined && !choices.includes(given))
    throw new UsageError(`${name} is ${JSON.stringify(given)}, but must be one of ${choices.join(', ')}`)
}

export function compileOptionsOf({ lang, variables = {}, functions }: EvaluateOptions): CompileOptions {
  checkChoice('lang', lang, LANGUAGES)
  const values = new Map(Object.entries(variables).map(([name, data]) => [name, fromJS(data)]))
  return { language: lang, variables: values, functions }
}

export function queryOf(expression: string, options: EvaluateOptions): Query {
  return compileQuery(expression, compileOptionsOf(options))
}
