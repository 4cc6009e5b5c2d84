/** What a search looks for: plain text, a regular expression after `re:`, or with `*` one key. */
import { searchPattern } from '../../query/search.js'
import { reasonOf, UsageError } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'

const re2 = lazyModule<typeof import('re2js')>('re2js')

const REGEX_PREFIX = 're:'

export interface Needle {
  /** As it was typed. */
  readonly text: string
  readonly kind: 'text' | 'regex' | 'key'
  test(text: string): boolean
  /** The start and end of each match. */
  rangesIn(text: string): Iterable<readonly [start: number, end: number]>
}

export function textNeedle(text: string): Needle {
  const [first, every] = [searchPattern(text), searchPattern(text, 'g')]
  return {
    text,
    kind: 'text',
    test: (searched) => first.test(searched),
    *rangesIn(searched) {
      for (const { 0: match, index } of searched.matchAll(every)) yield [index, index + match.length]
    },
  }
}

export function keyNeedle(key: string): Needle {
  return {
    text: key,
    kind: 'key',
    test: (text) => text === key,
    rangesIn: (text) => (text === key ? [[0, key.length]] : []),
  }
}

/** RE2 takes linear time, so no pattern can hold up the keys. As with plain text, a capital makes case count. */
function regexNeedle(text: string): Needle {
  const { RE2JS } = re2()
  const source = text.slice(REGEX_PREFIX.length)
  const hasCapital = /\p{Lu}/u.test(source.replace(/\\[pP]\{\w+\}|\\./g, ''))
  let pattern: import('re2js').RE2JS
  try {
    pattern = RE2JS.compile(source, hasCapital ? 0 : RE2JS.CASE_INSENSITIVE)
  } catch (error) {
    throw new UsageError(reasonOf(error))
  }
  return {
    text,
    kind: 'regex',
    test: (searched) => pattern.test(searched),
    *rangesIn(searched) {
      for (const matcher = pattern.matcher(searched); matcher.find();) yield [matcher.start(), matcher.end()]
    },
  }
}

/** Throws a `UsageError` for a pattern that does not compile. */
export function needleOf(typed: string): Needle {
  return typed.startsWith(REGEX_PREFIX) && typed !== REGEX_PREFIX ? regexNeedle(typed) : textNeedle(typed)
}
