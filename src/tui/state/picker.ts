/** The file picker's state. Its keys are in modes/picker.ts. */
import { searchPattern } from '../../query/search.js'
import { lineOf } from '../typing/line.js'
import { ask, type Model } from '../model.js'
import type { OverlayOf } from './open-state.js'

/** The picker's files that hold the typed text; or, if none does, those that hold its characters in order. */
export function matchingFiles({ files, line: { text } }: OverlayOf<'picker'>): readonly string[] {
  if (text === '') return files
  const whole = searchPattern(text)
  const letters = [...text.toLowerCase()]
  const hasLetters = (file: string): boolean => {
    const name = file.toLowerCase()
    let at = 0
    return letters.every((letter) => (at = name.indexOf(letter, at) + 1) > 0)
  }
  const exact = files.filter((file) => whole.test(file))
  return exact.length > 0 ? exact : files.filter(hasLetters)
}

export function openPicker(model: Model, folder: string): Model {
  const overlay = { kind: 'picker', files: [], line: lineOf(''), at: 0 } as const
  return ask({ ...model, folder, overlay, query: undefined }, { kind: 'list-files', job: 'listing', folder })
}

/** The picker that a run starts with and returns to: the listing as it was left, or else a folder's files. */
export function homePicker(model: Model, folder: string): Model {
  const { listing } = model.setup
  if (!listing) return openPicker(model, folder)
  const fresh = { kind: 'picker', isListing: true, files: [...listing.nodes.keys()], line: lineOf(''), at: 0 } as const
  return { ...model, folder, overlay: model.leftPicker ?? fresh, query: undefined }
}
