/** What is typed into the editing prompts. */
import { UsageError } from '../../support/errors.js'
import { quoted } from '../../support/words.js'
import { dictFromEntries, EMPTY_DICT } from '../../tree/built.js'
import { tryParseJson } from '../../tree/json/scanner.js'
import { jsonText } from '../../tree/json/writer.js'
import { unmarked, type MarkedKey, type MarkedValue } from '../../tree/marks.js'
import { ExactNumber } from '../../tree/number.js'
import { formatPath, valueAtPath, type Path } from '../../tree/path.js'
import { setIn, withEntry, withItem, withRenamedKey } from '../../tree/update.js'
import { Dict, List, type Container, type Value } from '../../tree/value.js'
import { withChildren } from '../../tree/walk.js'
import { movedBookmarks } from '../state/bookmarks.js'
import { withInsertedItem } from '../../tree/changes/apply.js'
import { pageSize } from '../layout.js'
import { ask, currentSource, prompting, type Model } from '../model.js'
import type { Gap, Purpose } from '../state/open-state.js'
import { narrowingAt, withNarrowing } from '../panes/arrangement.js'
import { withRenamedColumn } from '../panes/criteria.js'
import { documentsOf, withDocuments } from '../panes/pane.js'
import { rowAt } from '../panes/row.js'
import { focused } from '../panes/table.js'
import { checkHolds, notingHiddenRows, withRearranged, withRevision, withValue } from '../state/revisions.js'
import { typedValue, valueText } from '../typing/typed-value.js'

function valueAt(model: Model, path: Path): Value {
  return valueAtPath(documentsOf(model.pane), path)!
}

export function submitValue(model: Model, path: Path, text: string): Model {
  const old = valueAt(model, path)
  const isCellLeftEmpty = old === null && text === '' && currentSource(model)?.format.isTable
  if (text.trim() === valueText(old) || isCellLeftEmpty) return model
  const value = typedValue(text)
  // Typing 12.5 over 12.50 is meant as a change of spelling.
  const isRespelled = typeof value === 'number' && old instanceof ExactNumber && old.value === value
  return withValue(model, path, isRespelled ? new ExactNumber(value, text.trim()) : value)
}

export function markedEntries(dict: Dict): (readonly [MarkedKey, MarkedValue])[] {
  return dict.keys().map((key, position) => [dict.markedKey(key), dict.markedAt(position)])
}

function withChildAt(
  container: Container,
  position: number,
  key: MarkedKey | undefined,
  value: MarkedValue,
): Container {
  const isLast = position === container.size
  if (container instanceof List)
    return isLast ? withItem(container, position, value) : withInsertedItem(container, position, value)
  if (isLast) return withEntry(container, key!, value)
  return dictFromEntries(markedEntries(container).toSpliced(position, 0, [key!, value]), container)
}

/** An object's new child needs a key that it does not have yet. */
export function withInserted(model: Model, gap: Gap, key: MarkedKey | undefined, value: MarkedValue): Model {
  if (documentsOf(model.pane).size === 0) {
    const text = `${formatPath([unmarked(key!)])} = ${jsonText(unmarked(value))}`
    return ask(model, { kind: 'transform', job: 'transforming', expression: { text, language: 'jq' }, on: 'documents' })
  }
  const container = valueAt(model, gap.container) as Container
  const path = [...gap.container, container instanceof List ? gap.position : unmarked(key!)]
  const change = { kind: 'inserted', ...gap } as const
  checkHolds(model, path, value)
  if (gap.container.length === 0) return ask(model, { kind: 'place-document', job: 'loading', change, value })
  return withRearranged(model, withChildAt(container, gap.position, key, value), change, path)
}

/** Puts what `yy` or `d` took into a gap. */
export function withPasted(model: Model, gap: Gap, key: MarkedKey | undefined): Model {
  const register = model.register!
  if (gap.container.length === 0) return withInserted(model, gap, undefined, register.value)
  const { original } = register
  const plainKey = key === undefined ? undefined : unmarked(key)
  return {
    ...withInserted(model, gap, key, register.value),
    copies: original ? [...model.copies, { ...original, key: plainKey }] : model.copies,
    register: { ...register, pastedAt: [...gap.container, plainKey ?? gap.position] },
  }
}

export function submitNewValue(
  model: Model,
  { gap, key, blank }: Extract<Purpose, { kind: 'new-value' }>,
  text: string,
): Model {
  if (text.trim() !== '') return withInserted(model, gap, key, typedValue(text))
  if (blank === undefined) throw new UsageError('type a value; the empty text is written ""')
  return withInserted(model, gap, key, blank)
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

/** A quoted key and a colon, or a bare key, a colon and a space; and then a value. */
const KEY_AND_VALUE = /^\s*("(?:[^"\\]|\\.)*"|[^":]+?(?=\s*:\s))\s*:(.+)$/s

/** The text of the value, if a key and its value were typed at once, as in `name: Ada`. */
export function valueAfterKey(text: string): string | undefined {
  return KEY_AND_VALUE.exec(text)?.[2]!.trimStart()
}

export function submitKey(
  model: Model,
  { gap, isPasting }: Extract<Purpose, { kind: 'new-key' }>,
  text: string,
): Model {
  const key = typedKey(isPasting ? text : (KEY_AND_VALUE.exec(text)?.[1] ?? text))
  checkIsFree((valueAt(model, gap.container) ?? EMPTY_DICT) as Dict, key)
  if (isPasting) return withPasted(model, gap, key)
  const purpose = { kind: 'new-value', gap, key } as const
  const value = valueAfterKey(text)
  return value ? submitNewValue(model, purpose, value) : prompting(model, purpose, `${key}: `)
}

export function submitRename(
  model: Model,
  { path, isColumn }: Extract<Purpose, { kind: 'rename' }>,
  text: string,
): Model {
  const from = path.at(-1) as string
  const to = text === from ? from : typedKey(text)
  if (to === from) return model
  const renamed = (record: MarkedValue): MarkedValue => {
    if (!(record instanceof Dict) || !record.has(from)) return record
    checkIsFree(record, to)
    return withRenamedKey(record, from, to)
  }
  const [container, focus] = [path.slice(0, -1), path.with(-1, to)]
  if (!isColumn)
    return withRearranged(
      model,
      renamed(valueAt(model, container)) as Dict,
      { kind: 'renamed', container, from, to },
      focus,
    )

  const tablePath = path.slice(0, -2)
  const table = valueAt(model, tablePath) as Container
  const rows = Array.from({ length: table.size }, (_, position) => renamed(table.markedAt(position)))
  const documents = setIn(documentsOf(model.pane), tablePath, withChildren(table, rows)) as List
  const { arrangement } = model.pane.top
  const narrowing = narrowingAt(arrangement, tablePath)
  const followed =
    narrowing && withNarrowing(arrangement, { ...narrowing, criteria: withRenamedColumn(narrowing.criteria, from, to) })
  const pane = withDocuments(model.pane, documents, followed ?? arrangement)
  const next = withRevision(model, {
    pane: focused(pane, rowAt(pane.top, focus), pageSize(model)),
    bookmarks: movedBookmarks(model.bookmarks, { kind: 'renamed', container, from, to }),
  })
  return notingHiddenRows(model, next, tablePath)
}
