/** A Markdown file's front matter, read by the YAML, TOML or JSON reader. */
import { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { placeInBytes } from '../../support/place.js'
import { silentReporter } from '../../support/reporter.js'
import { EMPTY_DICT } from '../../tree/built.js'
import { Dict } from '../../tree/value.js'
import { conflictIn } from '../detection/conflict.js'
import { kindInWords } from '../saving/cannot-hold.js'
import {
  expectTextFits,
  MORE,
  wholeInput,
  type Document,
  type LoadContext,
  type LoadedFile,
  type Loading,
} from '../loader.js'
import { frontMatterOf, type FrontMatter } from './front-matter.js'

export interface MarkdownDocument extends Document {
  /** Where the front matter is, and what it is as a file of its own. */
  readonly front?: FrontMatter & { readonly file: LoadedFile }
}

export function* loadMarkdown(window: ByteWindow, context: LoadContext): Loading<MarkdownDocument> {
  const bytes = yield* wholeInput(window)
  expectTextFits(bytes, context)
  const front = frontMatterOf(bytes, context.name)
  const conflict = conflictIn(bytes, context.name, front?.end ?? 1)
  if (conflict) throw conflict
  if (!front) return yield [{ value: EMPTY_DICT, line: 1 }]
  const file = readFront(bytes, front, { ...context, format: front.format, isGuessed: false })
  const value = file.documents[0]?.value ?? EMPTY_DICT
  if (!(value instanceof Dict)) {
    throw new InputError(`the front matter is ${kindInWords(value)}, and must be keys with values`, {
      place: placeInBytes(context.name, bytes, front.start),
      hint: 'if these lines are horizontal rules, write the first as ***',
    })
  }
  yield [{ value, line: 1, front: context.keepsSyntax ? { ...front, file } : undefined }]
}

/** Messages count lines as the whole file does, so a block that starts lower down is first read below as many empty lines. */
function readFront(bytes: Buffer, { start, end }: FrontMatter, context: LoadContext): LoadedFile {
  const text = bytes.subarray(start, end)
  const { line } = placeInBytes(context.name, bytes, start)
  if (line === 1) return frontFile(text, { ...context, start: { line, byte: start } })
  frontFile(Buffer.concat([Buffer.alloc(line - 1, '\n'), text]), context)
  return frontFile(text, { ...context, start: { line, byte: start }, reporter: silentReporter })
}

export function frontFile(text: Buffer, context: LoadContext): LoadedFile {
  const batches = [...context.format.read(ByteWindow.of(text, context.name), context)]
  const documents = batches.flatMap((batch) => (batch === MORE ? [] : batch))
  return { context, text, documents, encode: (bytes) => bytes, isBare: true }
}
