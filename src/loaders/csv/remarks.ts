/** What the reader of a table says about its guesses and doubts. */
import type { ByteWindow } from '../../sources/byte-window.js'
import { placeInBytes, type Place } from '../../support/place.js'
import type { LoadContext } from '../loader.js'

export class Remarks {
  /** The records start at `offset` in the window, and so do the offsets that the methods take. */
  constructor(
    private readonly context: LoadContext,
    private readonly window: ByteWindow,
    private readonly offset: number,
  ) {}

  placeAt(at: number): Place {
    return placeInBytes(this.context.name, this.window.bytes, this.offset + at)
  }

  lineAt(at: number): number {
    return this.placeAt(at).line
  }

  /** `flags` are those that settle the matter. */
  note(message: string, ...flags: string[]): void {
    this.context.reporter.note(`${this.context.name}: ${message} (see ${flags.join(' and ')})`)
  }
}
