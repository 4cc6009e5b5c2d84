import { compileQuery, type CompileOptions } from '../../src/query/compile.js'
import { Halt } from '../../src/query/query.js'
import { tryParseJson } from '../../src/tree/json/scanner.js'
import { jsonText } from '../../src/tree/json/writer.js'
import type { Value } from '../../src/tree/value.js'

/** A lazy view on this text. */
export function json(text: string): Value {
  const value = tryParseJson(text)
  if (value === undefined) throw new Error(`not JSON: ${text}`)
  return value
}

/** The results as compact JSON, separated by spaces. */
export function results(expression: string, input = 'null', options: CompileOptions = {}): string {
  const texts: string[] = []
  try {
    compileQuery(expression, options).run(json(input), (result) => texts.push(jsonText(result)))
  } catch (error) {
    if (!(error instanceof Halt)) throw error
  }
  return texts.join(' ')
}
