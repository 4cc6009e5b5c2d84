/** A schema's regular expressions, and stopping one that runs away. */
import { errorCode, reasonOf } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'
import { quoted } from '../../support/words.js'
import type { DataObject } from './data.js'
import { resourceOf, SchemaError } from './documents.js'

const vm = lazyModule<typeof import('node:vm')>('node:vm')

const LIMIT_MS = 1000

/** A match that can take no more steps than this needs no watch. */
const FEW_STEPS = 1e7
const MOST_REMEMBERED = 500
const LONGEST_REMEMBERED = 200

/** Thrown by a match that might run away, in work that is not being watched. */
const NEEDS_WATCH = Symbol('needs a watch')

interface Match {
  readonly pattern: WatchedPattern
  readonly text: string
}

/** Whether the work is being watched, whether it has needed that, and the match that is under way. */
const watch = {
  isOn: false,
  wasNeeded: false,
  current: undefined as Match | undefined,
}

class WatchedPattern {
  private readonly longestSafe: number
  private readonly answers = new Map<string, boolean>()

  constructor(
    readonly expression: RegExp,
    readonly schemaName: string,
  ) {
    this.longestSafe = longestSafeText(expression.source)
  }

  test(text: string): boolean {
    if (text.length <= this.longestSafe) return this.expression.test(text)
    let isMatch = this.answers.get(text)
    if (isMatch !== undefined) return isMatch
    if (!watch.isOn) throw NEEDS_WATCH
    watch.wasNeeded = true
    watch.current = { pattern: this, text }
    isMatch = this.expression.test(text)
    watch.current = undefined
    if (text.length <= LONGEST_REMEMBERED && this.answers.size < MOST_REMEMBERED) this.answers.set(text, isMatch)
    return isMatch
  }
}

/**
 * The length up to which no text can make a pattern take many steps. Each repetition may end anywhere in the text, and
 * each `?` or `|` doubles the ways to try. A repeated group has no such bound.
 */
export function longestSafeText(source: string): number {
  const bare = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]/gs, '.').replaceAll('(?', '(')
  if (/\)[*+{]/.test(bare) || /\\[1-9k]/.test(source)) return -1
  const count = (marks: RegExp): number => bare.match(marks)?.length ?? 0
  return Math.floor((FEW_STEPS / source.length / 2 ** count(/[?|]/g)) ** (1 / (count(/[*+{]/g) + 1))) - 1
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
  watch.isOn = true
  try {
    return caller.script.runInContext(caller.context, { timeout }) as Result
  } catch (error) {
    const code = errorCode(error) ?? (error as { code?: unknown } | null)?.code
    if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return TIMED_OUT
    throw error
  } finally {
    caller.context.work = undefined
    watch.isOn = false
  }
}

/**
 * Runs work that matches patterns. Work that outlasts its time is interrupted. If the match that was under way is too
 * slow on its own, that is an error; otherwise the work starts again with more time, so it must be safe to repeat.
 */
export function watchingPatterns<Result>(work: () => Result, expectedMs: () => number): Result {
  // A watch starts a thread, which costs more than judging a small file does. Work is likely to be like the work before it.
  try {
    if (!watch.wasNeeded) return work()
  } catch (error) {
    if (error !== NEEDS_WATCH) throw error
  }
  watch.wasNeeded = false
  for (let limit = LIMIT_MS + expectedMs(); ; limit *= 8) {
    watch.current = undefined
    const result = within(Math.min(Math.ceil(limit), 2 ** 31), work)
    if (result !== TIMED_OUT) return result
    const suspect = watch.current as Match | undefined
    if (!suspect || within(LIMIT_MS, () => suspect.pattern.test(suspect.text)) !== TIMED_OUT) continue
    const { schemaName, expression } = suspect.pattern
    throw new SchemaError(
      `${schemaName}: the pattern ${quoted(expression.source)} takes too long on ${quoted(suspect.text)}, and was stopped`,
    )
  }
}
