/** What the prompts about rows show beside their line, and the title of the groups. */
import type { Completion } from '../../query/completion.js'
import { isGrouping } from '../../rows/row-steps.js'
import { rowFlagsOf, rowStepWords } from '../../rows/spelling.js'
import { counted } from '../../support/words.js'
import type { Model } from '../model.js'
import type { Groups } from '../state/groups.js'
import type { Prompt, Purpose } from '../state/open-state.js'
import { readsRow } from '../tables/cell-edits.js'
import { messageLines } from './footer.js'
import { segment, type Segment, type Segments } from './segments.js'

/** Shown in grey in an empty line. */
export function exampleFor(purpose: Purpose): string {
  if (purpose.kind === 'where') return 'such as .qty > 2; Tab completes keys and values'
  if (purpose.kind === 'cells') return 'a value, or such as .qty * 2'
  if (purpose.kind === 'new-column') return 'such as total = .qty * .price'
  return (purpose.kind === 'new-value' && purpose.example) || ''
}

export function rowsAside({ purpose, line, matches }: Prompt): Segment | undefined {
  if (purpose.kind === 'cells') return readsRow(line.text) ? segment(' expression ', 'help') : undefined
  if (matches?.count === undefined) return undefined
  return segment(
    ` ${counted(matches.count, 'match', 'matches')} of ${matches.total} `,
    matches.count ? 'number' : 'error',
  )
}

/** What is wrong with a predicate. Undefined while a key or a value is half typed, since its choices then help more. */
export function doubtLines(model: Model, prompt: Prompt, choices: readonly Completion[]): Segments[] | undefined {
  const { matches, cycle, line } = prompt
  const isNaming = choices.some(({ start, text, isFunction }) => {
    const begun = line.text.slice(start, line.cursor)
    return begun !== text && (!isFunction || matches?.count === undefined)
  })
  if (matches?.doubt === undefined || cycle || isNaming) return undefined
  return messageLines({ ...model, message: { text: matches.doubt, isError: true } })
}

/** `406 rows, by origin`; or the flags, where the steps make no groups. */
export function groupsTitle({ steps, inputs }: Groups): string {
  const rows = `${inputs!.isCut ? 'the first ' : ''}${counted(inputs!.count, 'row')}`
  const { groupBy, agg, ...others } = steps
  const keys = rowFlagsOf({ groupBy })['group-by']
  return [rows, isGrouping(steps) && (keys ? `by ${keys}` : 'in all'), rowStepWords(others).join(' ')]
    .filter(Boolean)
    .join(', ')
}
