/** Which keys need the result of work that is still running. The loop holds those, in order, until it has ended. */
import { boundAction } from '../actions/registry.js'
import type { Job, Message } from '../effects.js'
import type { Model } from '../model.js'
import { awaitsAdvice } from '../schemas/offers.js'

/** For this long even a move waits for a search, so that keys typed in one go start from its match. */
const SEARCH_PATIENCE_MS = 100

/** The jobs that change what the next key would act on. */
const DECISIVE: readonly Job[] = [
  'searching',
  'filtering',
  'sorting',
  'grouping',
  'transforming',
  'exporting',
  'measuring',
  'diffing',
  'loading',
  'saving',
  'validating',
]

export function isCancelKey(message: Message): boolean {
  return message.kind === 'key' && ['esc', 'ctrl+c', 'ctrl+g'].includes(message.key)
}

/**
 * A terminal sends Alt and a character as it does a quick Esc and that character. Where Esc has something to close, they
 * are taken for the two keys, which this returns, so that a habit of vim's does not move an entry.
 */
export function asEscAndKey(model: Model, message: Message): readonly Message[] | undefined {
  if (message.kind !== 'key' || message.time === undefined || model.setup.keymap !== 'vim') return undefined
  const key = /^alt\+(.)$/u.exec(message.key)?.[1]
  if (key === undefined || typeof boundAction(model.setup, [message.key]) !== 'object') return undefined
  const { prompt, overlay, query, pending, awaiting, running } = model
  const hasSomethingToClose =
    (prompt ?? overlay ?? query ?? awaiting) !== undefined ||
    pending.length > 0 ||
    running.some((job) => DECISIVE.includes(job)) ||
    model.pane.top.arrangement.narrowings.length > 0
  return hasSomethingToClose ? ['esc', key].map((one) => ({ ...message, key: one })) : undefined
}

/** `busyMs` is how long the work in the foreground has been running. */
export function mustWait(model: Model, message: Message, busyMs: number): boolean {
  const { running, prompt, query, overlay } = model
  if (running.includes('completing')) return true
  if (message.kind !== 'key') return false
  const { key } = message
  const jobs = running.filter((job) => DECISIVE.includes(job))
  const isSearchYoung = jobs.includes('searching') && busyMs < SEARCH_PATIENCE_MS
  // An Esc that comes in one go with `:w` is a habit, and not meant to stop the save. Once progress shows, it is.
  if (isCancelKey(message)) return jobs.includes('saving') && !model.progress
  if (prompt?.purpose.kind === 'search' || prompt?.purpose.kind === 'filter') return key === 'enter' && isSearchYoung
  if (prompt && (key === 'tab' || key === 'shift+tab')) return awaitsAdvice(model)
  if (prompt) return key === 'enter' && jobs.length > 0
  if (overlay && overlay.kind !== 'decoded') return jobs.includes('loading') || (key === 'enter' && jobs.length > 0)
  if (query && !query.isInResult) return key === 'enter' && running.includes('querying')
  // The keys after `D` are meant for its viewer.
  if (isSearchYoung || jobs.includes('diffing')) return true

  const action = boundAction(model.setup, [...model.pending, key])
  if (model.awaiting) return jobs.length > 0
  if (typeof action !== 'object' || action.isImmediate) return false
  if (action.needs && running.includes(action.needs)) return true
  // A save works on the revision that it was given, so editing can go on. And a search or a sort can be walked out on.
  const harmless: readonly Job[] = action.edits
    ? ['saving']
    : action.name === 'quit'
      ? ['searching', 'filtering', 'sorting']
      : []
  return jobs.some((job) => !harmless.includes(job))
}
