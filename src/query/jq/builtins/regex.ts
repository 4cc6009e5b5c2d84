/** `test`, `match`, `sub` and the other builtins that take a regular expression. */
import { dictFromEntries, listOf } from '../../../tree/built.js'
import { allUnmarked, unmarked, type MarkedValue } from '../../../tree/marks.js'
import { kindOf, List, type Dict, type Value } from '../../../tree/value.js'
import { codePointCount, codePointOffsets } from '../../code-points.js'
import { fail, failOn } from '../errors.js'
import { collect, constantFilter, eachCombination, Env, makeFilter, type Emit } from '../filter.js'
import { compilePattern } from '../values/oniguruma.js'
import { add } from '../values/operators.js'
import { pure, type Builtin, type Builtins } from './builtin.js'

interface Search {
  readonly text: string
  readonly matches: readonly RegExpExecArray[]
  readonly names: readonly (string | null)[]
}

function search(text: Value, pattern: Value, given: Value, reach: 'first' | 'as-flagged' | 'all'): Search {
  const flags = given ?? ''
  if (typeof text !== 'string') failOn(text, 'cannot be matched, as it is not a string')
  if (typeof pattern !== 'string') failOn(pattern, 'is not a string')
  if (typeof flags !== 'string') failOn(flags, 'is not a string')
  if (/[^gimnpslx]/.test(flags)) fail(`${flags} is not a valid modifier string`)
  const { expression, names } = compilePattern(pattern, flags)
  const isGlobal = reach === 'all' || (reach === 'as-flagged' && flags.includes('g'))
  const matches: RegExpExecArray[] = []
  expression.lastIndex = 0
  for (let match; (isGlobal || matches.length === 0) && (match = expression.exec(text));) {
    if (match[0] === '') expression.lastIndex = match.index + (text.codePointAt(match.index)! > 0xffff ? 2 : 1)
    if (match[0] !== '' || !flags.includes('n')) matches.push(match)
  }
  return { text, matches, names }
}

/** With one parameter, it may be `[pattern, flags]`. */
function patternAndFlags([first, second]: readonly Value[]): [pattern: Value, flags: Value] {
  if (second !== undefined) return [first!, second]
  if (first instanceof List && first.size > 0) return [first.at(0)!, first.at(1) ?? null]
  return typeof first === 'string' ? [first, null] : fail(`${kindOf(first!)} not a string or array`)
}

function record(fields: Record<string, Value>): Dict {
  return dictFromEntries(Object.entries(fields))
}

function emitMatches({ text, matches, names }: Search, emit: Emit): void {
  const inCodePoints = codePointOffsets(text)
  for (const match of matches) {
    const captures = names.map((name, group) => {
      const string = match[group + 1]
      const offset = string === undefined ? -1 : inCodePoints(match.indices![group + 1]![0])
      if (!string) return record({ offset, string: string ?? null, length: 0, name })
      return record({ offset, length: codePointCount(string), string, name })
    })
    const offset = inCodePoints(match.index)
    emit(record({ offset, length: codePointCount(match[0]), string: match[0], captures: listOf(captures) }))
  }
}

function namedGroups(match: RegExpExecArray, names: Search['names']): Dict {
  return dictFromEntries(names.flatMap((name, group) => (name ? [[name, match[group + 1] ?? null] as const] : [])))
}

/** The text around the matches: one piece more than there are matches. */
function gaps({ text, matches }: Search): string[] {
  const starts = [0, ...matches.map((match) => match.index + match[0].length)]
  return starts.map((start, position) => text.slice(start, matches[position]?.index))
}

function searching(reach: 'as-flagged' | 'all', report: (found: Search, emit: Emit) => void): Builtin {
  return (parameters) =>
    makeFilter({
      each: (input, env, emit) =>
        eachCombination(reach === 'all' ? parameters : parameters.toReversed(), input, env, (given) => {
          const [pattern, flags = null] =
            reach === 'all' ? allUnmarked(given) : patternAndFlags(allUnmarked(given.reverse()))
          report(search(unmarked(input), pattern!, flags, reach), emit)
        }),
    })
}

const test = pure((input, ...given) => search(input, ...patternAndFlags(given), 'first').matches.length > 0)
const match = searching('as-flagged', emitMatches)
const capture = searching('as-flagged', ({ matches, names }, emit) => {
  for (const found of matches) emit(namedGroups(found, names))
})
const scan = searching('all', ({ matches, names }, emit) => {
  for (const found of matches) emit(names.length > 0 ? listOf(names.map((_, at) => found[at + 1] ?? null)) : found[0])
})
const splits = searching('all', (found, emit) => gaps(found).forEach((gap) => emit(gap)))

/** If the replacement has several results, the first of each match makes the first string, and so on. */
function substitute(reach: 'as-flagged' | 'all'): Builtin {
  return ([pattern, replacement, flags = constantFilter(null)]) => {
    const replaceAll = (input: MarkedValue, env: Env, given: MarkedValue[]): MarkedValue[] => {
      const found = search(unmarked(input), unmarked(given[0]!), unmarked(given[1]!), reach)
      const between = gaps(found)
      const texts: MarkedValue[] = []
      found.matches.forEach((match, position) => {
        collect(replacement!, namedGroups(match, found.names), env).forEach((insert, variant) => {
          texts[variant] = add(texts[variant] ?? null, add(between[position]!, insert))
        })
      })
      return texts.length > 0 ? texts.map((text) => add(text, between.at(-1)!)) : [input]
    }
    const [patternOf, flagsOf] = [pattern!.one, flags.one]
    if (patternOf && flagsOf && replacement!.maybe) {
      return makeFilter({
        one: (input, env) => replaceAll(input, env, [patternOf(input, env), flagsOf(input, env)])[0]!,
      })
    }
    return makeFilter({
      each: (input, env, emit) =>
        eachCombination([pattern!, flags], input, env, (given) =>
          replaceAll(input, env, given).forEach((text) => emit(text)),
        ),
    })
  }
}

export const REGEX: Builtins = {
  'test/1': test,
  'test/2': test,
  'match/1': match,
  'match/2': match,
  'capture/1': capture,
  'capture/2': capture,
  'scan/1': scan,
  'scan/2': scan,
  'splits/1': splits,
  'splits/2': splits,
  'split/2': 'def split(pattern; flags): [splits(pattern; flags)];',
  'sub/2': substitute('as-flagged'),
  'sub/3': substitute('as-flagged'),
  'gsub/2': substitute('all'),
  'gsub/3': substitute('all'),
}
