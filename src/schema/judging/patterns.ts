/** A schema's regular expressions, and stopping one that runs away. */
import { errorCode, reasonOf } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'
import { quoted } from '../../support/words.js'
import type { DataObject } from './data.js'
import { resourceOf, SchemaError } from './documents.js'

const vm = lazyModule<typeof import('node:vm')>('node:vm')

const LIMIT_MS = 1000

/** The match that is under way. */
let current: { pattern: WatchedPattern; text: string } | undefined

class WatchedPattern {
  constructor(
    readonly expression: RegExp,
    readonly schemaName: string,
  ) {}

  test(text: string): boolean {
    current = { pattern: this, text }
    const isMatch = this.expression.test(text)
    current = undefined
    return isMatch
  }
}

/** Many schemas have patterns such as `[\w\_]`, which are valid only without the Unicode flag. */
export function flagsFor(source: string): string {
  try {
    return new RegExp(source, 'u').flags
  } catch {
    return ''
  }
}

const compiled = new WeakMap<DataObject, Map<string, WatchedPattern>>()

export function patternOf(source: string, schema: DataObject): Pick<RegExp, 'test'> {
  const patterns = compiled.get(schema) ?? compiled.set(schema, new Map()).get(schema)!
  if (patterns.has(source)) return patterns.get(source)!
  const { name } = resourceOf(schema).document
  try {
    return patterns.set(source, new WatchedPattern(new RegExp(source, flagsFor(source)), name)).get(source)!
  } catch (error) {
    throw new SchemaError(`${name}: the pattern ${quoted(source)} is not valid: ${reasonOf(error).split(': ').at(-1)}`)
  }
}

const TIMED_OUT = Symbol('timed out')
let caller: { script: import('node:vm').Script; context: { work?: () => unknown } } | undefined

/** Only a script's time limit can interrupt a regular expression. */
function within<Result>(timeout: number, work: () => Result): Result | typeof TIMED_OUT {
  caller ??= { script: new (vm().Script)('work()'), context: vm().createContext({}) }
  caller.context.work = work
  try {
    return caller.script.runInContext(caller.context, { timeout }) as Result
  } catch (error) {
    const code = errorCode(error) ?? (error as { code?: unknown } | null)?.code
    if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return TIMED_OUT
    throw error
  } finally {
    caller.context.work = undefined
  }
}

/**
 * Runs work that matches patterns. Work that outlasts its time is interrupted. If the match that was under way is too
 * slow on its own, that is an error; otherwise the work starts again with more time, so it must be safe to repeat.
 */
export function watchingPatterns<Result>(work: () => Result, expectedMs = 0): Result {
  for (let limit = LIMIT_MS + expectedMs; ; limit *= 8) {
    current = undefined
    const result = within(Math.min(Math.ceil(limit), 2 ** 31), work)
    if (result !== TIMED_OUT) return result
    const suspect = current as { pattern: WatchedPattern; text: string } | undefined
    if (!suspect || within(LIMIT_MS, () => suspect.pattern.test(suspect.text)) !== TIMED_OUT) continue
    const { schemaName, expression } = suspect.pattern
    throw new SchemaError(
      `${schemaName}: the pattern ${quoted(expression.source)} takes too long on ${quoted(suspect.text)}, and was stopped`,
    )
  }
}
