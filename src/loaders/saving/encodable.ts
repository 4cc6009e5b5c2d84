import { OutputError } from '../../support/errors.js'
import type { LoadedFile } from '../loader.js'

/** Tells whether a file's encoding has a character, for the formats that can write an escape in its place. */
export function encodingTest(file: LoadedFile): (character: string) => boolean {
  const known = new Map<string, boolean>()
  const canEncode = (character: string): boolean => {
    try {
      file.encode(Buffer.from(character))
      return true
    } catch (error) {
      if (error instanceof OutputError) return false
      throw error
    }
  }
  return (character) => {
    if (file.isBare) return true
    if (!known.has(character)) known.set(character, canEncode(character))
    return known.get(character)!
  }
}
