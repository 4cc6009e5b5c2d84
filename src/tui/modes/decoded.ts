/** The keys of a decoded view. */
import { decode } from '../decoding/decode.js'
import type { Model } from '../model.js'
import type { OverlayOf } from '../state/open-state.js'
import type { Key } from '../typing/keys.js'
import { browseKey } from './browse.js'
import { meaningInDialog, textKey } from './dialogs.js'

/** Decoded data takes the keys of a tree. Decoded text scrolls as in the text viewer, and takes the others too. */
export function decodedKey(model: Model, view: OverlayOf<'decoded'>, key: Key): Model | undefined {
  if (model.pending.length > 0 || model.awaiting) return browseKey(model, key)
  if (key === 'q') return { ...model, overlay: undefined }
  const { value } = view.layers.at(-1)!.decoding
  if (typeof value !== 'string') return browseKey(model, key)
  const meaning = meaningInDialog(model, key)
  const staysInside = meaning === 'command' || (meaning === 'view' && decode(value) !== undefined)
  return (staysInside ? undefined : textKey(model, view, key)) ?? browseKey(model, key)
}
