/** The footer's key hints: those that fit what is under the cursor come first. */
import { Dict, isContainer, List } from '../../tree/value.js'
import { keyLabels } from '../actions/registry.js'
import { decode } from '../decoding/decode.js'
import { decodedTextParts } from '../decoding/heading.js'
import { linkAt } from '../links/link.js'
import { activePane, activePaneName, isInDocument, isUnsaved, type Model } from '../model.js'
import { isOpen } from '../panes/folds.js'
import { documentsOf, showsTable } from '../panes/pane.js'
import type { Row } from '../panes/row.js'
import { listAtRoot, selectedRow } from '../panes/table.js'
import { editRefusal, sessionRefusal } from '../state/revisions.js'
import { segment, totalWidth, type Segment, type Segments } from './segments.js'

/** Words for keys, the most useful first. Each is under an action's name, or under a key that a dialog reads itself. */
type Hints = Readonly<Record<string, string | false>>

/** A longer string is not decoded only to choose a word. */
const LONGEST_TRIED = 16 * 1024

function viewHint({ width }: Model, { value }: Row): string | false {
  if (typeof value !== 'string') return false
  if (value.length <= LONGEST_TRIED && decode(value)) return 'decode'
  return (value.length > width / 2 || value.includes('\n')) && 'view'
}

/** Whether the cursor is on a list of records, or on one of the records. */
function isAtRecords(model: Model, row: Row): boolean {
  if (row.value instanceof List) return row.value.at(0) instanceof Dict
  const isAlone = row.level === 1 && documentsOf(activePane(model)).size === 1
  return row.value instanceof Dict && row.owner?.value instanceof List && !isAlone
}

function cursorHints(model: Model): Hints {
  const pane = activePane(model)
  if (!pane.cursor.parent) return { add: editRefusal(model, true) === undefined && 'add' }
  const row = selectedRow(pane)
  const mayEdit = editRefusal(model) === undefined && !row.batchSize
  const isScalar = !isContainer(row.value)
  const ofValue = { follow: linkAt(row) !== undefined && 'follow', view: viewHint(model, row) }
  if (showsTable(pane))
    return {
      ...ofValue,
      toggle: !isScalar && 'in',
      edit: mayEdit && isScalar && 'edit',
      sort: 'sort',
      table: 'tree',
      where: 'where',
      stats: 'stats',
      'keep-value': isScalar && 'keep these',
      group: isScalar && 'group',
      'spread-column': !isScalar && row !== pane.cursor && 'spread',
      'tick-columns': 'columns',
    }
  const hasRecords = isAtRecords(model, row) || listAtRoot(pane) !== undefined
  return {
    ...ofValue,
    table: hasRecords && 'table',
    toggle: row.childCount > 0 && !isOpen(pane.folds, row) && 'unfold',
    where: hasRecords && 'where',
    edit: mayEdit && isScalar && 'edit',
    add: mayEdit && !isScalar && !hasRecords && 'add',
  }
}

function dialogHints({ overlay, awaiting }: Model): Hints | undefined {
  if (awaiting) return { 'a-z': 'names the bookmark' }
  if (overlay?.kind === 'settings') return { 'j k': 'move', 'h l': 'change', s: 'save', Esc: 'close' }
  if (overlay?.kind === 'summary') return { 'j k': 'move', Enter: 'keep these rows', Esc: 'close' }
  if (overlay?.kind === 'columns')
    return { Space: 'tick', a: 'all or none', 'J K': 'reorder', Enter: 'show', Esc: 'cancel' }
  if (overlay?.kind === 'help' || overlay?.kind === 'text')
    return { 'j k': 'scroll', Space: 'page', '/': overlay.kind === 'help' && 'search', Esc: 'close' }
  return undefined
}

/** An action may be in several groups. The first that has a word for it decides its place. */
function hintGroups(model: Model): Hints[] {
  const { overlay, setup, query } = model
  const ofDialog = dialogHints(model)
  if (ofDialog) return [ofDialog]
  if (setup.isPicking)
    return [{ Enter: 'pick', Space: 'mark', search: 'search', 'query-jq': 'query', quit: 'cancel', help: 'help' }]
  const mayEdit = sessionRefusal(model) === undefined
  const hasChanges = mayEdit && isUnsaved(model)
  const ofChanges = { write: hasChanges && 'save', diff: hasChanges && 'diff', undo: hasChanges && 'undo' }
  const finding = {
    'next-match': model.search !== undefined && 'next',
    search: !model.search && setup.hasSearch && 'search',
    'query-jq': 'query',
  }
  if (overlay?.kind === 'decoded' && decodedTextParts(overlay)) {
    const editor = editRefusal(model) === undefined && 'editor'
    const ofText = { 'edit-external': editor, 'copy-value': 'copy', 'query-jq': 'query', 'j k': 'scroll' }
    return [{ close: 'back', undo: ofChanges.undo }, cursorHints(model), ofText]
  }
  const ofView = { 'copy-command': 'copy command', 'print-result': 'print' }
  if (activePaneName(model) === 'groups')
    return [
      { close: 'back', toggle: 'its rows', agg: 'figure', sort: 'sort', ...ofView },
      { where: 'where', help: 'help' },
    ]
  if (!isInDocument(model)) {
    const isResult = query !== undefined && !overlay
    const ofResult = { apply: mayEdit && 'apply', 'print-result': 'print', 'copy-command': 'copy command' }
    const first: Hints = isResult ? { 'query-jq': 'query', ...ofResult } : { undo: ofChanges.undo }
    return [{ close: 'back' }, first, cursorHints(model), finding, { 'copy-value': 'copy', help: 'help' }]
  }
  const inTable = showsTable(model.pane)
  return [
    {
      help: 'help',
      quit: 'quit',
      'jump-back': model.jumps.back.at(-1)?.files !== undefined && 'back',
      files: model.folder !== undefined && 'files',
      'next-change': setup.comparison !== undefined && 'next change',
    },
    ofChanges,
    {
      close: model.groups !== undefined && 'groups',
      'copy-command': model.pane.top.arrangement.narrowings.length > 0 && 'copy command',
    },
    finding,
    cursorHints(model),
    { 'jump-back': model.jumps.back.length > 0 && 'back', 'copy-path': !inTable && 'copy path', table: 'table' },
    { filter: 'filter', parent: inTable && 'up', command: 'command' },
  ]
}

function keyFor({ setup }: Model, action: string): string | undefined {
  if (!setup.bindings.has(action)) return action
  return keyLabels(setup, action)[0] ?? (action === 'write' ? ':w' : undefined)
}

/** As many as fit whole. */
export function hintLine(model: Model): Segments {
  const line: Segment[] = []
  const offered = new Set<string>()
  for (const [action, word] of hintGroups(model).flatMap((hints) => Object.entries(hints))) {
    const key = keyFor(model, action)
    if (!word || key === undefined || offered.has(action)) continue
    const hint = [segment(` ${key}`, 'help'), segment(` ${word} `, 'muted')]
    if (totalWidth([...line, ...hint]) > model.width) break
    offered.add(action)
    line.push(...hint)
  }
  return line
}
