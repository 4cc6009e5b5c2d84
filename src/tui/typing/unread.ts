/** What can be done while only the start of a large input has been read. Everything else waits for the rest. */
import { isContainer } from '../../tree/value.js'
import type { Action } from '../actions/action.js'
import { boundAction, findAction } from '../actions/registry.js'
import type { Message } from '../effects.js'
import { activePane, type Model } from '../model.js'
import { selectedRow } from '../panes/table.js'
import { typedText } from './keys.js'
import { editedLine, inserted, type Line } from './line.js'

/** The actions that mean the same on a part as on the whole. A new action waits unless it is listed here. */
const WORKS_ON_A_PART = new Set(
  [
    'down up left right page-down page-up half-page-down half-page-up first-row first-column last-column',
    'next-sibling previous-sibling next-parent-sibling parent set-bookmark go-to-bookmark jump-back jump-forward',
    'toggle expand-all collapse-all fold-to expand-items collapse-items table copy-path copy-key',
    'command theme settings help close interrupt suspend quit files reload',
  ].flatMap((names) => names.split(' ')),
)
/** These take the selected value, which is whole unless it is a container. */
const WORKS_ON_A_SCALAR = new Set(['view', 'copy-value'])

function worksOnPart(model: Model, { name }: Action): boolean {
  return (
    WORKS_ON_A_PART.has(name) || (WORKS_ON_A_SCALAR.has(name) && !isContainer(selectedRow(activePane(model)).value))
  )
}

/** On the command line, a first `.` or `_` starts a query at once, and Enter runs the command. */
function commandNeedsWhole(model: Model, line: Line, message: Message): boolean {
  if (message.kind === 'paste') return /^[._]/.test(inserted(line, message.text).text)
  if (message.kind !== 'key') return false
  if (message.key !== 'enter') return /^[._]/.test(editedLine(line, message.key)?.text ?? '')
  const action = findAction(/[\w-]*/.exec(line.text.trim())![0])
  return action ? !worksOnPart(model, action) : /^\s*\d/.test(line.text)
}

export function needsWholeInput(model: Model, message: Message): boolean {
  const { reading, prompt, overlay, pending, setup } = model
  if (!reading || reading.fault !== undefined) return false
  if (prompt) return commandNeedsWhole(model, prompt.line, message)
  if (message.kind !== 'key' || model.awaiting || (overlay && overlay.kind !== 'decoded' && pending.length === 0))
    return false
  const action = boundAction(setup, [...pending, message.key])
  // Outside the vim keymap, plain typing starts a filter.
  if (!action) return setup.keymap !== 'vim' && pending.length === 0 && typedText(message.key) !== undefined
  return action !== 'more' && !worksOnPart(model, action)
}
