/** The one-line prompts. If what was typed is refused, the prompt stays, with its text. */
import { findNext } from '../actions/finding.js'
import { withJumpNoted } from '../actions/moving.js'
import { boundAction } from '../actions/table.js'
import type { Key } from '../keys.js'
import { editedLine, lineOf, type Line } from '../line.js'
import { activePane, cancel, complain, type Model, type Prompt } from '../model.js'
import { commandCompletions, runCommand } from './command.js'
import { cycled } from './cycle.js'
import { submitItem, submitKey, submitRename, submitValue } from './edits.js'
import { openQuery, withQueryLine } from './query.js'
import { recalled } from './recall.js'
import { returnedTo, filterTyped, searchTyped } from './search.js'

const SEARCH_DIRECTIONS: Readonly<Record<string, 1 | -1>> = { search: 1, down: 1, 'search-backward': -1, up: -1 }

export function withPromptLine(model: Model, line: Line): Model {
  const { purpose, line: old } = model.prompt!
  const next = { ...model, prompt: { ...model.prompt!, line, cycle: undefined, recall: undefined } }
  if (line.text === old.text) return next
  if (purpose.kind === 'search') return searchTyped(next, purpose, line.text)
  if (purpose.kind === 'filter') return filterTyped(next, purpose, line.text)
  if (purpose.kind !== 'command' || !/^[._]/.test(line.text)) return next
  return openQuery(
    { ...model, prompt: undefined, overlay: undefined },
    line.text.startsWith('.') ? 'jq' : 'cel',
    line.text,
  )
}

function submitted(model: Model, { purpose, line: { text } }: Prompt): Model {
  switch (purpose.kind) {
    case 'command': {
      const commands = text.trim() ? [...model.commands.filter((past) => past !== text), text] : model.commands
      return runCommand({ ...model, commands }, text, answered)
    }
    case 'search':
      if (text === '') return model.search ? findNext(model, purpose.direction) : model
      return model.search?.total === 0
        ? complain(model, `no match for ${text}`)
        : withJumpNoted(model, purpose.startPane)
    case 'filter':
      return model
    case 'edit':
      return submitValue(model, purpose.path, text)
    case 'add-item':
      return submitItem(model, purpose.path, text)
    case 'add-key':
      return submitKey(model, purpose.path, text)
    case 'rename':
      return submitRename(model, purpose.path, purpose.isColumn, text)
  }
}

/** Types a command's argument into what it opened, and presses Enter. Undefined if it opened nothing to type in. */
function answered(model: Model, text: string): Model | undefined {
  if (model.prompt) return promptKey(withPromptLine(model, lineOf(text)), 'enter')
  return model.query && !model.query.isInResult ? withQueryLine(model, lineOf(text)) : undefined
}

function dismissed(model: Model, { purpose }: Prompt): Model {
  const closed = { ...model, prompt: undefined }
  if (purpose.kind === 'search')
    return returnedTo({ ...cancel(closed, ['searching', 'counting']), search: undefined }, purpose.startPane)
  return purpose.kind === 'filter' ? returnedTo(cancel(closed, ['narrowing']), purpose.startPane) : closed
}

export function promptKey(model: Model, key: Key): Model | undefined {
  const prompt = model.prompt!
  const { purpose, line } = prompt
  const isLive = purpose.kind === 'search' || purpose.kind === 'filter'
  if (key === 'enter') return submitted({ ...model, prompt: undefined }, prompt)
  const backsOut = key === 'backspace' && line.text === '' && (isLive || purpose.kind === 'command')
  if (key === 'esc' || key === 'ctrl+g' || key === 'ctrl+c' || backsOut) return dismissed(model, prompt)
  if (purpose.kind === 'command' && (key === 'tab' || key === 'shift+tab')) {
    const completed = cycled(prompt, key === 'tab' ? 1 : -1, () =>
      commandCompletions(model, line.text.slice(0, line.cursor)),
    )
    return { ...model, prompt: { ...prompt, cycle: undefined, ...completed } }
  }
  const earlier = purpose.kind === 'command' ? recalled(prompt, key, model.commands) : undefined
  if (earlier) return { ...model, prompt: { ...prompt, cycle: undefined, ...earlier } }
  const edited = editedLine(line, key)
  if (edited) return withPromptLine(model, edited)
  const action = purpose.kind === 'search' ? boundAction(model.setup, [key]) : undefined
  const direction = typeof action === 'object' ? SEARCH_DIRECTIONS[action.name] : undefined
  if (!direction || purpose.kind !== 'search') return undefined
  // The search key again goes on to the next match, and the search then starts from this one.
  return findNext({ ...model, prompt: { ...prompt, purpose: { ...purpose, startPane: activePane(model) } } }, direction)
}
