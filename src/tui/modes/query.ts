/** The live query: its line, completion, history and result. */
import { completeQuery, type Completion } from '../../query/completion.js'
import type { Language, Expression } from '../../query/query.js'
import { plainPath, resolvePath } from '../../tree/path-parser.js'
import { valueAtPath } from '../../tree/path.js'
import { withAppended } from '../../tree/update.js'
import { isContainer, List, type Value } from '../../tree/value.js'
import { pick } from '../actions/copying.js'
import type { MessageOf } from '../effects.js'
import { asTableIfRows } from '../panes/table.js'
import type { Key } from '../typing/keys.js'
import { editedLine, inserted, lineOf, type Line } from '../typing/line.js'
import { ask, cancel, complain, type Model } from '../model.js'
import type { QueryState } from '../state/open-state.js'
import { AS_IN_THE_FILE, outdatedBelow } from '../panes/arrangement.js'
import { documentsOf, paneOf, withDocuments, type Pane } from '../panes/pane.js'
import type { Row } from '../panes/row.js'
import { notingSlip } from '../typing/slips.js'
import { cycled } from './cycle.js'
import { NARROWING_JOBS } from './narrowing.js'
import { pastTexts, recalled, remembered } from './recall.js'

const SAMPLE_DOCUMENTS = 50

function expressionOf(language: Language, text: string): Expression {
  return { language, text: text.trim() || (language === 'jq' ? '.' : '_') }
}

export function openQuery(model: Model, language: Language, text: string): Model {
  return running({
    ...model,
    groups: undefined,
    query: { language, line: lineOf(text), expression: expressionOf(language, text), isInResult: false },
  })
}

function running(model: Model): Model {
  const started = { ...cancel(model, ['refreshing']), startedFor: { ...model.startedFor, refreshing: model.pane.top } }
  return ask(started, { kind: 'query', job: 'querying', expression: model.query!.expression })
}

/** The cursor's document first: its keys are the likeliest to be meant. */
export function sampleDocuments({ pane, setup }: Model): Value[] {
  const documents = documentsOf(pane)
  const first = Array.from({ length: Math.min(documents.size, SAMPLE_DOCUMENTS) }, (_, at) => documents.at(at)!)
  const own = pane.cursor.lineage()[0]
  const { select, expression } = setup.steps
  const sample = own && documents.size > 1 ? [own.value, ...first] : first
  return select && expression ? sample.map((document) => resolvePath(document, select).value) : sample
}

/** A key needs those of its line, and then so does every frame. */
const knownSuggestions = new WeakMap<Line, { readonly top: Row; readonly choices: readonly Completion[] }>()

export function suggestions(model: Model): readonly Completion[] {
  const { language, line } = model.query!
  const { hasSuggestions, functions } = model.setup
  const { top } = model.pane
  if (!hasSuggestions) return []
  const known = knownSuggestions.get(line)
  if (known?.top === top) return known.choices
  const choices = completeQuery(line.text.slice(0, line.cursor), language, sampleDocuments(model), { functions })
  knownSuggestions.set(line, { top, choices })
  return choices
}

/** What the first suggestion would add at the end of the line. */
export function ghostText({ line, cycle }: QueryState, [first]: readonly Completion[]): string {
  if (!first || cycle || line.cursor < line.text.length) return ''
  const typed = line.text.slice(first.start)
  return typed !== '' && first.text.startsWith(typed) ? first.text.slice(typed.length) : ''
}

/** A dot that follows a term, and so needs a key. One that stands alone is an expression already. */
const DOT_BEFORE_KEY = /[\w\]")?]\.$/

/** The rest of a key that is half typed at the end of the line. Without it the result would be `null`, or an old one. */
function restOfKey(model: Model): string {
  const choices = suggestions(model)
  const ghost = choices[0]?.isFunction === false ? ghostText(model.query!, choices) : ''
  if (ghost === '') return ''
  const { text } = model.query!.line
  const isInQuotes = /^(\.|\[)\??"/.test(text.slice(choices[0]!.start)) && /"\]?$/.test(ghost)
  const isInName = /\w$/.test(text) && /^\w+$/.test(ghost)
  return isInName || isInQuotes || DOT_BEFORE_KEY.test(text) ? ghost : ''
}

