/** The history of queries: one JSON object a line, `{"language": "jq", "text": ".a"}`, oldest first. */
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { stateFolder } from '../../config/folders.js'
import { LANGUAGES } from '../../query/query.js'
import { tryParseJson } from '../../tree/json/scanner.js'
import { childOf } from '../../tree/path.js'
import type { Expression } from '../effects.js'

const KEPT = 500

const historyPath = (): string => join(stateFolder(), 'history.jsonl')
const lineOf = (entry: Expression): string => `${JSON.stringify(entry)}\n`

function readLines(): string[] {
  try {
    return readFileSync(historyPath(), 'utf8').split('\n')
  } catch {
    return [] // There is none yet.
  }
}

export function readHistory(): Expression[] {
  const entries = new Map<string, Expression>()
  for (const line of readLines()) {
    const entry = tryParseJson(line)
    const text = childOf(entry, 'text')
    const language = LANGUAGES.find((known) => known === childOf(entry, 'language'))
    entries.delete(line)
    if (language && typeof text === 'string') entries.set(line, { language, text })
  }
  return [...entries.values()].slice(-KEPT)
}

/** Appending lets several runs share the file. */
export function remember({ language, text }: Expression): void {
  mkdirSync(stateFolder(), { recursive: true, mode: 0o700 })
  appendFileSync(historyPath(), lineOf({ language, text }), { mode: 0o600 })
  if (readLines().length > 4 * KEPT) writeFileSync(historyPath(), readHistory().map(lineOf).join(''))
}
