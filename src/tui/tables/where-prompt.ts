/** What `W` does while its predicate is typed: it counts the matches, and completes keys and values. */
import { compileQuery, likelyLanguage } from '../../query/compile.js'
import { completeQuery, type Completion } from '../../query/completion.js'
import type { Expression } from '../../query/query.js'
import { bareText } from '../../printing/summary.js'
import { Failure } from '../../support/errors.js'
import { jsonText } from '../../tree/json/writer.js'
import { plainPath } from '../../tree/path-parser.js'
import { valueAtPath, type Path } from '../../tree/path.js'
import { childAt, isContainer, type Container, type Value } from '../../tree/value.js'
import type { MessageOf } from '../effects.js'
import { activePane, activePaneName, ask, cancel, type Model } from '../model.js'
import { latestCriteria, narrowingEffect } from '../modes/narrowing.js'
import type { Row } from '../panes/row.js'
import { slipIn } from '../typing/slips.js'

const ROWS_FOR_KEYS = 32
const ROWS_FOR_VALUES = 1000
const MOST_VALUES = 40
const LONGEST_VALUE = 200

/** Throws a `CompileError`. */
export function typedExpression({ setup: { functions, variables } }: Model, text: string): Expression {
  return { text, language: compileQuery(text, { functions, variables }).language }
}

/** Keeps the count of an open `W` true to its line. */
export function countingMatches(model: Model): Model {
  const { prompt, startedFor } = model
  const text = prompt?.purpose.kind === 'where' ? prompt.line.text.trim() : undefined
  if (startedFor.matching === text) return model
  const stopped = { ...cancel(model, ['matching']), startedFor: { ...startedFor, matching: text } }
  if (prompt?.purpose.kind !== 'where') return stopped
  const cleared = { ...stopped, prompt: { ...prompt, matches: undefined } }
  if (!text) return cleared
  try {
    const path = prompt.purpose.container
    const criteria = { ...latestCriteria(model, path), predicates: [typedExpression(model, text)], sortBy: undefined }
    const narrowing = narrowingEffect('filtering', activePaneName(model), activePane(model), { path, criteria })
    return ask(cleared, { kind: 'count-matches', job: 'matching', narrowing: { ...narrowing, previous: undefined } })
  } catch (error) {
    if (!(error instanceof Failure)) throw error
    const doubt = error.hint ? `${error.message}; ${error.hint}` : error.message
    return { ...stopped, prompt: { ...prompt, matches: { doubt } } }
  }
}

export function matched(model: Model, { count, total, predicate, doubts }: MessageOf<'matched'>): Model {
  const { prompt } = model
  const doubt = slipIn(predicate, true) ?? (doubts[0] && `the predicate ${doubts[0]}`)
  return prompt?.purpose.kind === 'where'
    ? { ...model, prompt: { ...prompt, matches: { count, total, doubt } } }
    : model
}

/** Some of the rows in view, and then some of all, since a new predicate takes the place of the one in force. */
function sampleRows({ value, order = [] }: Row, most: number): Value[] {
  const container = value as Container
  const first = Array.from({ length: Math.min(container.size, most) }, (_, at) => at)
  return [...new Set([...order.slice(0, most >> 1), ...first])].map((position) => childAt(container, position))
}

/** Every frame of an open prompt asks for these. */
const knownValues = new WeakMap<Container, Map<string, readonly Value[]>>()

/** The commonest first. */
function valuesAt(table: Row, path: Path): readonly Value[] {
  const container = table.value as Container
  const known = knownValues.get(container) ?? knownValues.set(container, new Map()).get(container)!
  const name = JSON.stringify(path)
  if (known.has(name)) return known.get(name)!
  const tallies = new Map<string, { value: Value; count: number }>()
  for (const row of sampleRows(table, ROWS_FOR_VALUES)) {
    const value = valueAtPath(row, path) ?? null
    if (isContainer(value) || bareText(value).length > LONGEST_VALUE) continue
    tallies.set(jsonText(value), { value, count: (tallies.get(jsonText(value))?.count ?? 0) + 1 })
  }
  const values = [...tallies.values()].sort((a, b) => b.count - a.count).map(({ value }) => value)
  known.set(name, values)
  return values
}

/** A path, `==` or `!=`, and the start of a value, as in `.shop == "no`. The quote may be left out. */
const COMPARISON =
  /(?<![\w\]"])([._](?:[\w.[\]]|"(?:[^"\\]|\\.)*")*)\s*[=!]=\s*("(?:[^"\\]|\\.)*|[\p{L}\d-][^\s"()]*|)$/u

function valueCompletions(typed: string, table: Row): Completion[] {
  const [, cell, begun = ''] = COMPARISON.exec(typed) ?? []
  const path = cell && plainPath(cell, likelyLanguage(cell))
  if (!path) return []
  const start = typed.length - begun.length
  const wanted = begun.toLowerCase()
  return valuesAt(table, path)
    .map((value) => jsonText(value))
    .filter((text) => [wanted, `"${wanted}`].some((prefix) => text.toLowerCase().startsWith(prefix)))
    .slice(0, MOST_VALUES)
    .map((text) => ({ start, text, label: text, detail: '', isFunction: false }))
}

/** For an expression that is given each row of a table. */
export function rowCompletions({ setup: { functions } }: Model, typed: string, table: Row | undefined): Completion[] {
  if (!table) return []
  const values = valueCompletions(typed, table)
  if (values.length > 0) return values
  return completeQuery(typed, likelyLanguage(typed), sampleRows(table, ROWS_FOR_KEYS), { functions })
}
