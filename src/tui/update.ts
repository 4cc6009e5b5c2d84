/** From a model and a message to the next model, and the effects that it asks for. */
import { Failure } from '../support/errors.js'
import { COPYING } from './actions/copying.js'
import { boundAction } from './actions/table.js'
import type { Effect, Message } from './effects.js'
import type { Key } from './keys.js'
import { inserted } from './line.js'
import { arrived, opened } from './loading.js'
import { ask, complain, say, type Model } from './model.js'
import { browseKey, clicked, wheeled } from './modes/browse.js'
import { pickerKey, scrollKey, settingsKey } from './modes/dialogs.js'
import { editedExternally, transformed } from './modes/edits.js'
import { promptKey, withPromptLine } from './modes/prompt.js'
import { answered, queryKey, withQueryLine } from './modes/query.js'
import { found, narrowed } from './modes/search.js'
import { scrolledLines } from './view/dialogs.js'

export function update(model: Model, message: Message): { model: Model; effects: readonly Effect[] } {
  let next: Model
  try {
    next = handled(model, message)
  } catch (error) {
    if (!(error instanceof Failure)) throw error
    // A command that fails is over; any other prompt keeps its text for another try.
    next = complain(model.prompt?.purpose.kind === 'command' ? { ...model, prompt: undefined } : model, error.message)
  }
  return { model: { ...next, effects: [] }, effects: next.effects }
}

function handled(model: Model, message: Message): Model {
  const isOnPane =
    !model.prompt && (model.overlay ? model.overlay.kind === 'decoded' : (model.query?.isInResult ?? true))
  switch (message.kind) {
    case 'key':
      return pressed({ ...model, message: undefined }, message.key)
    case 'paste':
      return pasted(model, message.text.replace(/[\r\n]+$/, '').replace(/\r\n?/g, '\n'))
    case 'click':
      return isOnPane ? clicked(model, message.x, message.y) : model
    case 'wheel':
      if (isOnPane) return wheeled(model, message.direction)
      return model.overlay && !model.prompt ? pressed(model, message.direction > 0 ? 'down' : 'up') : model
    case 'resize':
      return { ...model, width: message.width, height: message.height }
    case 'opened':
      return opened(model, message.arrival)
    case 'arrived':
      return arrived(model, message.arrival)
    case 'found':
      return found(model, message)
    case 'counted':
      return { ...model, search: model.search && { ...model.search, ordinal: message.ordinal, total: message.total } }
    case 'narrowed':
      return narrowed(model, message)
    case 'answered':
      return answered(model, message)
    case 'transformed':
      return transformed(model, message)
    case 'edited-externally':
      return editedExternally(model, message)
    case 'listed':
      return model.overlay?.kind === 'picker'
        ? { ...model, overlay: { ...model.overlay, files: message.files } }
        : model
    case 'saved':
      return message.quits
        ? ask({ ...model, savedId: message.id }, { kind: 'quit' })
        : say({ ...model, savedId: message.id }, message.text)
    case 'said':
      return message.isError ? complain(model, message.text) : say(model, message.text)
    case 'finished':
      return { ...model, running: model.running.filter((job) => job !== message.job) }
  }
}

function pressed(model: Model, key: Key): Model {
  const next = modeKey(model, key)
  if (next) return next
  const action = (model.prompt ?? model.query) && boundAction(model.setup, [key])
  if (action !== 'more' && action?.name === 'suspend') return ask(model, { kind: 'suspend' })
  const browsing = action && doneTyping(model, action !== 'more' && /^(quit|help)$/.test(action.name))
  if (browsing) return pressed(browsing, key)
  // A terminal sends Alt as Esc, so a quick Esc and a key look like an Alt key that has no meaning.
  return key.startsWith('alt+') && model.setup.keymap === 'vim' ? pressed(pressed(model, 'esc'), key.slice(4)) : model
}

/** An action's key ends a search, a filter or a query as Enter would. Other typing is dropped only if `mayDrop`. */
function doneTyping(model: Model, mayDrop: boolean): Model | undefined {
  const { prompt, query } = model
  if (prompt?.purpose.kind === 'search' || prompt?.purpose.kind === 'filter') return promptKey(model, 'enter')
  if (prompt) return mayDrop ? promptKey(model, 'esc') : undefined
  if (!query || query.isInResult || model.overlay) return undefined
  return query.result ? { ...model, query: { ...query, isInResult: true } } : queryKey(model, 'esc')
}

function modeKey(model: Model, key: Key): Model | undefined {
  const { prompt, overlay, query } = model
  if (prompt) return promptKey(model, key)
  if (overlay?.kind === 'picker') return pickerKey(model, overlay, key)
  if (overlay?.kind === 'settings') return settingsKey(model, overlay, key)
  const startsCopy = (): boolean =>
    COPYING.some(({ name }) => model.setup.bindings.get(name)!.some(([first]) => first === key))
  if (overlay?.kind === 'text' && (model.pending.length > 0 || startsCopy())) return browseKey(model, key)
  if (overlay?.kind === 'help' || overlay?.kind === 'text')
    return scrollKey(model, overlay, key, (wanted) => scrolledLines(model, overlay, wanted).length)
  if (overlay && key === 'q') return { ...model, overlay: undefined }
  return query && !query.isInResult && !overlay ? queryKey(model, key) : browseKey(model, key)
}

/** Outside a prompt a paste is dropped: it must never run as keys. */
function pasted(model: Model, text: string): Model {
  const { prompt, overlay, query } = model
  if (prompt) return withPromptLine(model, inserted(prompt.line, text))
  if (overlay?.kind === 'picker')
    return { ...model, overlay: { ...overlay, line: inserted(overlay.line, text), at: 0 } }
  return query && !query.isInResult ? withQueryLine(model, inserted(query.line, text)) : model
}