export function withQueryLine(model: Model, line: Line, more: Partial<QueryState> = {}): Model {
  const old = model.query!
  const language = /^_(?!\w)/.test(line.text) ? 'cel' : /^\.(?!\d)/.test(line.text) ? 'jq' : old.language
  const query = { ...old, language, line, cycle: undefined, recall: undefined, ...more }
  const expression = expressionOf(language, line.text + (query.recall ? '' : restOfKey({ ...model, query })))
  // A move of the cursor counts too, if it makes the grey completion come or go.
  if (line.text === old.line.text && expression.text === old.expression.text) return { ...model, query }
  return running({ ...model, query: { ...query, expression } })
}

function withQueryRemembered(model: Model): Model {
  const { expression, error } = model.query!
  return error === undefined && expression.text.length > 1 ? remembered(model, expression) : model
}

/** The line becomes what was run, grey completion included. */
function accepted(model: Model): Model {
  const query = model.query!
  const { expression, line, result, error } = query
  if (error !== undefined && !model.running.includes('querying')) return complain(model, error)
  const text = line.text.trim() === '' || line.text.trim() === expression.text ? line.text : expression.text
  if (model.setup.isPicking) return pick(withQueryRemembered(model), [text])
  if (!result) return model
  const next = {
    ...notingSlip(withQueryRemembered(model), result.expression),
    query: { ...query, line: lineOf(text), cycle: undefined, isInResult: true },
  }
  // In the result there is room for more of a stream's results than while the query was typed.
  return result.isCut ? ask(next, { kind: 'query', job: 'refreshing', expression }) : next
}

export function queryKey(model: Model, key: Key): Model | undefined {
  const query = model.query!
  switch (key) {
    case 'enter':
      return accepted(model)
    case 'ctrl+c':
      if (model.running.includes('querying'))
        return { ...cancel(model, ['querying']), query: { ...query, error: 'cancelled' } }
      return { ...model, query: undefined }
    case 'esc':
    case 'ctrl+g': {
      const { text } = query.line
      const isWorthKeeping = query.result?.expression.text === text.trim() && !plainPath(text, query.language)
      return { ...(isWorthKeeping ? withQueryRemembered(model) : model), query: undefined }
    }
    case 'tab':
    case 'shift+tab': {
      const { line, cycle } = cycled(query, key === 'tab' ? 1 : -1, () => suggestions(model))
      return withQueryLine(model, line, { cycle })
    }
  }
  const earlier = recalled(query, key, pastTexts(model, query.language))
  if (earlier) return withQueryLine(model, earlier.line, { recall: earlier.recall })
  const ghost = key === 'right' || key === 'ctrl+f' ? ghostText(query, suggestions(model)) : ''
  const line = ghost ? inserted(query.line, ghost) : editedLine(query.line, key)
  return line && withQueryLine(model, line)
}

/** The result's pane with these results. The same query keeps its cursor and its criteria. */
function resultPane({ query, setup }: Model, { expression, isAppended }: MessageOf<'answered'>, results: List): Pane {
  const old = query!.result
  if (old?.expression.text !== expression.text)
    return asTableIfRows(paneOf(results, { ...AS_IN_THE_FILE, columns: setup.columns ?? {} }))
  if (isAppended) return withDocuments(old.pane, withAppended(documentsOf(old.pane), results.markedItems()))
  const { arrangement } = old.pane.top
  const narrowings = outdatedBelow(arrangement.narrowings, [], (path) => isContainer(valueAtPath(results, path)))
  return withDocuments(old.pane, results, { ...arrangement, narrowings })
}

/** A query that fails keeps the last good result, unless it gave some of its own. */
export function answered(model: Model, message: MessageOf<'answered'>): Model {
  const { query } = model
  if (!query) return model
  const {
    expression,
    inputs,
    isAppended,
    answer: { results, isCut, error, skipped },
  } = message
  if (!results) return { ...model, query: { ...query, error } }
  const earlier = isAppended ? query.result?.skipped : undefined
  const allSkipped = earlier ? { ...earlier, count: earlier.count + (skipped?.count ?? 0) } : skipped
  const result = { pane: resultPane(model, message, results), expression, inputs, isCut, skipped: allSkipped }
  // What is at work on the rows of the old result would not fit the new one.
  const isReplaced = query.isInResult && !isAppended
  return {
    ...(isReplaced ? cancel(model, [...NARROWING_JOBS, 'catching up']) : model),
    query: { ...query, result, error },
  }
}
