/** Faults against the schema: keeping them up to date, and going from one to the next. */
import type { Action } from '../actions/action.js'
import { ask, complain, isInDocument, say, type Model } from '../model.js'
import { documentsOf } from '../panes/pane.js'
import { selectedRow } from '../panes/table.js'
import { goTo, withJumpNoted } from '../state/going.js'
import { isSamePath, pathText } from '../state/paths.js'
import { compareRows, positionsOf, type ListedFault, type SchemaMessage, type Verdict } from './state.js'

/** Faults in rows that are out of view are passed over, up to this many at a time. */
const MOST_PASSED_OVER = 200

export function faultText({ path, message }: ListedFault, { settings }: Model): string {
  return `${pathText(path, settings.pathStyle)}: ${message}`
}

export function schemaChecked(
  model: Model,
  { verdict, direction }: Extract<SchemaMessage, { kind: 'schema-checked' }>,
): Model {
  const next = { ...model, schema: { ...model.schema, verdict } }
  if (direction) return atFault(next, verdict, direction)
  const { remark } = verdict
  const isNews = remark && remark.text !== model.schema?.verdict?.remark?.text && !model.message && !model.prompt
  return isNews ? { ...next, message: remark } : next
}

function atFault(model: Model, { faults, hasSchema, remark, isCut }: Verdict, direction: 1 | -1): Model {
  if (faults.length === 0) {
    if (remark) return complain(model, remark.text)
    return hasSchema
      ? say(model, 'there are no faults')
      : complain(model, 'this file has no schema; --schema names one')
  }
  const from = selectedRow(model.pane).path
  const here = positionsOf(documentsOf(model.pane), from)
  const isAhead = ({ positions }: ListedFault): boolean => direction * compareRows(positions, here) > 0
  const inOrder = direction > 0 ? faults : faults.toReversed()
  for (const fault of [...inOrder.filter(isAhead), ...inOrder.filter((other) => !isAhead(other))].slice(
    0,
    MOST_PASSED_OVER,
  )) {
    const there = goTo(withJumpNoted(model), fault.path)
    const reached = selectedRow(there.pane).path
    if (isSamePath(reached, from) && !isSamePath(fault.path, from)) continue
    const own = faults.filter(({ path }) => isSamePath(path, fault.path))
    const text = [faultText(own[0]!, model), ...own.slice(1).map(({ message }) => message)].join('; ')
    return complain(there, `${text} (${faults.indexOf(own[0]!) + 1}/${faults.length}${isCut ? '+' : ''})`)
  }
  return complain(model, `no fault is in view; the first is ${faultText(faults[0]!, model)}`)
}

function toFault(direction: 1 | -1): Action['run'] {
  return (model) => {
    if (!isInDocument(model)) return complain(model, 'this is not the document; Esc returns to it')
    const verdict = model.schema?.verdict
    if (verdict?.documents === documentsOf(model.pane)) return atFault(model, verdict, direction)
    return ask(model, { kind: 'check-schema', job: 'validating', direction })
  }
}

export const FAULT_ACTIONS: readonly Action[] = [
  {
    name: 'next-fault',
    about: 'The next fault against the schema',
    vim: ']e',
    emacs: 'ctrl+x `',
    function: 'shift+f8',
    run: toFault(1),
  },
  {
    name: 'previous-fault',
    about: 'The previous fault',
    vim: '[e',
    emacs: 'ctrl+x ~',
    function: 'shift+f9',
    run: toFault(-1),
  },
]
