/** Saving, exporting, opening and leaving. */
import { UsageError } from '../../support/errors.js'
import { List } from '../../tree/value.js'
import type { Exported } from '../effects.js'
import { activePane, activePaneName, ask, complain, contentOf, isUnsaved, say, type Model } from '../model.js'
import { documentsWithin, viewOf } from '../panes/in-view.js'
import type { Row } from '../panes/row.js'
import { homePicker } from '../state/picker.js'
import { criteriaOf } from '../panes/columns.js'
import { concernsRows } from '../panes/criteria.js'
import { documentsOf } from '../panes/pane.js'
import { selectedRow, tableInView } from '../panes/table.js'
import { sessionRefusal } from '../state/revisions.js'
import type { Action, Call } from './action.js'
import { openSheet } from './sheets.js'

/** Throws a `UsageError` if there are unsaved changes, unless the command has a `!`. */
export function checkNothingIsLost(model: Model, { force }: Pick<Call, 'force'>, advice: string): void {
  if (isUnsaved(model) && !force && !model.setup.keepsEdits)
    throw new UsageError(`there are unsaved changes: ${advice}`)
}

export function quit(model: Model, call: Pick<Call, 'force'>): Model {
  checkNothingIsLost(model, call, ':w saves them, and :q! drops them')
  return ask(model, { kind: 'quit', dropsEdits: call.force })
}

function isStillNulled({ isNulled, pane }: Model): boolean {
  return isNulled && documentsOf(pane).items().includes(null)
}

function write(quits: boolean): Action['run'] {
  return (model, { argument, force }) => {
    if (model.setup.isReadOnly) return complain(model, 'this view is read-only')
    if (isStillNulled(model) && !force)
      return complain(model, 'an expression turned the document into null: :undo takes that back, and :w! saves it')
    if (argument === '' && model.setup.keepsEdits)
      return quits
        ? ask(model, { kind: 'quit' })
        : say({ ...model, saved: { ...contentOf(model), id: model.id }, changes: undefined }, 'kept')
    if (quits && argument === '' && !model.sources.some(({ isFile }) => isFile))
      return ask(model, { kind: 'quit', prints: true })
    return ask(model, { kind: 'save', job: 'saving', file: argument || undefined, force, quits })
  }
}

/** A program that shows its own data here gets that back, so no file may take its place. */
export function checkMayOpen(model: Model, call: Pick<Call, 'force'>, command: string): void {
  if (model.setup.keepsEdits || model.setup.comparison) throw new UsageError('no file can be opened in this view')
  checkNothingIsLost(model, call, `:w saves them, and :${command}! drops them`)
}

function open(model: Model, call: Call): Model {
  checkMayOpen(model, call, 'e')
  return ask(model, { kind: 'open', job: 'loading', file: call.argument || undefined })
}

export function backToPicker(model: Model, call: Call): Model {
  checkMayOpen(model, call, 'files')
  return homePicker(model, model.folder ?? '.')
}

/** All that is in view, for `Q`. A query's results are all taken, even those beyond the first that are shown. */
export function inView(model: Model): Exported {
  const pane = activePane(model)
  const view = viewOf(pane)
  const result = activePaneName(model) === 'result' ? model.query!.result! : undefined
  const isPlain = pane.top.arrangement.narrowings.length === 0
  if ('table' in view && !(isPlain && result?.isCut && view.table === pane.top))
    return { rowsOf: view.table, hasColumns: view.hasColumns }
  if (result && isPlain) return { query: result.expression }
  return { values: documentsWithin(pane, 'selections' in view ? view.selections : []).markedItems() }
}

/** A table's rows; or the rows that criteria keep, if the cursor is on them; or a query's results; or the selected node. */
function exported(model: Model): Exported {
  const pane = activePane(model)
  const { node, owner } = pane.cursor
  if (tableInView(pane)) return inView(model)
  const isNarrowed = (row: Row | undefined): boolean =>
    row !== undefined &&
    concernsRows(criteriaOf(row)) &&
    (row.value instanceof List || criteriaOf(row).predicates.length > 0)
  const isStreamNarrowed = isNarrowed(pane.top) || pane.top.itemCount < documentsOf(pane).size
  const narrowed = [node, owner].find(isNarrowed) ?? (isStreamNarrowed ? pane.top : undefined)
  if (narrowed) return { rowsOf: narrowed, hasColumns: false }
  return activePaneName(model) === 'result' ? inView(model) : { values: [selectedRow(pane).marked] }
}

function exportToFile(model: Model, { argument, force }: Call): Model {
  return ask(model, { kind: 'export', job: 'exporting', file: argument, force, from: exported(model) })
}

function recover(model: Model, { force }: Call): Model {
  const refusal = model.recovery ? sessionRefusal(model) : 'this file has no recovery file'
  return refusal
    ? complain(model, refusal)
    : ask(model, { kind: 'recover', job: 'loading', file: model.recovery!.file, force })
}

function dropRecovery({ recovery, ...model }: Model): Model {
  if (!recovery) return complain(model, 'this file has no recovery file')
  return say(ask(model, { kind: 'delete-recovery', file: recovery.file }), `deleted ${recovery.file}`)
}

export const FILES: readonly Action[] = [
  {
    name: 'write',
    aliases: ['w'],
    about: 'Save; another extension converts, and ! overwrites',
    emacs: 'ctrl+x ctrl+s',
    function: 'ctrl+s',
    takes: '[FILE]',
    writes: true,
    run: write(false),
  },
  {
    name: 'write-quit',
    aliases: ['x', 'wq', 'xa', 'wqa'],
    about: 'Save and quit; with no file, print and quit',
    vim: 'ZZ',
    takes: '[FILE]',
    writes: true,
    run: write(true),
  },
  {
    name: 'print',
    about: 'Print the document in its own format, and quit',
    writes: true,
    run: (model) => ask(model, { kind: 'quit', prints: true }),
  },
  {
    name: 'export',
    about: "Write the table, the query's result or the node to a file",
    takes: 'FILE',
    writes: true,
    run: exportToFile,
  },
  {
    name: 'reload',
    aliases: ['e'],
    about: 'Open a file, or read this one again; ! drops changes',
    takes: '[FILE]',
    run: open,
  },
  { name: 'sheet', about: 'Open this sheet of the workbook, or the next one', takes: '[NAME]', run: openSheet },
  {
    name: 'files',
    about: 'The file picker',
    vim: 'ctrl+p',
    emacs: 'ctrl+x ctrl+f',
    function: 'ctrl+o',
    run: backToPicker,
  },
  { name: 'recover', about: 'Load the unsaved changes of an earlier run; ! undoes later ones', run: recover },
  { name: 'drop-recovery', about: 'Delete those changes', run: dropRecovery },
  {
    name: 'quit',
    aliases: ['q', 'qa'],
    about: 'Quit, unless there are unsaved changes; ! drops them',
    vim: 'q',
    emacs: 'ctrl+q,ctrl+x ctrl+c',
    function: 'f10',
    run: quit,
  },
]
