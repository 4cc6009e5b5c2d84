/** What a search looks for: plain text, a regular expression after `re:`, or with `*` one key. */
import { regexPattern } from '../../query/regex-search.js'
import { searchPattern } from '../../query/search.js'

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

function regexNeedle(text: string): Needle {
  const pattern = regexPattern(text.slice(REGEX_PREFIX.length))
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
