/** The table of actions, and the keymaps that come from it. */
import type { Keymap } from '../../config/settings.js'
import { bareText } from '../../printing/summary.js'
import { UsageError } from '../../support/errors.js'
import { nearest } from '../../support/nearest.js'
import { List, type Dict } from '../../tree/value.js'
import { throughStrings } from '../decoding/decoded-view.js'
import { FAULT_ACTIONS } from '../schemas/faults.js'
import { CELL_EDITING } from '../tables/cell-actions.js'
import { GROUPING } from '../tables/group-actions.js'
import { bindingLabel, parseBinding, type Key } from '../typing/keys.js'
import { complain, type Model } from '../model.js'
import type { Setup } from '../setup.js'
import { editRefusal, faultRefusal } from '../state/revisions.js'
import type { Action, Call } from './action.js'
import { ARRANGING } from './arranging.js'
import { COLUMNS } from './columns.js'
import { COMMENTING } from './commenting.js'
import { COPYING } from './copying.js'
import { EDITING } from './editing.js'
import { FILES } from './files.js'
import { FINDING } from './finding.js'
import { GENERAL } from './general.js'
import { LINKING } from './linking.js'
import { MOVING } from './moving.js'
import { QUERYING } from './querying.js'
import { REVIEWING } from './reviewing.js'
import { ROWS } from './rows.js'
import { VIEWING } from './viewing.js'

export const ACTION_GROUPS: Readonly<Record<string, readonly Action[]>> = {
  Move: [...MOVING, ...LINKING],
  'Fold and view': VIEWING,
  Find: FINDING,
  'Rows and columns': [...ROWS, ...GROUPING, ...COLUMNS],
  Query: QUERYING,
  Edit: [...EDITING, ...CELL_EDITING, ...ARRANGING],
  'Comments and lines': COMMENTING,
  Review: [...REVIEWING, ...FAULT_ACTIONS],
  Copy: COPYING,
  Files: FILES,
  More: GENERAL,
}

export const ACTIONS = Object.values(ACTION_GROUPS).flat()

export function findAction(name: string): Action | undefined {
  return ACTIONS.find((action) => action.name === name || action.aliases?.includes(name))
}

export function needsArgument({ takes }: Action): boolean {
  return takes !== undefined && !takes.startsWith('[')
}

export function unknownAction(name: string): string {
  const near = nearest(
    name,
    ACTIONS.map((action) => action.name),
  )
  return `there is no command ${name}${near ? `; did you mean ${near}?` : ''}`
}

export function runAction(model: Model, action: Action, call: Partial<Call> = {}): Model {
  const refusal = action.edits ? editRefusal(model, action.mayStartFile) : action.writes && faultRefusal(model)
  if (refusal) return complain(model, refusal)
  const run = (target: Model): Model =>
    action.run(target, { count: model.count ?? 1, argument: '', force: false, typed: `:${action.name}`, ...call })
  return action.edits ? throughStrings(model, run) : run(model)
}

function startsWith(keys: readonly Key[], start: readonly Key[]): boolean {
  return start.every((key, at) => key === keys[at])
}

/** In `emacs` and `function`, this key and then its vim keys call an action that has no keys of its own there. */
const LEADER = 'ctrl+t'

function keysIn(keymap: Keymap, action: Action): Key[][] {
  const parsed = (texts: string | undefined): Key[][] => texts?.split(/(?<=.),(?=.)/).map(parseBinding) ?? []
  const own = [action[keymap], action.all].flatMap(parsed)
  return own.length > 0 ? own : parsed(action.vim).map((keys) => [LEADER, ...keys])
}

/** The user's keys replace an action's own, and are taken from any other action that they clash with. */
export function bindingsOf(keymap: Keymap, rebound: Dict, warn: (message: string) => void): Setup['bindings'] {
  const own = new Map<string, Key[][]>()
  for (const [name, keys] of rebound.entries()) {
    const action = findAction(name.replaceAll('_', '-'))
    const texts = (keys instanceof List ? keys.items() : keys === null ? [] : [keys]).map(bareText)
    if (texts.includes('')) throw new UsageError(`ui.keys.${name} holds an empty key`)
    if (action) own.set(action.name, texts.map(parseBinding))
    else warn(`ui.keys: ${unknownAction(name)}`)
  }
  const taken = [...own.values()].flat()
  const defaults = (action: Action): Key[][] =>
    keysIn(keymap, action).filter((keys) => !taken.some((other) => startsWith(keys, other) || startsWith(other, keys)))
  return new Map(ACTIONS.map((action) => [action.name, own.get(action.name) ?? defaults(action)]))
}

/** The action that these keys complete; or `more`, if they start one. */
export function boundAction({ bindings }: Setup, keys: readonly Key[]): Action | 'more' | undefined {
  const started = [...bindings].flatMap(([name, sequences]) =>
    sequences.filter((sequence) => startsWith(sequence, keys)).map(({ length }) => ({ name, length })),
  )
  const whole = started.find(({ length }) => length === keys.length)
  return whole ? findAction(whole.name) : started.length > 0 ? 'more' : undefined
}

export function keyLabels({ bindings }: Pick<Setup, 'bindings'>, name: string): string[] {
  const labels = (bindings.get(name) ?? []).map(bindingLabel)
  return findAction(name)?.takes === 'DEPTH' && labels.length > 2 ? [`${labels[0]}…${labels.at(-1)}`] : labels
}

/** As it is typed on the command line. */
export function commandLabel({ name, aliases = [], takes }: Action): string {
  return [[...aliases, name].map((word) => `:${word}`).join(' '), takes].filter(Boolean).join(' ')
}
