/** From a model and a message to the next model, and the effects that it asks for. */
import { CompileError, Failure } from '../support/errors.js'
import { COPYING } from './actions/copying.js'
import { boundAction } from './actions/registry.js'
import { throughStrings } from './decoding/decoded-view.js'
import { decodedTextParts } from './decoding/heading.js'
import { wentToSpot } from './comments/results.js'
import type { Effect, Message } from './effects.js'
import { visited } from './links/following.js'
import { decodedKey } from './modes/decoded.js'
import { cellsEdited } from './tables/cell-edits.js'
import { columnListKey } from './tables/column-list.js'
import { grouped } from './tables/groups.js'
import { matched } from './tables/where-prompt.js'
import { bindingLabel, type Key } from './typing/keys.js'
import { pageSize } from './layout.js'
import { inserted } from './typing/line.js'
import { arrived, changedOnDisk, opened } from './state/loading.js'
import { activePane, ask, complain, say, withActivePane, type Model } from './model.js'
import { browseKey, clicked, wheeled } from './modes/browse.js'
import { helpKey, settingsKey, summaryKey, textKey } from './modes/dialogs.js'
import { editedExternally, placedDocument, readBack, recovered, saved, transformed } from './modes/edit-results.js'
import { narrowed } from './modes/narrowing.js'
import { pickerKey } from './modes/picker.js'
import { openPicker } from './state/picker.js'
import { promptKey, withCompletions, withPromptLine } from './modes/prompt.js'
import { answered, queryKey, withQueryLine } from './modes/query.js'
import { found } from './modes/search.js'
import { atEnd } from './panes/pane.js'
import { schemaChecked } from './schemas/faults.js'
import { schemaConsulted } from './schemas/offers.js'
import { withUpkeep } from './state/upkeep.js'

/** A second `d` within this time is the rest of vim's `dd`, and not another delete. */
const DOUBLE_DELETE_MS = 500

export function update(model: Model, message: Message): { model: Model; effects: readonly Effect[] } {
  let next: Model
  try {
    next = handled(model, message)
  } catch (error) {
    if (!(error instanceof Failure)) throw error
    // A command that fails is over; any other prompt keeps its text for another try.
    const idle = { ...model, pending: [], count: undefined }
    const text = error instanceof CompileError && error.hint ? `${error.message}; ${error.hint}` : error.message
    next = complain(model.prompt?.purpose.kind === 'command' ? { ...idle, prompt: undefined } : idle, text)
  }
  // A job's last message is about to follow, so what is left to do is not known yet.
  if (message.kind !== 'finished' || !message.hasMessage) next = withUpkeep(next)
  return { model: { ...next, effects: [] }, effects: next.effects }
}

function handled(model: Model, message: Message): Model {
  const { overlay, prompt, query, search } = model
  const isOnPane =
    !prompt && (overlay ? overlay.kind === 'decoded' && !decodedTextParts(overlay) : (query?.isInResult ?? true))
  switch (message.kind) {
    case 'key':
      return keyAt(model, message.key, message.time)
    case 'paste':
      return pasted(model, message.text.replace(/[\r\n]+$/, '').replace(/\r\n?/g, '\n'))
    case 'click':
      return isOnPane ? clicked(model, message.x, message.y) : model
    case 'wheel':
      if (isOnPane) return wheeled(model, message.direction)
      return overlay && !prompt ? pressed(model, message.direction > 0 ? 'down' : 'up') : model
    case 'resize':
      return { ...model, width: message.width, height: message.height }
    case 'opened':
      return message.visit ? visited(opened(model, message), message.visit) : following(opened(model, message))
    case 'chose-folder':
      return openPicker(model, message.folder)
    case 'arrived':
      return following(arrived(model, message.arrival))
    case 'changed-on-disk':
      return changedOnDisk(model)
    case 'found':
      return found(model, message)
    case 'counted':
      return { ...model, search: search && { ...search, ordinal: message.ordinal, total: message.total } }
    case 'narrowed':
      return following(narrowed(model, message))
    case 'grouped':
      return following(grouped(model, message))
    case 'matched':
      return matched(model, message)
    case 'cells-edited':
      return throughStrings(model, (edited) => cellsEdited(edited, message))
    case 'measured':
      return overlay?.kind === 'summary' ? { ...model, overlay: { ...overlay, summary: message.summary } } : model
    case 'answered':
      return following(answered(model, message))
    case 'transformed':
      return throughStrings(model, (edited) => transformed(edited, message))
    case 'edited-externally':
      return throughStrings(model, (edited) => editedExternally(edited, message))
    case 'placed-document':
      return placedDocument(model, message)
    case 'spot':
      return wentToSpot(model, message)
    case 'made-text':
      return { ...model, fileText: message.text }
    case 'recovered':
      return recovered(model, message)
    case 'read-back':
      return readBack(message.note && !model.message ? say(model, message.note) : model, message.reread)
    case 'compared':
      return { ...model, changes: { id: model.id, delta: message.changes } }
    case 'schema-checked':
      return schemaChecked(model, message)
    case 'schema-consulted':
      return schemaConsulted(model, message)
    case 'diffed':
      if (message.text === '') return say(model, 'a save would change nothing')
      return {
        ...model,
        overlay: {
          kind: 'text',
          title: 'What a save would write',
          parts: [{ text: message.text, look: 'diff' }],
          scroll: 0,
        },
      }
    case 'results-ready':
      return ask(model, { kind: 'quit', results: message.results, table: message.table })
    case 'listed':
      return overlay?.kind === 'picker' ? { ...model, overlay: { ...overlay, files: message.files } } : model
    case 'completed':
      return withCompletions(model, message.direction, () => message.choices)
    case 'writing':
      return { ...model, isWriting: true }
    case 'saved':
      return saved(model, message)
    case 'said':
      return message.isError ? complain(model, message.text) : say(model, message.text)
    case 'progressed':
      return { ...model, progress: message.progress }
    case 'finished': {
      const running = model.running.filter((job) => job !== message.job)
      return { ...model, running, progress: undefined, isWriting: model.isWriting && running.includes('saving') }
    }
  }
}

