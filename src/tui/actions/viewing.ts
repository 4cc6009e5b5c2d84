/** Folds, the table view and the value viewer. */
import { indentText } from '../../printing/options.js'
import { unmarked } from '../../tree/marks.js'
import { formatPath } from '../../tree/path.js'
import { List } from '../../tree/value.js'
import { changeAt } from '../changes/places.js'
import { decodedView, withSelectionDecoded } from '../decoding/decoded-view.js'
import { asWritten } from '../decoding/heading.js'
import { commentOn } from '../comments/row-comments.js'
import { pageSize } from '../layout.js'
import { activePane, complain, isInDocument, markedChanges, withActivePane, type Model } from '../model.js'
import { describing } from '../schemas/offers.js'
import type { TextPart } from '../state/open-state.js'
import { foldedToDepth, isOpen, withChildFolds, withFold } from '../panes/folds.js'
import { documentsOf, jumped, showsTable, withContentInView, type Pane } from '../panes/pane.js'
import { Row } from '../panes/row.js'
import { asTable, entered, focused, selectedRow, tableInView } from '../panes/table.js'
import { enteredGroup } from '../tables/groups.js'
import { viewedText } from '../viewed-text.js'
import { doesNothing, type Action, type Call } from './action.js'
import { selectedPath } from './copying.js'
import { backToPicker } from './files.js'
import { inPane } from './moving.js'

export function toggled(pane: Pane, height: number): Pane {
  const { cursor, folds } = pane
  if (showsTable(pane)) {
    const inside = [selectedRow(pane), cursor].find(({ itemCount }) => itemCount > 0)
    return inside ? entered(pane, inside) : pane
  }
  if (cursor.childCount === 0) return pane
  return withContentInView({ ...pane, folds: withFold(folds, cursor, !isOpen(folds, cursor)) }, height)
}

function foldItems(opens: boolean): Action['run'] {
  return inPane((pane, height) => {
    const list =
      pane.cursor.lineage().findLast(({ value }) => value instanceof List) ??
      (pane.top.itemCount > 1 ? pane.top : undefined)
    if (!list || showsTable(pane)) return pane
    const cursor = opens ? pane.cursor : (pane.cursor.lineage()[list.depth + 1] ?? pane.cursor)
    return jumped({ ...pane, cursor, folds: withChildFolds(pane.folds, list, opens) }, cursor, height)
  })
}

function foldAll(pane: Pane): Pane {
  if (showsTable(pane)) return pane
  const keepsRoot = pane.top.itemCount === 1
  return {
    ...pane,
    folds: { below: false, children: keepsRoot },
    cursor: pane.cursor.lineage()[keepsRoot ? 1 : 0] ?? pane.cursor,
  }
}

function foldToDepth(model: Model, call: Call): Model {
  if (!/^[1-9]\d*$/.test(call.argument)) return complain(model, 'a depth is a whole number from 1 up')
  const folds = foldedToDepth(Number(call.argument))
  return inPane((pane) => {
    if (showsTable(pane)) return pane
    return { ...pane, folds, cursor: pane.cursor.lineage().find((row) => !isOpen(folds, row)) ?? pane.cursor }
  })(model, call)
}

/** From the top of a file that was opened from the picker, it goes back there. */
function goUp(model: Model, call: Call): Model {
  const pane = activePane(model)
  const { owner } = pane.cursor
  const isTop = !owner?.parent || (showsTable(pane) && owner.level === 1 && documentsOf(pane).size === 1)
  if (!isTop) return withActivePane(model, focused(pane, owner, pageSize(model)))
  return model.folder !== undefined && isInDocument(model) ? backToPicker(model, call) : doesNothing(model, call)
}

/** What a marked row used to be, and what was removed beside it. */
function formerParts(model: Model, row: Row): TextPart[] {
  const { delta, removedAbove, removedBelow } = changeAt(markedChanges(model), row)
  const replaced = delta?.old !== undefined && !delta.children ? [delta] : []
  return [...replaced, ...removedAbove, ...removedBelow].map((former) => {
    const title = former === delta ? 'It was' : `Removed, ${formatPath([former.oldStep!], model.settings.pathStyle)}`
    return {
      text: `\n${title}:\n${viewedText(unmarked(former.old!), indentText(model.settings.indent))}`,
      look: 'removed',
    }
  })
}

/** A string as the data that it holds, or else as its raw text; and anything else as JSON. */
function viewValue(model: Model, call: Call): Model {
  const row = selectedRow(activePane(model))
  if (!row.parent) return doesNothing(model, call)
  const { value } = row
  const title = selectedPath(model)
  const { above = [], beside = [] } = (isInDocument(model) && commentOn(row)) || {}
  const comment = above.concat(beside)
  const former = isInDocument(model) ? formerParts(model, row) : []
  const decoded = withSelectionDecoded(model, comment)
  if (decoded) return decoded
  const view = decodedView(model)
  const written = view && row.level === 1 ? [asWritten(view)] : []
  const heading: TextPart[] = comment.length > 0 ? [{ text: `${comment.join('\n')}\n`, look: 'comment' }] : []
  return {
    ...model,
    overlay: {
      kind: 'text',
      title,
      parts: [...heading, { text: viewedText(value, indentText(model.settings.indent)) }, ...former, ...written],
      scroll: 0,
    },
  }
}

export const VIEWING: readonly Action[] = [
  {
    name: 'toggle',
    about: 'Fold or unfold; in the table, go into a cell or a group',
    vim: 'enter,space',
    emacs: 'enter,tab',
    function: 'enter,tab',
    run: (model, call) => enteredGroup(model) ?? inPane(toggled)(model, call),
  },
  {
    name: 'expand-all',
    about: 'Unfold everything',
    vim: 'zR',
    run: inPane((pane) => ({ ...pane, folds: { below: true } })),
  },
  { name: 'collapse-all', about: 'Fold all but the root', vim: 'zM', run: inPane(foldAll) },
  { name: 'fold-to', about: 'Fold to this depth', vim: 'z1,z2,z3,z4,z5,z6,z7,z8,z9', takes: 'DEPTH', run: foldToDepth },
  { name: 'expand-items', about: 'Open every item of the nearest list or batch', vim: 'za', run: foldItems(true) },
  { name: 'collapse-items', about: 'Close every item of the nearest list or batch', vim: 'zA', run: foldItems(false) },
  {
    name: 'table',
    about: 'Switch between the tree and the table',
    vim: 'T',
    emacs: 'alt+t',
    function: 'f7',
    run: inPane((pane, height) =>
      tableInView(pane) ? jumped({ ...pane, table: undefined }, selectedRow(pane), height) : asTable(pane, height),
    ),
  },
  { name: 'parent', about: 'Go up a level; from the top, back to the picker', all: 'backspace', run: goUp },
  {
    name: 'view',
    about: 'The whole value; decodes JSON, JWT, base64, a query string',
    vim: 'v',
    emacs: 'ctrl+x v',
    function: 'f8',
    run: (model, call) => describing(model, viewValue(model, call), selectedRow(model.pane).path),
  },
]
