/** What is typed into the editing prompts, and what comes back from the editor or a transform. */
import { jsonError } from '../../loaders/json/errors.js'
import { InputError, UsageError } from '../../support/errors.js'
import { quoted } from '../../support/words.js'
import { listOf } from '../../tree/built.js'
import { parseJson, tryParseJson } from '../../tree/json/scanner.js'
import { jsonText } from '../../tree/json/writer.js'
import { ExactNumber } from '../../tree/number.js'
import { identical } from '../../tree/order.js'
import { childOf, stepAt, valueAtPath, type Path } from '../../tree/path.js'
import { setIn, withRenamedKey } from '../../tree/update.js'
import { childAt, Dict, isContainer, type Container, type List, type Value } from '../../tree/value.js'
import { withChildren } from '../../tree/walk.js'
import { prompting } from '../actions/editing.js'
import { movedBookmarks } from '../bookmarks.js'
import type { Message } from '../effects.js'
import { complain, loadedNumber, say, type Model } from '../model.js'
import { arrangementOf, shiftedArrangement } from '../panes/arrangement.js'
import { documentsOf } from '../panes/pane.js'
import { checkHolds, withNewDocuments, withValue } from '../revisions.js'

function typedValue(text: string): Value {
  const parsed = parseJson(text, { lenient: true })
  if ('value' in parsed) return parsed.value
  const { message, place } = jsonError(parsed.fault, '', Buffer.from(text))
  const where = text.includes('\n') ? ` on line ${place!.line}` : ''
  throw new InputError(`${message}${where}${/^\s*["[{\d-]/.test(text) ? '' : '; text goes in double quotes'}`)
}

function valueAt(model: Model, path: Path): Value {
  return valueAtPath(documentsOf(model.pane), path)!
}

export function submitValue(model: Model, path: Path, text: string): Model {
  const old = valueAt(model, path)
  if (text.trim() === jsonText(old)) return model
  const value = typedValue(text)
  // Typing 12.5 over 12.50 is meant as a change of spelling.
  return withValue(
    model,
    path,
    typeof value === 'number' && old instanceof ExactNumber && old.value === value
      ? new ExactNumber(value, text.trim())
      : value,
  )
}

export function submitItem(model: Model, path: Path, text: string): Model {
  const value = typedValue(text)
  const parent = path.slice(0, -1)
  checkHolds(model, path, value)
  const arrangement = shiftedArrangement(
    model.pane.top.arrangement,
    parent,
    (valueAt(model, parent) as Container).size,
    'added',
  )
  return withNewDocuments(model, setIn(documentsOf(model.pane), path, value) as List, arrangement, path)
}

function checkIsFree(dict: Dict, key: string): void {
  if (dict.has(key)) throw new UsageError(`the key ${quoted(key)} already exists`)
}

/** Bare, or as a JSON string. */
function typedKey(text: string): string {
  if (text === '') throw new UsageError('type a key; the empty key is written ""')
  const unquoted = tryParseJson(text)
  return typeof unquoted === 'string' ? unquoted : text
}

/** A key, which is then asked its value; or both at once, as `name: "Ada"`. */
export function submitKey(model: Model, parent: Path, text: string): Model {
  const [, name = text, json] = /^\s*("(?:[^"\\]|\\.)*"|[^":]+?(?=\s*:\s))\s*:(.+)$/s.exec(text) ?? []
  const key = typedKey(name)
  checkIsFree(valueAt(model, parent) as Dict, key)
  const path = [...parent, key]
  return json === undefined ? prompting(model, { kind: 'add-item', path }, `${key}: `) : submitItem(model, path, json)
}

export function submitRename(model: Model, path: Path, isColumn: boolean, text: string): Model {
  const from = path.at(-1) as string
  const to = text === from ? from : typedKey(text)
  if (to === from) return model
  const renamed = (record: Value): Value => {
    if (!(record instanceof Dict) || !record.has(from)) return record
    checkIsFree(record, to)
    return withRenamedKey(record, from, to)
  }
  const holder = path.slice(0, isColumn ? -2 : -1)
  const old = valueAt(model, holder)
  const value = isColumn ? listOf((old as List).items().map(renamed), old as List) : renamed(old)
  const { arrangement } = model.pane.top
  const narrowing =
    arrangement.narrowing && arrangement.narrowing.path.length < path.length ? arrangement.narrowing : undefined
  const documents = setIn(documentsOf(model.pane), holder, value) as List
  const next = withNewDocuments(model, documents, { ...arrangement, narrowing }, path.with(-1, to))
  return { ...next, bookmarks: movedBookmarks(model.bookmarks, path, to) }
}

const GRAFT_DEPTH = 64

/** Keeps the old nodes that read the same as JSON, so that their comments, and what JSON cannot spell, survive. */
function grafted(old: Value | undefined, typed: Value, depth = 0): Value {
  if (old !== undefined && jsonText(old) === jsonText(typed)) return old
  if (!isContainer(old) || !isContainer(typed) || depth > GRAFT_DEPTH) return typed
  return withChildren(
    typed,
    Array.from({ length: typed.size }, (_, at) =>
      grafted(childOf(old, stepAt(typed, at)), childAt(typed, at), depth + 1),
    ),
  )
}

export function editedExternally(model: Model, { path, text }: Extract<Message, { kind: 'edited-externally' }>): Model {
  try {
    return withValue({ ...model, draft: undefined }, path, grafted(valueAt(model, path), typedValue(text)))
  } catch (error) {
    if (!(error instanceof Error)) throw error
    return complain(
      { ...model, draft: { path, text } },
      `${error.message}; your text is kept for the next :edit-external`,
    )
  }
}

export function transformed(model: Model, { path, results }: Extract<Message, { kind: 'transformed' }>): Model {
  if (results.every((result) => result === undefined))
    return complain(model, 'the expression gives no result, so nothing changed')
  if (path) return withValue(model, path, results[0]!)
  const before = documentsOf(model.pane)
  if (results.every((result, at) => identical(result, before.at(at)))) return say(model, 'nothing changed')
  if (before.size === 1) return withValue(model, [0], results[0]!)
  const gone = results.flatMap((result, at) => (result === undefined ? [loadedNumber(model, at)] : []))
  const documents = listOf([
    ...results.filter((result) => result !== undefined),
    ...before.items().slice(results.length),
  ])
  return {
    ...withNewDocuments(model, documents, arrangementOf(documents, model.setup.steps)),
    dropped: [...model.dropped, ...gone].sort((a, b) => a - b),
  }
}
