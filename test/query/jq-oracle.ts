/** One program's outcome here and in real jq, in a form that can be compared. */
import { loadJq } from 'jq-wasm'
import { toJson } from '../../src/query/jq/builtins/strings.js'
import { compileJq } from '../../src/query/jq/query.js'
import { CompileError, RunError } from '../../src/support/errors.js'
import type { Value } from '../../src/tree/value.js'

export const realJq = await loadJq()

const NOT_COMPILED = 'does not compile'

/** An error becomes the last result, so its text is compared too. */
function guarded(program: string): string {
  return `try (${program}) catch {failed: .}`
}

/** jq negates a computed zero to -0 and a literal one to 0. We cannot tell the two apart. */
function unsignedZeros(text: string): string {
  return text.replace(/-0(?![.\d])/g, '0')
}

export function realOutcome(program: string, input: string): string {
  const { stdout, exitCode } = realJq.raw(input, guarded(program), ['-c'])
  return exitCode === 3 ? NOT_COMPILED : unsignedZeros(stdout)
}

export function ownOutcome(program: string, input: Value): string {
  const lines: string[] = []
  try {
    compileJq(guarded(program)).run(input, (result) => lines.push(toJson(result)))
  } catch (error) {
    if (error instanceof CompileError) return NOT_COMPILED
    if (!(error instanceof RunError)) throw error
  }
  return unsignedZeros(lines.join('\n'))
}
