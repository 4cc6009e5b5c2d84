/** Moving the cursor, and jumps. */
import { formatPath, type Path } from '../../tree/path.js'
import { parsePath, resolvePath } from '../../tree/path-parser.js'
import type { Container } from '../../tree/value.js'
import { pageSize } from '../layout.js'
import { activePane, complain, isInDocument, say, withActivePane, type Model } from '../model.js'
import { isOpen, withFold } from '../panes/folds.js'
import { documentsOf, jumped, moved, showsTable, unfiltered, visibleRows, type Pane } from '../panes/pane.js'
import { lastRow, rowAfter, rowAt, type Row } from '../panes/row.js'
import { columnsOf, currentColumn, focused, selectedRow } from '../panes/table.js'
import type { Action } from './action.js'

const MAX_JUMPS = 100

export function inPane(change: (pane: Pane, height: number, count: number) => Pane): Action['run'] {
  return (model, { count }) =>
    activePane(model).cursor.parent ? withActivePane(model, change(activePane(model), pageSize(model), count)) : model
}

function repeated(change: (pane: Pane, height: number) => Pane): Action['run'] {
  return inPane((pane, height, count) => {
    for (let left = count, last; left > 0 && pane !== last; left--) pane = change((last = pane), height)
    return pane
  })
}

/** Notes where the cursor is in `pane`, for going back. */
export function withJumpNoted(model: Model, pane = model.pane): Model {
  return isInDocument(model)
    ? { ...model, jumps: { back: [...model.jumps.back.slice(-MAX_JUMPS), selectedRow(pane).path], forward: [] } }
    : model
}

/** A filter that hides the node is taken off. */
function goTo(model: Model, path: Path): Model {
  const shown = activePane(model)
  const pane = rowAt(shown.top, path).level < path.length ? unfiltered(shown) : shown
  return withActivePane(model, focused(pane, rowAt(pane.top, path), pageSize(model)))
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
      Array.from({ length: Math.min(documents.size, 10_000) }, (_, at) => at).find(hasPath) ??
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
  const columns = columnsOf(pane.cursor.owner!.value as Container, visibleRows(pane, height))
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
  return isOpen(folds, cursor) ? moved(pane, 1, height) : { ...pane, folds: withFold(folds, cursor, true) }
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

function edgeRow(pane: Pane, isLast: boolean): Row {
  const list = showsTable(pane) ? pane.cursor.owner! : undefined
  if (list) return list.item(isLast ? list.itemCount - 1 : 0)
  return isLast ? lastRow(pane.top, (row) => isOpen(pane.folds, row)) : pane.top.child(0)
}

export function atEnd(pane: Pane, height: number): Pane {
  return pane.cursor.parent ? { ...pane, cursor: edgeRow(pane, true), offset: height - 1 } : pane
}

const toRow = inPane((pane, height, count) =>
  moved({ ...pane, cursor: edgeRow(pane, false), offset: 0 }, count - 1, height),
)

function jump(from: 'back' | 'forward', to: 'back' | 'forward'): Action['run'] {
  return (model) => {
    const { jumps } = model
    const path = jumps[from].at(-1)
    if (!path || !isInDocument(model)) return complain(model, `there is no jump to go ${from} to`)
    return goTo(
      {
        ...model,
        jumps: { ...jumps, [from]: jumps[from].slice(0, -1), [to]: [...jumps[to], selectedRow(model.pane).path] },
      },
      path,
    )
  }
}

const page = (share: number): Action['run'] =>
  inPane((pane, height, count) =>
    moved(pane, Math.sign(share) * count * Math.ceil(Math.abs(share) * height), height, true),
  )

export const MOVING: readonly Action[] = [
  {
    name: 'down',
    about: 'Next row; a count may come first',
    vim: 'j',
    emacs: 'ctrl+n',
    all: 'down',
    run: inPane((pane, height, count) => moved(pane, count, height)),
  },
  {
    name: 'up',
    about: 'Previous row',
    vim: 'k',
    emacs: 'ctrl+p',
    all: 'up',
    run: inPane((pane, height, count) => moved(pane, -count, height)),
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
    run: (model, call) =>
      model.count
        ? toRow(withJumpNoted(model), call)
        : { ...inPane(atEnd)(withJumpNoted(model), call), isFollowing: isInDocument(model) },
  },
  { name: 'next-sibling', about: 'The next sibling', vim: 'J', emacs: 'alt+n', run: sibling(1) },
  { name: 'previous-sibling', about: 'The previous sibling', vim: 'K', emacs: 'alt+p', run: sibling(-1) },
  {
    name: 'next-parent-sibling',
    about: "The parent's next sibling, climbing as needed",
    vim: ']p',
    run: repeated((pane, height) => {
      const row = rowAfter(pane.cursor.parent!)
      return row ? focused(pane, row, height) : pane
    }),
  },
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
  { name: 'jump-back', about: 'Back through the jumps', vim: 'ctrl+o', run: jump('back', 'forward') },
  { name: 'jump-forward', about: 'Forward through the jumps', vim: 'tab', run: jump('forward', 'back') },
]
