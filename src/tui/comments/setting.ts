/** `#` and `:comment-above`. The comment is a mark of the value until a save writes it. */
import { UsageError } from '../../support/errors.js'
import { UNWRITABLE } from '../../syntax/comment-habits.js'
import { commentsOf } from '../../syntax/entries.js'
import { withComments } from '../../tree/built.js'
import { marksOf, type Comments } from '../../tree/marks.js'
import { setIn } from '../../tree/update.js'
import type { List } from '../../tree/value.js'
import { currentSource, prompting, say, type Model } from '../model.js'
import { documentsOf } from '../panes/pane.js'
import { rowAt, type Row } from '../panes/row.js'
import { selectedRow } from '../panes/table.js'
import type { Purpose } from '../state/open-state.js'
import { paneOver, withRevision } from '../state/revisions.js'
import { entryOf, setComments } from './row-comments.js'

function commentText(row: Row, side: keyof Comments): string | null {
  const entry = entryOf(row)
  const set = setComments(row)?.[side]
  return set !== undefined ? set : entry ? commentsOf(entry)[side] : null
}

/** The row that a comment can be put on. Throws a `UsageError` if there is none. */
export function commentableRow(model: Model): Row {
  const row = selectedRow(model.pane)
  if (row.batchSize) throw new UsageError('a batch row only navigates; open it first')
  const source = currentSource(model)
  const root = entryOf(row.lineage()[0]!)
  const hasNone = source?.format.isTable || source?.format.isStream || (root && !root.source.commentStyle)
  const refusal = hasNone ? `${source?.format.title} has no comments` : source?.commentRefusal?.()
  if (refusal) throw new UsageError(refusal)
  return row
}

/** On the prompt's one line, the lines above an entry are parted by `\n`. */
export function askForComment(model: Model, side: keyof Comments): Model {
  const row = commentableRow(model)
  const text = commentText(row, side) ?? ''
  const shown = side === 'above' ? text.replace(/\\(?=[n\\\n])/g, '\\\\').replaceAll('\n', '\\n') : text
  const label = side === 'above' ? 'comment above (\\n parts lines): ' : 'comment: '
  return prompting(model, { kind: 'comment', path: row.path, side }, label, shown)
}

/** An empty line removes the comment. */
export function submitComment(
  model: Model,
  { path, side }: Extract<Purpose, { kind: 'comment' }>,
  typed: string,
): Model {
  const row = rowAt(model.pane.top, path)
  const unescaped = side === 'above' ? typed.replace(/\\([n\\])/g, (_, mark) => (mark === 'n' ? '\n' : '\\')) : typed
  const text = unescaped.trimEnd() || null
  if (text === commentText(row, side)) return say(model, 'nothing changed')
  if (UNWRITABLE.test(text ?? '')) throw new UsageError('a comment cannot hold a control character')
  const value = withComments(row.marked, { ...marksOf(row.marked)?.comments, [side]: text })
  return withRevision(model, { pane: paneOver(model, setIn(documentsOf(model.pane), path, value) as List, path) })
}
