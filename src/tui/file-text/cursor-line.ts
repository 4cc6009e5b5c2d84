/** The line of the file that the cursor is on. No key waits for lines to be counted: a job counts those that are far off. */
import type { Pausable } from '../../support/pausable.js'
import { entryAtPath } from '../../syntax/entries.js'
import { isContainer } from '../../tree/value.js'
import type { Entry, SourceText } from '../../tree/written.js'
import { entryOf, selectedComment } from '../comments/row-comments.js'
import { currentSource, loadedNumber, type Model } from '../model.js'
import { documentsOf } from '../panes/pane.js'
import type { Row } from '../panes/row.js'
import { selectedRow } from '../panes/table.js'
import type { FileText } from '../state/file-text.js'

/** So much text is counted in about half a millisecond. */
const COUNTED_AT_ONCE = 64 * 1024
const MOST_DOCUMENTS_CHECKED = 1000

/** How far into each text the lines have been counted. A text remembers their places itself. */
const counted = new WeakMap<SourceText, number>()

export interface Offset {
  readonly source: SourceText
  readonly offset: number
}

function lineIfNear({ source, offset }: Offset): number | undefined {
  const reached = counted.get(source) ?? 0
  if (offset > reached + COUNTED_AT_ONCE) return undefined
  counted.set(source, Math.max(reached, offset))
  return source.placeAt(offset).line
}

export function* countLinesTo(wanted: Offset): Pausable<undefined> {
  while (lineIfNear(wanted) === undefined) {
    lineIfNear({ ...wanted, offset: (counted.get(wanted.source) ?? 0) + COUNTED_AT_ONCE })
    yield
  }
}

const offsetOf = ({ source, at, start }: Entry): Offset => ({ source, offset: at ?? start })

/** In the text that the documents were read from. A batch stands at its first item, and a new entry at its container. */
function cursorOffset({ pane }: Model): Offset | undefined {
  const comment = selectedComment(pane)
  if (comment) return { source: comment.source, offset: comment.start }
  const selected = selectedRow(pane)
  for (
    let row: Row | undefined = selected.batchSize ? selected.node.item(selected.shownIndex) : selected;
    row;
    row = row.owner
  ) {
    const entry = entryOf(row)
    if (entry) return offsetOf(entry)
  }
  return undefined
}

/** The cursor's place, if the lines up to it have yet to be counted. */
export function uncountedOffset(model: Model): Offset | undefined {
  const wanted = cursorOffset(model)
  return wanted && lineIfNear(wanted) === undefined ? wanted : undefined
}

export function sourceNumber(model: Model): number {
  return Math.max(0, (model.base ?? model).sources.indexOf(currentSource(model)!))
}

/** Undefined while the text of this revision is not known. */
export function currentText(model: Model): FileText | undefined {
  const { fileText, id, loaded } = model
  return fileText?.id === id && fileText.loaded === loaded && fileText.source === sourceNumber(model)
    ? fileText
    : undefined
}

/** Whether the documents are just those of their text, so that its lines still hold. */
export function isAsRead({ id, base, dropped, indent, pane }: Model): boolean {
  if (id === 0) return true
  const documents = documentsOf(pane)
  if (!base || dropped.length > 0 || indent !== undefined || documents.size > MOST_DOCUMENTS_CHECKED) return false
  return documents.items().every((value) => !isContainer(value) || value.syntax !== undefined)
}

export interface CursorLine {
  readonly line: number
  /** False if unsaved changes above the cursor may have moved it. */
  readonly isExact: boolean
}

export function cursorLine(model: Model): CursorLine | undefined {
  const { pane } = model
  if (!pane.cursor.parent) return undefined
  const text = currentText(model)
  const [document, ...path] = selectedRow(pane).path as [number, ...(string | number)[]]
  const isOnEntry = !selectedComment(pane) && !pane.cursor.batchSize
  const reread = isOnEntry && text?.documents && entryAtPath(text.documents.at(document) ?? null, path)
  if (reread) return { line: reread.source.placeAt(offsetOf(reread).offset).line, isExact: true }
  const offset = cursorOffset(model)
  const number = loadedNumber(model, document) - (currentSource(model)?.first ?? 0)
  const line = offset ? lineIfNear(offset) : text?.oldDocuments[number]?.line
  if (line === undefined) return undefined
  const shift = text?.shifts.findLast(([oldLine]) => oldLine <= line)?.[1] ?? 0
  return { line: line + shift, isExact: (text !== undefined && !text.fault) || isAsRead(model) }
}

/** For the status line. */
export function lineLabel(model: Model): string | undefined {
  const found = cursorLine(model)
  return found && `line ${found.isExact ? '' : '~'}${found.line}`
}
