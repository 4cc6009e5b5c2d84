/** The bottom of the screen: key hints, messages, prompts and suggestions. */
import type { Completion } from '../../query/completion.js'
import { cutStart, printable, widthOf, wrap } from '../../printing/cells.js'
import { slotOf } from '../../printing/palette.js'
import { Failure } from '../../support/errors.js'
import { kindOf } from '../../tree/value.js'
import { keyLabels } from '../actions/registry.js'
import type { Line } from '../typing/line.js'
import { activePane, isInDocument, isUnsaved, type Model } from '../model.js'
import type { Prompt } from '../state/open-state.js'
import { valueAfterKey } from '../modes/edits.js'
import { showsTable } from '../panes/pane.js'
import { sessionRefusal } from '../state/revisions.js'
import { typedValue } from '../typing/typed-value.js'
import { fit, segment, totalWidth, type Segment, type Segments } from './segments.js'
import { charactersFor } from './values.js'

/** Words for the keys that matter most just now. Each is under an action's name, or under a key that a dialog reads itself. */
function hintsFor(model: Model): Readonly<Record<string, string | false>> {
  const { overlay, setup, awaiting, query } = model
  if (awaiting) return { 'a-z': 'names the bookmark' }
  if (overlay?.kind === 'settings') return { 'j k': 'move', 'h l': 'change', s: 'save', Esc: 'close' }
  if (overlay?.kind === 'columns')
    return { Space: 'tick', a: 'all or none', 'J K': 'reorder', Enter: 'show', Esc: 'cancel' }
  if (overlay?.kind === 'summary') return { 'j k': 'move', Enter: 'keep these rows', Esc: 'close' }
  if (overlay?.kind === 'help' || overlay?.kind === 'text')
    return { 'j k': 'scroll', Space: 'page', '/': overlay.kind === 'help' && 'search', Esc: 'close' }
  if (setup.isPicking)
    return { Enter: 'pick', Space: 'mark', search: 'search', 'query-jq': 'query', quit: 'cancel', help: 'help' }
  const mayEdit = sessionRefusal(model) === undefined
  if (!isInDocument(model)) {
    const isResult = query !== undefined && !overlay
    return {
      close: 'back',
      'query-jq': 'query',
      apply: isResult && mayEdit && 'apply',
      'print-result': isResult && 'print',
      'copy-command': isResult && 'copy command',
      table: 'table',
      search: 'search',
      'copy-value': 'copy',
      help: 'help',
    }
  }
  const hasChanges = mayEdit && isUnsaved(model)
  const inTable = showsTable(activePane(model))
  return {
    help: 'help',
    quit: 'quit',
    files: model.folder !== undefined && 'files',
    'next-change': setup.comparison !== undefined && 'next change',
    ':w': hasChanges && 'save',
    diff: hasChanges && 'diff',
    undo: hasChanges && 'undo',
    'next-match': model.search !== undefined && 'next',
    search: !model.search && setup.hasSearch && 'search',
    'query-jq': 'query',
    edit: mayEdit && 'edit',
    sort: inTable && 'sort',
    table: inTable ? 'tree' : 'table',
    where: inTable && 'where',
    stats: inTable && 'stats',
    'copy-path': !inTable && 'copy path',
    filter: 'filter',
    toggle: inTable && 'in',
    parent: inTable && 'up',
    command: 'command',
  }
}

/** As many as fit whole. */
export function hintLine(model: Model): Segments {
  const line: Segment[] = []
  for (const [action, word] of Object.entries(hintsFor(model))) {
    if (!word) continue
    const key = model.setup.bindings.has(action) ? keyLabels(model.setup, action)[0] : action
    const hint = key === undefined ? [] : [segment(` ${key}`, 'help'), segment(` ${word} `, 'muted')]
    if (totalWidth([...line, ...hint]) > model.width) break
    line.push(...hint)
  }
  return line
}

const MESSAGE_LINES = 3
/** A message leaves this many lines of a low screen to the rest. */
const LINES_LEFT = 4

export function messageLines({ message, width, height }: Model): Segments[] {
  if (!message) return []
  const most = Math.max(1, Math.min(MESSAGE_LINES, height - LINES_LEFT))
  const lines = wrap(printable(message.text), Math.max(2, width - 1), most + 1)
  const shown = [...lines.slice(0, most - 1), lines.slice(most - 1).join('')].filter((line) => line !== '')
  return shown.map((line) => [segment(` ${line}`, message.isError ? 'error' : undefined)])
}

/** The line scrolls sideways to keep the cursor in view. `aside` stands at its right end. */
export function inputLine(
  label: string,
  { text, cursor }: Line,
  ghost: string,
  fullWidth: number,
  aside?: Segment,
): { segments: Segments; cursorX: number } {
  const end = aside && totalWidth([aside]) <= fullWidth / 3 ? [aside] : []
  const width = fullWidth - totalWidth(end)
  const lead = cutStart(printable(label), width >> 1)
  const room = width - widthOf(lead) - 1
  const after = printable(text.slice(cursor, cursor + charactersFor(width)))
  const before = cutStart(
    printable(text.slice(Math.max(0, cursor - charactersFor(width)), cursor)),
    room - Math.min(widthOf(after), room >> 2),
  )
  return {
    segments: [...fit([segment(lead, 'prompt'), segment(before + after), segment(ghost, 'muted')], width), ...end],
    cursorX: widthOf(lead + before),
  }
}

/** The type of the value that an editing prompt would give now. */
export function typeOfTyped({ purpose, line: { text } }: Prompt): Segment | undefined {
  const isValue = purpose.kind === 'edit' || (['new-value', 'cells'].includes(purpose.kind) && text !== '')
  const typed = isValue ? text : purpose.kind === 'new-key' && !purpose.isPasting ? valueAfterKey(text) : undefined
  if (typed === undefined) return undefined
  try {
    const value = typedValue(typed)
    return segment(` ${kindOf(value)} `, slotOf(value))
  } catch (error) {
    if (!(error instanceof Failure)) throw error
    return segment(' unfinished ', 'error')
  }
}

const MAX_LISTED = 40

/** The choices from the current one on; that one has its signature and its description. */
export function suggestionLine(choices: readonly Completion[], current: number | undefined): Segments {
  const [first, ...rest] = choices.slice(current ?? 0, (current ?? 0) + MAX_LISTED)
  if (!first) return []
  const others = rest.map(({ text, label, isFunction }) =>
    segment(`  ${isFunction ? text.replace(/\($/, '') : label}`, isFunction ? 'help' : 'key'),
  )
  const slot = current !== undefined ? 'selected' : first.isFunction ? 'help' : 'key'
  return [
    segment(' Tab ', 'muted'),
    segment(first.label, slot),
    segment(first.detail && ` ${first.detail}`, 'muted'),
    ...others,
  ]
}
