import { pathOnLine } from '../../syntax/entries.js'
import type { Path } from '../../tree/path.js'
import type { List } from '../../tree/value.js'
import { AS_IN_THE_FILE } from '../panes/arrangement.js'
import { lastRow, nextRow, Row, rowAfter, rowAt } from '../panes/row.js'
import { commentRowsOf } from './row-comments.js'

/** A row, and which of its comment lines is meant; -1 for the row itself. */
export interface Spot {
  readonly path: Path
  readonly comment: number
}

/** What the tree shows of a line of a document's text. */
export function spotOnLine(documents: List, document: number, line: number): Spot {
  const path = [document, ...pathOnLine(documents.at(document)!, line)]
  const row = rowAt(Row.top(documents, AS_IN_THE_FILE), path)
  const nextNode = (from: Row | undefined): Row | undefined => (from?.batchSize ? nextNode(from.child(0)) : from)
  const firstInside = (from: Row | undefined): Row[] =>
    from ? [from, ...(from.childCount > 0 ? firstInside(nextNode(from.child(0))) : [])] : []
  const near = [
    row,
    lastRow(row, () => true),
    ...firstInside(nextNode(nextRow(row, () => true))),
    ...firstInside(nextNode(rowAfter(row))),
  ]
  for (const other of near) {
    const comment = commentRowsOf(other).findIndex(({ source, start }) => source.placeAt(start).line === line)
    if (comment >= 0) return { path: other.path, comment }
  }
  return { path, comment: -1 }
}
