/** Folds, the table view and the value viewer. */
import type { Remarks } from '../../loaders/format.js'
import { JWT_FORMAT } from '../../loaders/jwt/format.js'
import { decodeToken, looksLikeToken } from '../../loaders/jwt/load.js'
import { indentText } from '../../render/options.js'
import { InputError } from '../../support/errors.js'
import { listOf } from '../../tree/built.js'
import { tryParseJson } from '../../tree/json/scanner.js'
import { jsonPrefix } from '../../tree/json/writer.js'
import { isContainer, List, type Value } from '../../tree/value.js'
import { activePane, ask, complain, withActivePane, type Model } from '../model.js'
import { isOpen, withChildFolds, withFold } from '../panes/folds.js'
import { documentsOf, jumped, paneOf, showsTable, unnarrowed, type Pane } from '../panes/pane.js'
import { isSamePath, relocated, Row } from '../panes/row.js'
import { currentColumn, entered, focused, selectedRow } from '../panes/table.js'
import type { Action } from './action.js'
import { selectedPath } from './copying.js'
import { inPane } from './moving.js'

/** The viewer shows this much of a container's JSON. */
const VIEWED_BYTES = 256 * 1024

export function toggled(pane: Pane): Pane {
  const { cursor, folds } = pane
  if (!showsTable(pane))
    return cursor.childCount > 0 ? { ...pane, folds: withFold(folds, cursor, !isOpen(folds, cursor)) } : pane
  const inside = [selectedRow(pane), cursor].find(({ itemCount }) => itemCount > 0)
  return inside ? entered(pane, inside) : pane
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

export function asTable(pane: Pane, height: number): Pane {
  const { cursor, top } = pane
  const isRecord =
    cursor.level === 1
      ? top.itemCount > 1
      : cursor.owner?.value instanceof List && !cursor.batchSize && !(cursor.value instanceof List)
  return cursor.itemCount > 0 && !isRecord ? entered(pane, cursor) : focused({ ...pane, table: {} }, cursor, height)
}

/** Ascending, then descending, then as it was. A filter on the same rows stays while they are sorted. */
function sortTable(model: Model): Model {
  const pane = activePane(model)
  if (!showsTable(pane)) return complain(model, 'sorting is for the table view')
  const column = currentColumn(pane)
  const { narrowing } = pane.top.arrangement
  const container = pane.cursor.owner!
  const [up, down] = ['↑', '↓'].map((arrow) => `sorted by ${column ?? 'value'} ${arrow}`)
  const current = narrowing && isSamePath(narrowing.path, container.path) ? narrowing.label : undefined
  if (current === down) return withActivePane(model, unnarrowed(pane))
  return ask(model, {
    kind: 'sort',
    job: 'narrowing',
    container,
    column,
    isDescending: current === up,
    label: current === up ? down! : up!,
  })
}

export function unfilteredRow(pane: Pane, row: Row): Row {
  const top = Row.top(documentsOf(pane), { ...pane.top.arrangement, narrowing: undefined })
  return row.parent ? relocated(row, top) : top
}

function decoded(text: string): { as: string; value: Value; remarks?: Remarks } | undefined {
  const json = tryParseJson(text)
  if (isContainer(json)) return { as: 'JSON', value: json }
  try {
    if (looksLikeToken(text)) return { as: 'JWT', value: decodeToken(text, ''), remarks: JWT_FORMAT.remarks }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
  }
  const unpacked = /^[\w+/\s-]+=*\s*$/.test(text) ? tryParseJson(Buffer.from(text, 'base64')) : undefined
  return isContainer(unpacked) ? { as: 'base64 JSON', value: unpacked } : undefined
}

function viewValue(model: Model): Model {
  const { value, parent } = selectedRow(activePane(model))
  if (!parent) return model
  const title = selectedPath(model)
  const inner = typeof value === 'string' ? decoded(value) : undefined
  if (inner) {
    const overlay = {
      kind: 'decoded',
      title: `${title}, as ${inner.as}`,
      pane: paneOf(listOf([inner.value])),
      remarks: inner.remarks,
    } as const
    return { ...model, overlay }
  }
  let text =
    typeof value === 'string' ? value : jsonPrefix(value, VIEWED_BYTES, { indent: indentText(model.settings.indent) })
  if (isContainer(value) && text.length > VIEWED_BYTES) text += '\n… (the rest is in the tree)'
  return { ...model, overlay: { kind: 'text', title, text, scroll: 0 } }
}

export const VIEWING: readonly Action[] = [
  {
    name: 'toggle',
    about: 'Fold or unfold; in the table, drill in',
    vim: 'enter,space',
    emacs: 'enter,tab',
    function: 'enter,tab',
    run: inPane(toggled),
  },
  {
    name: 'expand-all',
    about: 'Unfold everything',
    vim: 'zR',
    run: inPane((pane) => ({ ...pane, folds: { below: true } })),
  },
  { name: 'collapse-all', about: 'Fold all but the root', vim: 'zM', run: inPane(foldAll) },
  { name: 'expand-items', about: 'Open every item of the nearest list or batch', vim: 'za', run: foldItems(true) },
  { name: 'collapse-items', about: 'Close every item of the nearest list or batch', vim: 'zA', run: foldItems(false) },
  {
    name: 'table',
    about: 'Switch between the tree and the table',
    vim: 'T',
    emacs: 'alt+t',
    function: 'f7',
    run: inPane((pane, height) =>
      showsTable(pane) ? jumped({ ...pane, table: undefined }, selectedRow(pane), height) : asTable(pane, height),
    ),
  },
  { name: 'sort', about: 'Sort the table by this column: up, down, off', vim: 's', emacs: 'alt+s', run: sortTable },
  {
    name: 'parent',
    about: 'Go up a level',
    all: 'backspace',
    run: inPane((pane, height) => {
      const { owner } = pane.cursor
      const isTopTable = showsTable(pane) && owner!.level === 1 && pane.top.itemCount === 1
      return owner!.parent && !isTopTable ? focused(pane, owner!, height) : pane
    }),
  },
  {
    name: 'view',
    about: 'The whole value; JSON, a JWT or base64 in it is decoded',
    vim: 'v',
    function: 'f8',
    run: viewValue,
  },
]