/** After `G`, the cursor stays on the last row as rows arrive. */
function following(model: Model): Model {
  return model.isFollowing ? withActivePane(model, atEnd(activePane(model), pageSize(model))) : model
}

function keyAt(model: Model, key: Key, time: number | undefined): Model {
  const isSecondD = key === 'd' && time !== undefined && time - (model.deletedAt ?? -Infinity) < DOUBLE_DELETE_MS
  if (isSecondD) return { ...model, deletedAt: undefined }
  const next = pressed({ ...model, message: undefined, deletedAt: undefined }, key)
  return key === 'd' && next.lastId !== model.lastId ? { ...next, deletedAt: time } : next
}

function pressed(model: Model, key: Key): Model {
  const next = modeKey(model, key)
  if (next) return next
  // A terminal sends Alt as Esc, so a quick Esc and a key look like an Alt key that has no meaning.
  if (key.startsWith('alt+') && model.setup.keymap === 'vim')
    return pressed({ ...pressed(model, 'esc'), message: undefined }, key.slice('alt+'.length))
  const action = (model.prompt ?? model.query) && boundAction(model.setup, [key])
  if (action !== 'more' && action?.name === 'suspend') return ask(model, { kind: 'suspend' })
  const browsing = action && doneTyping(model, action !== 'more' && /^(quit|help)$/.test(action.name))
  return browsing ? pressed(browsing, key) : say(model, `${bindingLabel([key])} does nothing here`)
}

/** An action's key ends a search, a filter or a query as Enter would. Other typing is dropped only if `mayDrop`. */
function doneTyping(model: Model, mayDrop: boolean): Model | undefined {
  const { prompt, query } = model
  if (prompt?.purpose.kind === 'search' || prompt?.purpose.kind === 'filter') return promptKey(model, 'enter')
  if (prompt) return mayDrop ? promptKey(model, 'esc') : undefined
  if (!query || query.isInResult || model.overlay) return undefined
  return query.result ? { ...model, query: { ...query, isInResult: true } } : queryKey(model, 'esc')
}

/** Gives the key to the innermost thing that is open. Undefined if it means nothing there. */
function modeKey(model: Model, key: Key): Model | undefined {
  const { prompt, overlay, query } = model
  if (prompt) return promptKey(model, key)
  switch (overlay?.kind) {
    case 'picker':
      return pickerKey(model, overlay, key)
    case 'settings':
      return settingsKey(model, overlay, key)
    case 'summary':
      return summaryKey(model, overlay, key)
    case 'columns':
      return columnListKey(model, overlay, key)
    case 'help':
      return helpKey(model, overlay, key)
    case 'text': {
      const startsCopy = COPYING.some(({ name }) => model.setup.bindings.get(name)!.some(([first]) => first === key))
      return model.pending.length > 0 || startsCopy ? browseKey(model, key) : textKey(model, overlay, key)
    }
    case 'decoded':
      return decodedKey(model, overlay, key)
    case undefined:
      return query && !query.isInResult ? queryKey(model, key) : browseKey(model, key)
  }
}

/** Outside a prompt a paste is dropped: it must never run as keys. */
function pasted(model: Model, text: string): Model {
  const { prompt, overlay, query } = model
  if (prompt) return withPromptLine(model, inserted(prompt.line, text))
  if (overlay?.kind === 'picker')
    return { ...model, overlay: { ...overlay, line: inserted(overlay.line, text), at: 0 } }
  if (query && !query.isInResult) return withQueryLine(model, inserted(query.line, text))
  return say(model, 'pasted text does nothing here; it goes into a prompt')
}
