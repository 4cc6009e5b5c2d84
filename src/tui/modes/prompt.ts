/** The one-line prompts. If what was typed is refused, the prompt stays, with its text. */
import type { Completion } from '../../query/completion.js'
import { quoted } from '../../support/words.js'
import type { Path } from '../../tree/path.js'
import { findNext } from '../actions/finding.js'
import { withJumpNoted } from '../actions/moving.js'
import { boundAction } from '../actions/registry.js'
import { throughStrings } from '../decoding/decoded-view.js'
import { adviceForPrompt } from '../schemas/offers.js'
import { submitComment } from '../comments/setting.js'
import { submitCells, submitNewColumn } from '../tables/cell-edits.js'
import { typedExpression } from '../tables/where-prompt.js'
import type { Key } from '../typing/keys.js'
import { editedLine, lineOf, type Line } from '../typing/line.js'
import { activePane, ask, cancel, complain, type Model } from '../model.js'
import type { Prompt, Purpose } from '../state/open-state.js'
import { needleOf } from '../state/search.js'
import { notingSlip } from '../typing/slips.js'
import { promptCompletions, runCommand, typedFileName } from './command.js'
import { cycled } from './cycle.js'
import { submitKey, submitNewValue, submitRename, submitValue } from './edits.js'
import { latestCriteria, NARROWING_JOBS, withCriteria } from './narrowing.js'
import { openQuery, withQueryLine } from './query.js'
import { pastTexts, recalled, remembered } from './recall.js'
import { filterTyped, returnedTo, searchTyped } from './search.js'

const SEARCH_DIRECTIONS: Readonly<Record<string, 1 | -1>> = { search: 1, down: 1, 'search-backward': -1, up: -1 }

export function withPromptLine(model: Model, line: Line, recall?: Prompt['recall']): Model {
  const { purpose, line: old } = model.prompt!
  const next = { ...model, prompt: { ...model.prompt!, line, cycle: undefined, recall } }
  if (line.text === old.text) return next
  if (purpose.kind === 'search') return searchTyped(next, purpose, line.text)
  if (purpose.kind === 'filter') return filterTyped(next, purpose, line.text)
  // On the command line, `.` and `_` start a live query.
  if (purpose.kind !== 'command' || !/^[._]/.test(line.text)) return next
  return openQuery(
    { ...model, prompt: undefined, overlay: undefined },
    line.text.startsWith('.') ? 'jq' : 'cel',
    line.text,
  )
}

/** An empty line takes the predicates off. */
function submitPredicate(model: Model, container: Path, typed: string): Model {
  const text = typed.trim()
  const predicates = text === '' ? [] : [typedExpression(model, text)]
  const next = withCriteria(model, container, { ...latestCriteria(model, container), predicates })
  return predicates[0] ? notingSlip(remembered(next, { language: 'where', text }), predicates[0], true) : next
}

function submitted(model: Model, { purpose, line: { text } }: Prompt): Model {
  switch (purpose.kind) {
    case 'command': {
      const commands = text.trim() ? [...model.commands.filter((past) => past !== text), text] : model.commands
      return runCommand({ ...model, commands }, text, withArgumentTyped)
    }
    case 'search': {
      if (text === '') return model.search ? findNext(model, purpose.direction) : model
      needleOf(text) // It throws for a pattern that is still wrong.
      const next = remembered(model, { language: 'search', text })
      return model.search?.total === 0
        ? complain(next, `no match for ${quoted(text)}`)
        : withJumpNoted(next, purpose.startPane)
    }
    case 'filter': {
      // A table keeps the rows of the last text that matched any, which must not pass for those of this one.
      const isInForce = (latestCriteria(model, purpose.container).filter?.text ?? '') === text
      return isInForce ? model : complain(dismissed(model, purpose), `no row matches ${quoted(text)}`)
    }
    case 'where':
      return submitPredicate(model, purpose.container, text)
    case 'cells':
      return submitCells(model, purpose, text)
    case 'new-column':
      return submitNewColumn(model, purpose.table, text)
    case 'edit':
      return submitValue(model, purpose.path, text)
    case 'comment':
      return submitComment(model, purpose, text)
    case 'new-value':
      return submitNewValue(model, purpose, text)
    case 'new-key':
      return submitKey(model, purpose, text)
    case 'rename':
      return submitRename(model, purpose, text)
  }
}

