import type { Completion } from '../../query/completion.js'
import { inserted, type Line } from '../line.js'
import type { Cycle } from '../model.js'

/** Tab and Shift+Tab. A sole choice is simply taken, so that the next Tab goes on from it. */
export function cycled(
  state: { line: Line; cycle?: Cycle },
  direction: 1 | -1,
  complete: () => readonly Completion[],
): { line: Line; cycle?: Cycle } {
  const {
    line,
    choices,
    at: last,
  } = state.cycle ?? { line: state.line, choices: complete(), at: direction > 0 ? -1 : 0 }
  if (choices.length === 0) return { line }
  const at = (last + direction + choices.length) % choices.length
  const { text, start } = choices[at]!
  return { line: inserted(line, text, start), cycle: choices.length > 1 ? { line, choices, at } : undefined }
}
