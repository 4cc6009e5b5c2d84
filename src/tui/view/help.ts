/** The list of actions: keys, what they do, and commands. A wide screen has it in two columns. */
import { padEnd, printable, spaces, wrap } from '../../printing/cells.js'
import type { Action } from '../actions/action.js'
import { ACTION_GROUPS, commandLabel, keyLabels } from '../actions/registry.js'
import type { Model } from '../model.js'
import type { OverlayOf } from '../state/open-state.js'
import { textNeedle, type Needle } from '../state/search.js'
import { fit, highlighted, segment, type Segments } from './segments.js'

const INDENT = 2
const KEYS_WIDTH = 16
const COMMAND_WIDTH = 23
/** The commands have a column if that leaves this much for the descriptions. */
const LEAST_ABOUT = 36
/** Each of two columns needs this width. */
const COLUMN_WIDTH = 98

/** Its shortest name, as that is how it is usually typed. */
function shortCommand(action: Action): string {
  const [name] = [...(action.aliases ?? []), action.name].sort((a, b) => a.length - b.length)
  return commandLabel({ ...action, name: name!, aliases: [] })
}

function actionLines({ setup }: Model, action: Action, width: number, needle: Needle | undefined): Segments[] {
  const keys = printable(keyLabels(setup, action.name).join(' '))
  if (needle && !needle.test(`${keys} ${action.about} ${commandLabel(action)}`)) return []
  const keysWidth = Math.min(KEYS_WIDTH, Math.floor(width / 3))
  const hasCommands = width - INDENT - keysWidth - COMMAND_WIDTH >= LEAST_ABOUT
  const aboutWidth = Math.max(2, width - INDENT - keysWidth - (hasCommands ? COMMAND_WIDTH : 0))
  const keyLines = wrap(keys || (hasCommands ? '' : shortCommand(action)), Math.max(2, keysWidth - 1))
  const aboutLines = wrap(action.about, aboutWidth - 1)
  const command = commandLabel(action).length <= COMMAND_WIDTH ? commandLabel(action) : shortCommand(action)
  return Array.from({ length: Math.max(keyLines.length, aboutLines.length) }, (_, line) => [
    segment(spaces(INDENT)),
    ...highlighted(padEnd(keyLines[line] ?? '', keysWidth), 'key', needle),
    ...highlighted(padEnd(aboutLines[line] ?? '', aboutWidth), undefined, needle),
    ...highlighted(hasCommands && line === 0 ? command : '', 'muted', needle),
  ])
}

export function helpLines(model: Model, { line: { text } }: OverlayOf<'help'>): Segments[] {
  const needle = text === '' ? undefined : textNeedle(text)
  const hasTwoColumns = model.width >= 2 * COLUMN_WIDTH
  const width = hasTwoColumns ? model.width >> 1 : model.width
  const groups = Object.entries(ACTION_GROUPS).flatMap(([title, actions]): Segments[][] => {
    const lines = actions.flatMap((action) => actionLines(model, action, width, needle))
    return lines.length > 0 ? [[[segment(` ${title}`, 'prompt')], ...lines, []]] : []
  })
  if (groups.length === 0) return [[segment(' no action matches', 'muted')]]
  if (!hasTwoColumns) return groups.flat()
  const [left, right]: [Segments[], Segments[]] = [[], []]
  const half = groups.flat().length / 2
  for (const group of groups)
    (right.length === 0 && left.length + group.length / 2 <= half ? left : right).push(...group)
  return Array.from({ length: Math.max(left.length, right.length) }, (_, at) => [
    ...fit(left[at] ?? [], width),
    ...(right[at] ?? []),
  ])
}
