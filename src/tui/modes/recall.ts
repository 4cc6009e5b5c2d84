import type { HistoryEntry } from '../effects.js'
import type { Key } from '../typing/keys.js'
import { lineOf, type Line } from '../typing/line.js'
import { ask, type Model } from '../model.js'
import type { Recall } from '../state/open-state.js'

const DIRECTIONS: ReadonlyMap<Key, number> = new Map([
  ['up', 1],
  ['ctrl+p', 1],
  ['down', -1],
  ['ctrl+n', -1],
])

/** Up and Down, through `past`, which is oldest first. Undefined for any other key. */
export function recalled(
  { line, recall = { entriesBack: 0, draft: line.text } }: { line: Line; recall?: Recall },
  key: Key,
  past: readonly string[],
): { line: Line; recall: Recall } | undefined {
  const direction = DIRECTIONS.get(key)
  if (!direction) return undefined
  const entriesBack = Math.max(0, Math.min(past.length, recall.entriesBack + direction))
  return { line: lineOf(entriesBack === 0 ? recall.draft : past.at(-entriesBack)!), recall: { ...recall, entriesBack } }
}

export function pastTexts({ history }: Model, language: HistoryEntry['language']): string[] {
  return history.filter((entry) => entry.language === language).map(({ text }) => text)
}

/** Puts a query or a search last in the history, which is kept between runs. */
export function remembered(model: Model, entry: HistoryEntry): Model {
  const others = model.history.filter(({ language, text }) => language !== entry.language || text !== entry.text)
  return ask({ ...model, history: [...others, entry] }, { kind: 'remember', entry })
}
