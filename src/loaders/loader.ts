/** What every format's loader is given and gives. Loaders do no I/O: they ask their driver for more bytes. */
import type { ByteWindow } from '../sources/byte-window.js'
import { InputError } from '../support/errors.js'
import { claimMemory } from '../support/memory.js'
import { MAX_TEXT_DEPTH } from '../tree/value.js'
import type { LoadContext } from './format.js'
import { MORE } from './document.js'

export { MORE, type Document, type DocumentBatch, type Loading, type LoadOptions } from './document.js'
export type { LoadContext, LoadedFile, Loader } from './format.js'

/** For formats that cannot stream: `const bytes = yield* wholeInput(window)`. */
export function* wholeInput(window: ByteWindow): Generator<typeof MORE, Buffer, void> {
  window.expectOneDocument()
  while (!window.ended) yield MORE
  return window.bytes
}

/** The longest string that Node can hold, a little under 512 MiB. */
const MAX_STRING_BYTES = 2 ** 29 - 24

/** Refuses a document that its parser could not be given as a string. */
export function expectTextFits(bytes: { readonly length: number }, { name, format }: LoadContext): void {
  if (bytes.length <= MAX_STRING_BYTES) return
  const limit = `one ${format.title} document may be at most 512 MiB (in JSON or CSV, 2 GiB)`
  throw new InputError(`${name}: ${limit}, and this one is larger`)
}

/** For the parsers that take a string. Lone carriage returns, as old Macs ended lines, become line feeds. */
export function textOf(bytes: Buffer, context: LoadContext, takesLoneCr = true): string {
  expectTextFits(bytes, context)
  claimMemory(bytes.length)
  const text = bytes.toString()
  return endsLinesWithCr(bytes) && takesLoneCr ? text.replaceAll('\r', '\n') : text
}

/** The reverse of `textOf`: new text as bytes, with lone carriage returns again if the old bytes had them. */
export function bytesLike(old: Buffer, text: string): Buffer {
  return Buffer.from(endsLinesWithCr(old) ? text.replaceAll('\n', '\r') : text)
}

function endsLinesWithCr(bytes: Buffer): boolean {
  return !bytes.includes(0x0a) && bytes.includes(0x0d)
}

export const TOO_DEEP = `the nesting is deeper than the limit of ${MAX_TEXT_DEPTH} levels`
