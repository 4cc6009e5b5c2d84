/** Moving the cursor, and jumps. */
import { formatPath, type Path } from '../../tree/path.js'
import { parsePath, resolvePath } from '../../tree/path-parser.js'
import { selectedComment } from '../comments/row-comments.js'
import { asDrawn, mayShowComments, steppedInComment } from '../comments/selecting.js'
import { pageSize } from '../layout.js'
import { activePane, complain, say, withActivePane, type Model } from '../model.js'
import { isOpen, withFold } from '../panes/folds.js'
import {
  atEnd,
  atStart,
  documentsOf,
  jumped,
  moved,
  pinnedRows,
  showsTable,
  visibleRows,
  withContentInView,
  type Pane,
} from '../panes/pane.js'
import { rowAfter, rowAt } from '../panes/row.js'
import { columnsOf } from '../panes/columns.js'
import { currentColumn, focused, selectedRow, tableInView } from '../panes/table.js'
import { goTo, withJumpNoted } from '../state/going.js'
import { doesNothing, type Action, type Call } from './action.js'

export { goTo, withJumpNoted }

/** A typed path that the cursor's document lacks is looked for in this many others. */
const DOCUMENTS_TRIED = 10_000

function showsSame(a: Pane, b: Pane): boolean {
  const isSameTable = !tableInView(a) === !tableInView(b) && currentColumn(a) === currentColumn(b)
  return a.cursor.is(b.cursor) && a.folds === b.folds && isSameTable
}

/** An action that only changes the active pane. If the pane stays as it is, the action says so. */
export function inPane(change: (pane: Pane, height: number, count: number) => Pane): Action['run'] {
  return (model, call) => {
    const pane = activePane(model)
    const changed = pane.cursor.parent ? change(pane, pageSize(model), call.count) : pane
    return showsSame(pane, changed) ? doesNothing(model, call) : withActivePane(model, changed)
  }
}

function repeated(change: (pane: Pane, height: number) => Pane): Action['run'] {
  return inPane((pane, height, count) => {
    for (let left = count; left > 0; left--) {
      const changed = change(pane, height)
      if (changed === pane) break
      pane = changed
    }
    return pane
  })
}

/** Goes to a typed path: in the cursor's document, or else in the first that has it; or to its nearest ancestor. */
export function selectPath(model: Model, typed: Path): Model {
  const pane = activePane(model)
  const documents = documentsOf(pane)
  if (documents.size === 0) return complain(model, 'there is no document')
  let document = pane.cursor.lineage()[0]?.position ?? 0
  const hasPath = (at: number): boolean => resolvePath(documents.at(at)!, typed).found
  if (!hasPath(document))
    document =
      pane.top.order?.find(hasPath) ??
      Array.from({ length: Math.min(documents.size, DOCUMENTS_TRIED) }, (_, at) => at).find(hasPath) ??
      document
  const { path, found } = resolvePath(documents.at(document)!, typed)
  const there = goTo(withJumpNoted(model), [document, ...path])
  if (found && rowAt(activePane(there).top, [document, ...path]).level > path.length) return there
  return complain(
    there,
    `${formatPath(typed, model.settings.pathStyle)} ${found ? 'is hidden' : 'was not found'}; this is the nearest ancestor`,
  )
}

function sideways(pane: Pane, direction: 1 | -1, height: number): Pane {
  const columns = columnsOf(pane.cursor.owner!, visibleRows(pane, height))
  const column = columns[Math.max(0, columns.indexOf(currentColumn(pane)!) + direction)]
  return column === undefined ? pane : { ...pane, table: { column } }
}

function left(pane: Pane, height: number): Pane {
  const { cursor, folds } = pane
  if (showsTable(pane)) return sideways(pane, -1, height)
  if (cursor.childCount > 0 && isOpen(folds, cursor)) return { ...pane, folds: withFold(folds, cursor, false) }
  return cursor.depth > 0 ? jumped(pane, cursor.parent!, height) : pane
}

function right(pane: Pane, height: number): Pane {
  const { cursor, folds } = pane
  if (showsTable(pane)) return sideways(pane, 1, height)
  if (cursor.childCount === 0) return pane
  return isOpen(folds, cursor)
    ? moved(pane, 1, height)
    : withContentInView({ ...pane, folds: withFold(folds, cursor, true) }, height)
}

function sibling(direction: 1 | -1): Action['run'] {
  return inPane((pane, height, count) => {
    const { cursor } = pane
    const clamped = (index: number, size: number): number => Math.max(0, Math.min(size - 1, index + direction * count))
    const { parent, owner } = cursor
    const row = cursor.batchSize
      ? parent!.child(clamped(cursor.index, parent!.childCount))
      : owner!.item(clamped(cursor.shownIndex, owner!.itemCount))
    return jumped(pane, row, height)
  })
}

