/** The bottom of the screen: messages, prompts and suggestions. */
import type { Completion } from '../../query/completion.js'
import { cutStart, printable, widthOf, wrap } from '../../printing/cells.js'
import { slotOf } from '../../printing/palette.js'
import { Failure } from '../../support/errors.js'
import { kindOf } from '../../tree/value.js'
import type { Line } from '../typing/line.js'
import type { Model } from '../model.js'
import type { Prompt } from '../state/open-state.js'
import { valueAfterKey } from '../modes/edits.js'
import { typedValue } from '../typing/typed-value.js'
import { fit, segment, totalWidth, type Segment, type Segments } from './segments.js'
import { charactersFor } from './values.js'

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
