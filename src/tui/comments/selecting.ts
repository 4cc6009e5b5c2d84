/** Moving among comment lines. The plain moves pass over them; once one is selected, up and down go line by line. */
import { activeBox, pageSize } from '../layout.js'
import { isInDocument, type Model } from '../model.js'
import { adjacentRow, jumped, moved, showsTable, type Pane } from '../panes/pane.js'
import type { Needle } from '../state/search.js'
import { paneLines } from '../view/pane.js'
import { commentRowsOf, entryOf, isBelowRow, selectedComment, withSelectedComment } from './row-comments.js'

/** So many rows are looked through for the next comment. */
const MOST_ROWS = 2000

export function mayShowComments(model: Model): boolean {
  const { pane } = model
  return isInDocument(model) && !showsTable(pane) && entryOf(pane.cursor.node)?.source.mayHaveComments === true
}

/** The pane with the offset that its cursor really has, since comment lines push rows off the screen; and how many rows show. */
export function asDrawn(model: Model): { pane: Pane; rowCount?: number } {
  const { pane } = model
  const lines = paneLines(model, pane, activeBox(model), true)
  const rows = [...new Set(lines.flatMap(({ row }) => row ?? []))]
  const hasComments = lines.some(({ comment }) => comment !== undefined)
  return hasComments ? { pane: { ...pane, offset: rows.indexOf(pane.cursor) }, rowCount: rows.length } : { pane }
}

/** From a comment line, to another of the same side of its row; and past the last, to the row that comes next on the screen. */
export function steppedInComment(pane: Pane, distance: number, height: number): Pane {
  const lines = commentRowsOf(pane.cursor)
  const [line, index] = [selectedComment(pane)!, pane.comment!.index + distance]
  if (lines[index] && isBelowRow(lines[index]) === isBelowRow(line)) return withSelectedComment(pane, index)
  const leadsToOwnRow = isBelowRow(line) === distance < 0
  const left = withSelectedComment(pane, -1)
  return leadsToOwnRow ? left : moved(left, Math.sign(distance), height)
}

/** The first line of the next group of comment lines that is in view. Undefined if there is none. */
export function atNextComment(model: Model, direction: 1 | -1): Pane | undefined {
  const { pane } = model
  const selected = selectedComment(pane) && pane.comment!.index
  let row = pane.cursor
  for (let passed = 0; passed < MOST_ROWS; passed++) {
    const lines = commentRowsOf(row)
    // The row itself stands between its lines above and those below.
    const here = selected ?? lines.filter((line) => !isBelowRow(line)).length - 0.5
    const starts = lines.flatMap(({ kind, source, start }, at) => {
      const previous = lines[at - 1]
      const goesOn = previous?.kind === kind && source.lineEnd(previous.start) === source.lineStart(start)
      return kind === 'prose' || goesOn || (passed === 0 && (at - here) * direction <= 0) ? [] : at
    })
    const index = starts.at(direction > 0 ? 0 : -1)
    if (index !== undefined) return withSelectedComment(jumped(pane, row, pageSize(model)), index)
    const next = adjacentRow(pane, row, direction)
    if (!next) break
    row = next
  }
  return undefined
}

/** Selects the comment line of the cursor's row that a search has found. With `after`, one beyond that line. */
export function atMatchingComment(pane: Pane, needle: Needle, direction: 1 | -1, after?: number): Pane | undefined {
  const matches = (showsTable(pane) ? [] : commentRowsOf(pane.cursor)).flatMap(({ kind, text }, at) =>
    kind !== 'prose' && (after === undefined || (at - after) * direction > 0) && needle.test(text) ? at : [],
  )
  const index = matches.at(direction > 0 ? 0 : -1)
  return index === undefined ? undefined : withSelectedComment(pane, index)
}
