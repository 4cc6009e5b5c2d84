import type { Completion } from '../../query/completion.js'
import { inserted, type Line } from '../typing/line.js'
import type { Cycle } from '../state/open-state.js'

/** Tab and Shift+Tab. A sole choice is simply taken, so that the next Tab goes on from it. */
export function cycled(
  state: { line: Line; cycle?: Cycle },
  direction: 1 | -1,
  complete: () => readonly Completion[],
): { line: Line; cycle?: Cycle } {
  // A new cycle starts just before its first choice, or going backwards, just after its last.
  const cycle = state.cycle ?? { line: state.line, choices: complete(), at: direction > 0 ? -1 : 0 }
  const { line, choices } = cycle
  if (choices.length === 0) return { line }
  const at = (cycle.at + direction + choices.length) % choices.length
  const { text, start } = choices[at]!
  return { line: inserted(line, text, start), cycle: choices.length > 1 ? { line, choices, at } : undefined }
}
