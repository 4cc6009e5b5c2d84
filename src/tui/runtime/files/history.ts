/** The history of queries, searches and predicates: one JSON object a line, `{"language": "jq", "text": ".a"}`, oldest first. */
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { stateFolder } from '../../../config/folders.js'
import { LANGUAGES } from '../../../query/query.js'
import { tryParseJson } from '../../../tree/json/scanner.js'
import { childOf } from '../../../tree/path.js'
import type { HistoryEntry } from '../../effects.js'

const KEPT = 500
/** The file is rewritten with only those once it has this many lines. */
const MOST_LINES = 4 * KEPT

const historyPath = (): string => join(stateFolder(), 'history.jsonl')
const lineOf = (entry: HistoryEntry): string => `${JSON.stringify(entry)}\n`

function readLines(): string[] {
  try {
    return readFileSync(historyPath(), 'utf8').split('\n')
  } catch {
    return [] // There is none yet.
  }
}

export function readHistory(): HistoryEntry[] {
  const entries = new Map<string, HistoryEntry>()
  for (const line of readLines()) {
    const entry = tryParseJson(line)
    const text = childOf(entry, 'text')
    const language = ([...LANGUAGES, 'search', 'where'] as const).find((known) => known === childOf(entry, 'language'))
    entries.delete(line)
    if (language && typeof text === 'string') entries.set(line, { language, text })
  }
  return [...entries.values()].slice(-KEPT)
}

/** Appending lets several runs share the file. */
export function remember({ language, text }: HistoryEntry): void {
  mkdirSync(stateFolder(), { recursive: true, mode: 0o700 })
  appendFileSync(historyPath(), lineOf({ language, text }), { mode: 0o600 })
  if (readLines().length > MOST_LINES) writeFileSync(historyPath(), readHistory().map(lineOf).join(''))
}