/** With a count, the row of that number. */
const toRow = inPane((pane, height, count) => moved(atStart(pane), count - 1, height))

function toLastRow(model: Model, call: Call): Model {
  if (model.count) return toRow(withJumpNoted(model), call)
  const there = inPane(atEnd)(withJumpNoted(model), call)
  const mayGrow = (model.isLoading || model.setup.isWatching === true) && !model.overlay
  return mayGrow ? { ...there, message: undefined, isFollowing: true } : there
}

/** A page is the rows that can be seen, so that none passes unseen under the pinned parents. */
function page(share: number): Action['run'] {
  return (model, call) =>
    inPane((pane, height, count) => {
      const drawn = mayShowComments(model) ? asDrawn(model) : { pane }
      const rows = drawn.rowCount ?? height - pinnedRows(pane, visibleRows(pane, height), height).length
      return moved(drawn.pane, Math.sign(share) * count * Math.ceil(Math.abs(share) * rows), height, true)
    })(model, call)
}

function step(direction: 1 | -1): Action['run'] {
  return (model, call) => {
    const drawn = mayShowComments(model) ? asDrawn(model).pane : undefined
    if (drawn && selectedComment(drawn))
      return { ...model, pane: steppedInComment(drawn, direction * call.count, pageSize(model)) }
    return inPane((pane, height, count) => moved(drawn ?? pane, direction * count, height))(model, call)
  }
}

const STEPPING: readonly Action[] = [
  {
    name: 'down',
    about: 'Next row; a count may come first',
    vim: 'j',
    emacs: 'ctrl+n',
    all: 'down',
    run: step(1),
  },
  {
    name: 'up',
    about: 'Previous row',
    vim: 'k',
    emacs: 'ctrl+p',
    all: 'up',
    run: step(-1),
  },
  { name: 'left', about: 'Fold, or go to the parent', vim: 'h', emacs: 'ctrl+b', all: 'left', run: repeated(left) },
  {
    name: 'right',
    about: 'Unfold, or go to the first child',
    vim: 'l',
    emacs: 'ctrl+f',
    all: 'right',
    run: repeated(right),
  },
  { name: 'page-down', about: 'A page down', vim: 'ctrl+f', emacs: 'ctrl+v', all: 'pagedown', run: page(1) },
  { name: 'page-up', about: 'A page up', vim: 'ctrl+b', emacs: 'alt+v', all: 'pageup', run: page(-1) },
  { name: 'half-page-down', about: 'Half a page down', vim: 'ctrl+d', run: page(0.5) },
  { name: 'half-page-up', about: 'Half a page up', vim: 'ctrl+u', run: page(-0.5) },
  {
    name: 'first-row',
    about: 'The first row',
    vim: 'gg',
    emacs: 'alt+<',
    all: 'home',
    run: (model, call) => toRow(withJumpNoted(model), call),
  },
  {
    name: 'last-row',
    about: 'The last row; it follows records as they arrive',
    vim: 'G',
    emacs: 'alt+>',
    all: 'end',
    run: toLastRow,
  },
  {
    name: 'next-sibling',
    about: 'The next sibling',
    vim: 'J',
    emacs: 'alt+n',
    function: 'shift+down',
    run: sibling(1),
  },
  {
    name: 'previous-sibling',
    about: 'The previous sibling',
    vim: 'K',
    emacs: 'alt+p',
    function: 'shift+up',
    run: sibling(-1),
  },
  {
    name: 'next-parent-sibling',
    about: "The parent's next sibling, climbing as needed",
    vim: ']p',
    run: repeated((pane, height) => {
      const row = rowAfter(pane.cursor.parent!)
      return row ? focused(pane, row, height) : pane
    }),
  },
]

export const MOVING: readonly Action[] = [
  ...STEPPING.map((action) => ({ ...action, isImmediate: true })),
  {
    name: 'select-path',
    about: 'Go to a path',
    takes: 'PATH',
    run: (model, { argument }) => selectPath(model, parsePath(argument)),
  },
  {
    name: 'set-bookmark',
    about: 'Set a bookmark',
    vim: 'm',
    takes: 'LETTER',
    run(model, { argument }) {
      const { path } = selectedRow(activePane(model))
      const bookmarks = new Map(model.bookmarks).set(argument, { path, pathWhenSet: path })
      return say({ ...model, bookmarks }, `bookmark ${argument} is set`)
    },
  },
  {
    name: 'go-to-bookmark',
    about: 'Go to a bookmark',
    vim: "'",
    takes: 'LETTER',
    run(model, { argument }) {
      const mark = model.bookmarks.get(argument)
      if (mark?.path) return goTo(withJumpNoted(model), mark.path)
      return complain(model, mark ? `the node of bookmark ${argument} was deleted` : `there is no bookmark ${argument}`)
    },
  },
]
