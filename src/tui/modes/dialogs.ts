/** The keys of help, the text viewer, a column's summary and the settings dialog. Each gives undefined for any other key. */
import { INDENTS } from '../../config/settings.js'
import { boundAction, findAction, runAction } from '../actions/registry.js'
import { DIALOG_SETTINGS } from '../dialog-settings.js'
import { containerAt } from '../panes/row.js'
import { withSpan } from '../tables/time-span.js'
import type { Key } from '../typing/keys.js'
import { pageSize } from '../layout.js'
import { editedLine, lineOf } from '../typing/line.js'
import { activePane, ask, cancel, type Model } from '../model.js'
import type { OverlayOf } from '../state/open-state.js'
import { scrolledLines } from '../view/dialogs.js'
import { latestCriteria, withCriteria, withPredicate } from './narrowing.js'

const VIM_NAMES = new Map(
  Object.entries({ j: 'down', k: 'up', h: 'left', l: 'right', g: 'first-row', G: 'last-row', q: 'close' }),
)

/** The action that a key stands for in a dialog: as in the keymap, and vim's letters in any keymap. */
export function meaningInDialog(model: Model, key: Key): string | undefined {
  const action = boundAction(model.setup, [key])
  const name = typeof action === 'object' ? action.name : undefined
  return VIM_NAMES.get(key) ?? (name === 'quit' || name === 'interrupt' ? 'close' : name)
}

/** How many lines an action moves by. Undefined if it is no move. */
export function distanceOf(model: Model, action: string | undefined): number | undefined {
  const page = pageSize(model)
  const distances: Record<string, number> = {
    down: 1,
    up: -1,
    'page-down': page,
    'page-up': -page,
    'half-page-down': page >> 1,
    'half-page-up': -(page >> 1),
    'first-row': -Infinity,
    'last-row': Infinity,
  }
  return distances[action ?? '']
}

export function textKey(model: Model, overlay: OverlayOf<'help' | 'text' | 'decoded'>, key: Key): Model | undefined {
  const meaning = key === 'space' ? 'page-down' : meaningInDialog(model, key)
  const closed = { ...model, overlay: undefined }
  if (key === 'enter' || ['close', 'help', 'view', 'diff'].includes(meaning ?? '')) return closed
  const action = boundAction(model.setup, [key])
  if (meaning === 'command' && typeof action === 'object') return runAction(closed, action)
  const distance = distanceOf(model, meaning)
  if (distance === undefined) return undefined
  const wanted = Math.max(0, overlay.scroll + distance)
  const page = pageSize(model)
  const lastScroll = scrolledLines(model, overlay, wanted + page).length - page
  return { ...model, overlay: { ...overlay, scroll: Math.max(0, Math.min(wanted, lastScroll)) } }
}

export function helpKey(model: Model, help: OverlayOf<'help'>, key: Key): Model | undefined {
  const change = (changed: Partial<OverlayOf<'help'>>): Model => ({ ...model, overlay: { ...help, ...changed } })
  if (key === 'esc' && (help.isTyping || help.line.text !== '')) return change({ line: lineOf(''), isTyping: false })
  if (help.isTyping && key === 'enter') return change({ isTyping: false })
  const line = help.isTyping ? editedLine(help.line, key) : undefined
  if (line) return change({ line, scroll: 0 })
  if (key === '/' || meaningInDialog(model, key) === 'search') return change({ line: lineOf(''), isTyping: true })
  return textKey(model, help, key)
}

/** Enter keeps the rows that the selected bar counts. */
export function summaryKey(model: Model, overlay: OverlayOf<'summary'>, key: Key): Model | undefined {
  const { summary, table, column, under } = overlay
  const closed = { ...cancel(model, ['measuring']), overlay: under }
  const lastBar = summary ? summary.bars.length - 1 : Number.MAX_SAFE_INTEGER
  const at = Math.min(overlay.at, lastBar)
  const bar = summary?.bars[at]
  if (key === 'enter' && bar) {
    if ('predicate' in bar.keeps) return withPredicate(closed, table, bar.keeps.predicate)
    const rows = containerAt(activePane(closed).top, table)
    return withCriteria(
      closed,
      table,
      withSpan(latestCriteria(closed, table), rows, column, bar.keeps, model.setup.now),
    )
  }
  const meaning = meaningInDialog(model, key)
  if (key === 'enter' || meaning === 'close' || meaning === 'stats') return closed
  if (key === ':' || meaning === 'command') return runAction(closed, findAction('command')!)
  const distance = distanceOf(model, meaning)
  return distance === undefined
    ? undefined
    : { ...model, overlay: { ...overlay, at: Math.max(0, Math.min(lastBar, at + distance)) } }
}

export function settingsKey(model: Model, { at }: OverlayOf<'settings'>, key: Key): Model | undefined {
  const meaning = key === 'enter' || key === 'space' ? 'right' : meaningInDialog(model, key)
  if (key === 's') return ask(model, { kind: 'save-settings', settings: model.settings })
  if (meaning === 'close' || meaning === 'settings') return { ...model, overlay: undefined }
  const distance = distanceOf(model, meaning)
  if (distance !== undefined)
    return {
      ...model,
      overlay: { kind: 'settings', at: Math.max(0, Math.min(DIALOG_SETTINGS.length - 1, at + distance)) },
    }
  if (meaning !== 'left' && meaning !== 'right') return undefined
  const setting = DIALOG_SETTINGS[at]!.name
  const choices: readonly unknown[] =
    setting === 'theme' ? [...model.setup.palettes.keys()] : setting === 'indent' ? INDENTS : [false, true]
  const value = choices.at((choices.indexOf(model.settings[setting]) + (meaning === 'left' ? -1 : 1)) % choices.length)
  return { ...model, settings: { ...model.settings, [setting]: value } }
}
