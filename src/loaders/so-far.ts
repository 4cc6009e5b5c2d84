/** What a loader can show of a large document while the rest of it is still being read. */
import type { ByteWindow } from '../sources/byte-window.js'
import type { Container } from '../tree/value.js'

/**
 * Gives the part of the document that has been checked, or undefined if that holds nothing yet. It is only for looking at:
 * it has no syntax to edit by, and later bytes may show that a guess, such as a column's type, was wrong.
 */
export type SoFar = () => Container | undefined

/** The offer of the loader that reads each window. A loader sets it before it asks for more bytes. */
export const offersSoFar = new WeakMap<ByteWindow, SoFar>()
