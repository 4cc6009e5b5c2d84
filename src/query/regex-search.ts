import type { RE2JS } from 're2js'
import { reasonOf, UsageError } from '../support/errors.js'
import { lazyModule } from '../support/package.js'

const re2 = lazyModule<typeof import('re2js')>('re2js')

/**
 * The pattern of a search by regular expression. RE2 takes linear time, so no pattern can stall it. As with plain text,
 * a capital makes case count. Throws a `UsageError` for a pattern that does not compile.
 */
export function regexPattern(source: string): RE2JS {
  const { RE2JS } = re2()
  const hasCapital = /\p{Lu}/u.test(source.replace(/\\[pP]\{\w+\}|\\./g, ''))
  try {
    return RE2JS.compile(source, hasCapital ? 0 : RE2JS.CASE_INSENSITIVE)
  } catch (error) {
    throw new UsageError(reasonOf(error))
  }
}
