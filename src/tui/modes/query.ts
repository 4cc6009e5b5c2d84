/** The live query: its line, completion, history and result. */
import { completeQuery, type Completion } from '../../query/completion.js'
import type { Language } from '../../query/query.js'
import { plainPath, resolvePath } from '../../tree/path-parser.js'
import type { Value } from '../../tree/value.js'
import { pick } from '../actions/copying.js'
import type { Message } from '../effects.js'
import type { Key } from '../keys.js'
import { editedLine, inserted, lineOf, type Line } from '../line.js'
import { ask, cancel, type Model, type QueryState } from '../model.js'
import { documentsOf, paneOf } from '../panes/pane.js'
import { cycled } from './cycle.js'
import { recalled } from './recall.js'

const SAMPLE_DOCUMENTS = 50

export function openQuery(model: Model, language: Language, text: string): Model {
  return runQuery({ ...model, query: { language, line: lineOf(text), isInResult: false } })
}

export function runQuery(model: Model): Model {
  const { language, line } = model.query!
  const text = line.text.trim() || (language === 'jq' ? '.' : '_')
  return ask(model, { kind: 'query', job: 'querying', expression: { text, language } })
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

export function suggestions(model: Model): readonly Completion[] {
  const { language, line } = model.query!
  if (!model.setup.hasSuggestions) return []
  return completeQuery(line.text.slice(0, line.cursor), language, sampleDocuments(model), {
    functions: model.setup.functions,
  })
}

/** What the first suggestion would add at the end of the line. */
export function ghostText({ line, cycle }: QueryState, [first]: readonly Completion[]): string {
  if (!first || cycle || line.cursor < line.text.length) return ''
  const typed = line.text.slice(first.start)
  return typed !== '' && first.text.startsWith(typed) ? first.text.slice(typed.length) : ''
}

export function withQueryLine(model: Model, line: Line, more: Partial<QueryState> = {}): Model {
  const query = model.query!
  const language = /^_(?!\w)/.test(line.text) ? 'cel' : /^\.(?!\d)/.test(line.text) ? 'jq' : query.language
  const next = { ...model, query: { ...query, language, line, cycle: undefined, recall: undefined, ...more } }
  return line.text === query.line.text ? next : runQuery(next)
}

function remembered(model: Model): Model {
  const { language, line, error } = model.query!
  const expression = { language, text: line.text.trim() }
  if (error !== undefined || expression.text.length < 2) return model
  const others = model.history.filter((entry) => entry.language !== language || entry.text !== expression.text)
  return ask({ ...model, history: [...others, expression] }, { kind: 'remember', expression })
}

export function queryKey(model: Model, key: Key): Model | undefined {
  const query = model.query!
  switch (key) {
    case 'enter':
      if (query.error !== undefined && !model.running.includes('querying')) return model
      if (model.setup.isPicking) return pick(remembered(model), [query.line.text])
      return query.result ? { ...remembered(model), query: { ...query, cycle: undefined, isInResult: true } } : model
    case 'ctrl+c':
      if (model.running.includes('querying'))
        return { ...cancel(model, ['querying']), query: { ...query, error: 'cancelled' } }
      return { ...model, query: undefined }
    case 'esc':
    case 'ctrl+g': {
      const { text } = query.line
      const isWorthKeeping = query.result?.text === text.trim() && !plainPath(text, query.language)
      return { ...cancel(isWorthKeeping ? remembered(model) : model, ['querying']), query: undefined }
    }
    case 'tab':
    case 'shift+tab': {
      const { line, cycle } = cycled(query, key === 'tab' ? 1 : -1, () => suggestions(model))
      return withQueryLine(model, line, { cycle })
    }
  }
  const past = model.history.filter(({ language }) => language === query.language).map(({ text }) => text)
  const earlier = recalled(query, key, past)
  if (earlier) return withQueryLine(model, earlier.line, { recall: earlier.recall })
  const ghost = key === 'right' || key === 'ctrl+f' ? ghostText(query, suggestions(model)) : ''
  const line = ghost ? inserted(query.line, ghost) : editedLine(query.line, key)
  return line && withQueryLine(model, line)
}

/** A query that fails keeps the last good result, unless it gave some of its own. */
export function answered(model: Model, { text, results, isCut, error }: Extract<Message, { kind: 'answered' }>): Model {
  const { query } = model
  if (!query) return model
  const result = results ? { pane: paneOf(results), text, isCut } : query.result
  return { ...model, query: { ...query, result, error } }
}