/** Types a command's argument into what it opened, and presses Enter. Undefined if it opened nothing to type in. */
function withArgumentTyped(model: Model, text: string): Model | undefined {
  if (model.prompt) return promptKey(withPromptLine(model, lineOf(text)), 'enter')
  if (model.overlay?.kind === 'help') return { ...model, overlay: { ...model.overlay, line: lineOf(text) } }
  return model.query && !model.query.isInResult ? withQueryLine(model, lineOf(text)) : undefined
}

function dismissed(model: Model, purpose: Purpose): Model {
  const closed = { ...model, prompt: undefined }
  if (purpose.kind === 'search')
    return returnedTo({ ...cancel(closed, ['searching', 'counting']), search: undefined }, purpose.startPane)
  if (purpose.kind !== 'filter') return closed
  return returnedTo(
    {
      ...cancel(closed, [...NARROWING_JOBS, 'catching up']),
      startedFor: { ...model.startedFor, 'catching up': undefined },
    },
    purpose.startPane,
  )
}

export function withCompletions(model: Model, direction: 1 | -1, complete: () => readonly Completion[]): Model {
  const { prompt } = model
  return prompt ? { ...model, prompt: { ...prompt, cycle: undefined, ...cycled(prompt, direction, complete) } } : model
}

function completing(model: Model, { line, cycle, purpose }: Prompt, direction: 1 | -1): Model {
  const file = purpose.kind === 'command' && !cycle ? typedFileName(line.text.slice(0, line.cursor)) : undefined
  if (file) return ask(model, { kind: 'complete-file', job: 'completing', ...file, direction })
  return withCompletions(model, direction, () => promptCompletions(model))
}

/** What Up and Down go through. In a search they do so only from an empty line; otherwise they go from match to match. */
function historyFor(model: Model, { purpose, line, recall }: Prompt): readonly string[] | undefined {
  if (purpose.kind === 'command') return model.commands
  if (purpose.kind === 'where') return pastTexts(model, 'where')
  return purpose.kind === 'search' && (line.text === '' || recall) ? pastTexts(model, 'search') : undefined
}

export function promptKey(model: Model, key: Key): Model | undefined {
  const prompt = model.prompt!
  const { purpose, line } = prompt
  const submit = (open: Model): Model => submitted({ ...open, prompt: undefined }, prompt)
  if (key === 'enter') return prompt.isInString ? throughStrings(model, submit) : submit(model)
  const backsOut = key === 'backspace' && line.text === '' && ['search', 'filter', 'command'].includes(purpose.kind)
  if (key === 'esc' || key === 'ctrl+g' || key === 'ctrl+c' || backsOut) return dismissed(model, purpose)
  if (
    (['command', 'where', 'cells', 'new-column'].includes(purpose.kind) || adviceForPrompt(model)) &&
    (key === 'tab' || key === 'shift+tab')
  )
    return completing(model, prompt, key === 'tab' ? 1 : -1)
  const history = historyFor(model, prompt)
  const earlier = history && recalled(prompt, key, history)
  if (earlier) return withPromptLine(model, earlier.line, earlier.recall)
  const edited = editedLine(line, key)
  if (edited) return withPromptLine(model, edited)
  const action = purpose.kind === 'search' ? boundAction(model.setup, [key]) : undefined
  const direction = typeof action === 'object' ? SEARCH_DIRECTIONS[action.name] : undefined
  if (!direction || purpose.kind !== 'search') return undefined
  // The search key again goes on to the next match, and the search then starts from this one.
  return findNext({ ...model, prompt: { ...prompt, purpose: { ...purpose, startPane: activePane(model) } } }, direction)
}
