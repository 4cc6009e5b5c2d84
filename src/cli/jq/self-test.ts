/** `--run-tests`: blocks of a program, an input and the expected results, or `%%FAIL` and a program that must not compile. */
import { parseValuesAsJq } from '../../query/jq/values/json-parser.js'
import { compileJq, type JqOptions } from '../../query/jq/query.js'
import { CompileError, RunError } from '../../support/errors.js'
import type { Sink } from '../../support/sink.js'
import { equal } from '../../tree/order.js'
import type { Value } from '../../tree/value.js'

export function runTests(text: string, options: JqOptions, out: Sink): number {
  const cases = text
    .replace(/^[ \t]*#.*/gm, '')
    .split(/\n\s*\n/)
    .map((block) => block.trim().split('\n'))
    .filter(([first]) => first !== '')
  const failed = cases.filter((lines) => !passes(lines, options))
  for (const [first, second] of failed) out.write(`*** Failed: ${first!.startsWith('%%FAIL') ? second : first}\n`)
  out.write(`${cases.length - failed.length} of ${cases.length} tests passed\n`)
  return failed.length > 0 ? 1 : 0
}

function passes([first = '', second = '', ...expected]: readonly string[], options: JqOptions): boolean {
  const mustFail = first.startsWith('%%FAIL')
  const valuesOf = (json: string): Value[] => parseValuesAsJq(json.replace(/^\ufeff/, '')).values
  const results: Value[] = []
  try {
    const query = compileJq(mustFail ? second : first, options)
    if (mustFail) return false
    query.run(valuesOf(second)[0] ?? null, (result) => results.push(result))
  } catch (error) {
    if (error instanceof CompileError) return mustFail
    if (!(error instanceof RunError)) throw error
  }
  const wanted = valuesOf(expected.join('\n'))
  return wanted.length === results.length && wanted.every((value, at) => equal(value, results[at]!))
}
