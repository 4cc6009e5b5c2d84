/** The bottom of the screen: key hints, messages, prompts and suggestions. */
import type { Completion } from '../../query/completion.js'
import { cutStart, printable, widthOf, wrap } from '../../render/cells.js'
import { keyLabels } from '../actions/table.js'
import type { Line } from '../line.js'
import { activePane, isInDocument, isUnsaved, type Model } from '../model.js'
import { showsTable } from '../panes/pane.js'
import { fit, segment, totalWidth, type Segment, type Segments } from './segments.js'
import { charactersFor } from './values.js'

/** An action's name, or keys that a dialog reads itself, and a word for it. */
type Hint = readonly [action: string, word: string]

function hintsFor(model: Model): readonly Hint[] {
  const { overlay, setup, awaiting } = model
  if (awaiting) return [['a-z', 'names the bookmark']]
  if (overlay?.kind === 'settings')
    return [
      ['j k', 'move'],
      ['h l', 'change'],
      ['s', 'save'],
      ['Esc', 'close'],
    ]
  if (overlay?.kind === 'help' || overlay?.kind === 'text')
    return [
      ['j k', 'scroll'],
      ['Space', 'page'],
      ['Esc', 'close'],
    ]
  if (setup.isPicking)
    return [
      ['Enter', 'pick'],
      ['Space', 'mark'],
      ['search', 'search'],
      ['query-jq', 'query'],
      ['quit', 'cancel'],
      ['help', 'help'],
    ]
  if (!isInDocument(model))
    return [
      ['close', 'back'],
      ['query-jq', 'query'],
      ['search', 'search'],
      ['table', 'table'],
      ['copy-value', 'copy'],
      ['help', 'help'],
    ]
  const edits: Hint[] = setup.isReadOnly
    ? []
    : isUnsaved(model)
      ? [
          [':w', 'save'],
          ['undo', 'undo'],
          ['edit', 'edit'],
        ]
      : [['edit', 'edit']]
  const finds: Hint[] = model.search ? [['next-match', 'next']] : setup.hasSearch ? [['search', 'search']] : []
  const views: Hint[] = showsTable(activePane(model))
    ? [
        ['sort', 'sort'],
        ['table', 'tree'],
        ['toggle', 'in'],
        ['parent', 'up'],
      ]
    : [
        ['table', 'table'],
        ['copy-path', 'copy path'],
      ]
  return [
    ['help', 'help'],
    ['quit', 'quit'],
    ...finds,
    ['query-jq', 'query'],
    ...edits,
    ...views,
    ['filter', 'filter'],
    ['command', 'command'],
  ]
}

/** As many as fit whole. */
export function hintLine(model: Model): Segments {
  const line: Segment[] = []
  for (const [action, word] of hintsFor(model)) {
    const key = model.setup.bindings.has(action) ? keyLabels(model.setup, action)[0] : action
    const hint = key === undefined ? [] : [segment(` ${key}`, 'help'), segment(` ${word} `, 'muted')]
    if (totalWidth([...line, ...hint]) > model.width) break
    line.push(...hint)
  }
  return line
}

const MESSAGE_LINES = 3

export function messageLines({ message, width, height }: Model): Segments[] {
  if (!message) return []
  const most = Math.max(1, Math.min(MESSAGE_LINES, height - 4))
  const lines = wrap(printable(message.text), Math.max(2, width - 1), most + 1)
  const shown = [...lines.slice(0, most - 1), lines.slice(most - 1).join('')].filter((line) => line !== '')
  return shown.map((line) => [segment(` ${line}`, message.isError ? 'error' : undefined)])
}

/** The line scrolls sideways to keep the cursor in view. */
export function inputLine(
  label: string,
  { text, cursor }: Line,
  ghost: string,
  width: number,
): { segments: Segments; cursorX: number } {
  const lead = cutStart(printable(label), width >> 1)
  const room = width - widthOf(lead) - 1
  const after = printable(text.slice(cursor, cursor + charactersFor(width)))
  const before = cutStart(
    printable(text.slice(Math.max(0, cursor - charactersFor(width)), cursor)),
    room - Math.min(widthOf(after), room >> 2),
  )
  return {
    segments: fit([segment(lead, 'prompt'), segment(before + after), segment(ghost, 'muted')], width),
    cursorX: widthOf(lead + before),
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
