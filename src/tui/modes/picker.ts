/** The keys of the file picker. */
import { matchingFiles } from '../state/picker.js'
import type { Key } from '../typing/keys.js'
import { editedLine } from '../typing/line.js'
import { ask, cancel, type Model } from '../model.js'
import type { OverlayOf } from '../state/open-state.js'
import { distanceOf, meaningInDialog } from './dialogs.js'

const EMACS_MOVES: Readonly<Record<Key, string>> = { 'ctrl+n': 'down', 'ctrl+p': 'up' }

export function pickerKey(model: Model, picker: OverlayOf<'picker'>, key: Key): Model {
  const files = matchingFiles(picker)
  const file = files[picker.at]
  const listed = picker.isListing ? model.setup.listing!.nodes.get(file ?? '') : undefined
  if (key === 'enter' && listed) return ask({ ...model, leftPicker: picker }, { kind: 'open', job: 'loading', listed })
  if (key === 'enter')
    return file === undefined ? model : ask(cancel(model, ['listing']), { kind: 'open', job: 'loading', file })
  const line = editedLine(picker.line, key)
  if (line) return { ...model, overlay: { ...picker, line, at: line.text === picker.line.text ? picker.at : 0 } }
  const meaning = EMACS_MOVES[key] ?? meaningInDialog(model, key)
  if (meaning === 'close')
    return model.sources.length > 0
      ? { ...cancel(model, ['listing']), overlay: undefined }
      : ask(model, { kind: 'quit' })
  const at = Math.max(0, Math.min(files.length - 1, picker.at + (distanceOf(model, meaning) ?? 0)))
  return { ...model, overlay: { ...picker, at } }
}
