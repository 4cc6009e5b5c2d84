/** Row steps from the text of their flags, and back: `rowStepsOf` reads what `rowFlagsOf` writes as the same steps. */
import { UsageError } from '../support/errors.js'
import { nearest } from '../support/nearest.js'
import { quoted } from '../support/words.js'
import { FIGURE_NAMES, TIME_UNITS } from './row-steps.js'
import type { Figure, FigureName, GroupKey, Join, RowSteps, SortKey } from './row-steps.js'
import { boundOf } from './times.js'

export interface RowFlags {
  readonly since?: string
  readonly until?: string
  readonly time?: string
  readonly join?: string
  readonly on?: string
  readonly 'group-by'?: string
  readonly agg?: string
  readonly 'sort-by'?: string
}

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`
/** Quotes count where a name or a step of a path starts, so that the one in `size 3"` is text. */
const QUOTED_OR_CHARACTER = new RegExp(String.raw`(?<=^|[.[,:=]\s*)${QUOTED}|[^]`, 'g')
const QUOTED_NAME = new RegExp(`^\\.?(${QUOTED})$`)
const PERCENTILE = /^p(100|\d\d?(\.\d+)?)$/

/** Splits `a,"b,c"` into `a` and `"b,c"`. */
function splitOutsideQuotes(text: string, separator: string): string[] {
  const parts = ['']
  for (const [piece] of text.matchAll(QUOTED_OR_CHARACTER)) {
    if (piece === separator) parts.push('')
    else parts[parts.length - 1] += piece
  }
  return parts
}

/** `"a,b"` and `."a,b"` are the column `a,b`. */
function columnOf(spelling: string): string {
  const literal = QUOTED_NAME.exec(spelling.trim())?.[1]
  try {
    return literal === undefined ? spelling.trim() : (JSON.parse(literal) as string)
  } catch {
    return spelling.trim()
  }
}

/** A column's name as a flag takes it: in quotes if it has a character that separates there. */
export function spelledColumn(column: string): string {
  return /[,:="]|^\s|\s$|^$/.test(column) ? JSON.stringify(column) : column
}

/** The columns of a list such as `id,"city, state",peer.host`. */
export function columnsOf(text: string): string[] {
  return splitOutsideQuotes(text, ',').map(columnOf)
}

function itemsOf(flag: string, text: string): string[] {
  const items = splitOutsideQuotes(text, ',').map((item) => item.trim())
  if (items.includes('')) throw new UsageError(`--${flag} has an empty name in ${quoted(text)}`)
  return items
}

/** `ts:hour` as its column and its suffix. In `dc:title` the colon is a part of the name, as `title` is no suffix. */
function withSuffix<Suffix extends string>(item: string, suffixes: readonly Suffix[]): [string, Suffix | undefined] {
  const parts = splitOutsideQuotes(item, ':')
  const suffix = parts.length > 1 ? suffixes.find((known) => known === parts.at(-1)!.toLowerCase()) : undefined
  return [columnOf(suffix ? parts.slice(0, -1).join(':') : item), suffix]
}

export function groupKeysOf(text: string): GroupKey[] {
  return itemsOf('group-by', text).map((item) => {
    const [column, unit] = withSuffix(item, TIME_UNITS)
    return unit ? { column, unit } : { column }
  })
}

export function sortKeysOf(text: string): SortKey[] {
  return itemsOf('sort-by', text).map((item) => {
    const [column, direction] = withSuffix(item, ['asc', 'desc'])
    return { column, isDescending: direction === 'desc' }
  })
}

function isFigureName(name: string): name is FigureName {
  return FIGURE_NAMES.some((known) => known === name) || PERCENTILE.test(name)
}

export function figuresOf(text: string): Figure[] {
  return itemsOf('agg', text).map((item) => {
    const [name = '', ...rest] = splitOutsideQuotes(item, ':')
    const spelling = rest.join(':').trim()
    if (!isFigureName(name)) {
      const near = /^av(g|erage)$/i.test(name) ? 'mean' : nearest(name, FIGURE_NAMES)
      const meant = isFigureName(spelling) ? `${spelling}:${name}` : near && [near, ...rest].join(':')
      const known = `the figures are ${FIGURE_NAMES.join(', ')}, and percentiles such as p95`
      throw new UsageError(`--agg has no figure ${quoted(name)}`, { hint: meant ? `did you mean ${meant}?` : known })
    }
    if (spelling !== '') return { name, column: columnOf(spelling) }
    if (name !== 'count') throw new UsageError(`--agg ${name} needs a column, as in ${name}:price`)
    return { name }
  })
}

function joinOf({ join: file, on }: RowFlags): Join | undefined {
  if (file === undefined && on === undefined) return undefined
  if (file === undefined) throw new UsageError('--on needs --join FILE')
  if (on === undefined) throw new UsageError('--join needs --on COL, or --on COL=COL where the names differ')
  const sides = splitOutsideQuotes(on, '=')
  if (sides.length > 2 || sides.some((side) => side.trim() === ''))
    throw new UsageError(`--on takes COL or COL=COL, not ${quoted(on)}`)
  return { file, column: columnOf(sides[0]!), otherColumn: columnOf(sides.at(-1)!) }
}

/** Throws a `UsageError`. */
export function rowStepsOf(flags: RowFlags): RowSteps {
  const { since, until, time, 'group-by': groupBy, agg, 'sort-by': sortBy } = flags
  if (time !== undefined && (since ?? until) === undefined) throw new UsageError('--time needs --since or --until')
  for (const flag of ['since', 'until'] as const) boundOf(flag, flags[flag], 0)
  return {
    since,
    until,
    time: time === undefined ? undefined : columnOf(time),
    join: joinOf(flags),
    groupBy: groupBy === undefined ? undefined : groupKeysOf(groupBy),
    agg: agg === undefined ? undefined : figuresOf(agg),
    sortBy: sortBy === undefined ? undefined : sortKeysOf(sortBy),
  }
}

export function rowFlagsOf({ since, until, time, join, groupBy, agg, sortBy }: RowSteps): RowFlags {
  const listed = (items: string[] | undefined): string | undefined => items?.join(',') || undefined
  const suffixed = (column: string, suffix?: string): string => spelledColumn(column) + (suffix ? `:${suffix}` : '')
  return {
    since,
    until,
    time: time === undefined ? undefined : spelledColumn(time),
    join: join?.file,
    on: join && [...new Set([join.column, join.otherColumn])].map(spelledColumn).join('='),
    'group-by': listed(groupBy?.map(({ column, unit }) => suffixed(column, unit))),
    agg: listed(agg?.map(({ name, column }) => (column === undefined ? name : `${name}:${spelledColumn(column)}`))),
    'sort-by': listed(sortBy?.map(({ column, isDescending }) => suffixed(column, isDescending ? 'desc' : undefined))),
  }
}

/** The steps as words of a command line, not yet quoted for a shell. A value that starts with a dash is joined to its flag. */
export function rowStepWords(steps: RowSteps): string[] {
  return Object.entries(rowFlagsOf(steps)).flatMap(([flag, value]: [string, string | undefined]) =>
    value === undefined ? [] : value.startsWith('-') ? [`--${flag}=${value}`] : [`--${flag}`, value],
  )
}
