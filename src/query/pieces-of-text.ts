/** Splitting text for jq and CEL. V8 makes all the pieces in one call, so their memory is claimed beforehand. */
import { claimMemory, GROWING_SLOT } from '../support/memory.js'

/** A short string, with its place in an array. */
const PIECE_BYTES = 40
/** The pieces of a shorter text are too few to be worth counting. */
const LONG_TEXT = 64 * 1024

/** The parts of `text` between separators; or for an empty separator, its code points. */
export function piecesOf(text: string, separator: string): string[] {
  if (separator === '') {
    claimMemory(text.length * 2 * GROWING_SLOT)
    return [...text]
  }
  let count = 0
  if (text.length > LONG_TEXT)
    for (let at = text.indexOf(separator); at >= 0; at = text.indexOf(separator, at + separator.length)) count++
  claimMemory(text.length + count * PIECE_BYTES)
  return text.split(separator)
}
