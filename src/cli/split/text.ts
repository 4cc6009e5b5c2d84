/** The bytes of one of the files that `--split` writes. */
import { gzipSync } from 'node:zlib'
import type { Format } from '../../loaders/format.js'
import { JSON_FORMAT } from '../../loaders/json/format.js'
import type { Document, LoadContext } from '../../loaders/loader.js'
import { textWithComments } from '../../loaders/saving/printed-comments.js'
import { editedSourceText } from '../../loaders/saving/source-text.js'
import type { WriteOptions } from '../../loaders/write-options.js'
import { eachResult, printedBytes, type PrinterFactory } from '../../printing/printer.js'
import { noteLostMark, noteNonFinite, outputOfFile, outputOfFormat, type Output } from '../../run/outputs.js'
import { OutputError } from '../../support/errors.js'
import { collectBytes } from '../../support/sink.js'
import { SLASH_COMMENTS } from '../../syntax/comment-styles.js'
import { listOf } from '../../tree/built.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { Dict } from '../../tree/value.js'
import { chosenOutput, printOptions } from '../options/print-options.js'
import { countOf, type Request } from '../options/request.js'
import { splitRefusal } from './target.js'

/** A result, and what it came from if there was an input. */
export interface SplitResult {
  readonly marked: MarkedValue
  readonly context?: LoadContext
  readonly document?: Document
}

/** The name decides. Where it does not, `-o` does, or else the format that the results were read from. */
function outputFor(name: string, [first]: readonly SplitResult[], request: Request): Output {
  const { output = 'auto', raw } = request.flags
  const chosen = output !== 'auto' || raw ? chosenOutput(request) : undefined
  const named = outputOfFile(name)
  if (named && chosen && output !== 'auto' && named.name !== chosen.name)
    throw splitRefusal(name, `is ${named.format?.title ?? named.name} by its name, and -o says ${chosen.name}`)
  return named ?? chosen ?? outputOfFormat(first!.context?.format ?? JSON_FORMAT)
}

/** A `---` that only parted a document from the one before it. After a `%` directive the marker is needed, and does not match. */
const OPENING_MARKER = /^((?:[ \t]*(?:#.*)?\r?\n)*)---[ \t]*(?:\r?\n(?=[^])|(?<=[ \t])(?=#))/

const JSONC_FORMAT: Format = { ...JSON_FORMAT, comments: { style: SLASH_COMMENTS } }

/** `-o json` prints no comments, but a file that is named .jsonc may have them. */
const jsoncPrinter: PrinterFactory = (sink, options) =>
  eachResult((result, marked = result) => {
    const text = textWithComments(marked, JSONC_FORMAT, options)
    sink.write(text ?? printedBytes(JSON_FORMAT.write, [marked], options).toString())
  })

export function splitBytes(name: string, results: readonly SplitResult[], request: Request): Buffer {
  const { flags, console, style } = request
  const output = outputFor(name, results, request)
  let current: SplitResult
  const options: WriteOptions = {
    ...printOptions({ ...request, flags: { ...flags, output: output.name } }),
    forTerminal: false,
    width: countOf(flags, 'width', 1),
    palette: undefined,
    comments: true,
    usesOwnText: flags.indent === undefined,
    sourceText(result) {
      const { context, document } = current
      if (!document || !context || context.format !== output.format || flags.indent !== undefined) return undefined
      const text = editedSourceText(context, document, result, style)
      return current === results[0] && result !== null ? text?.replace(OPENING_MARKER, '$1') : text
    },
  }
  const values = results.map(({ marked }) => marked)
  try {
    const bytes = collectBytes((sink) => {
      const printer = (/\.jsonc(?:\.gz)?$/i.test(name) ? jsoncPrinter : output.write)(sink, options)
      // An object that is printed alone would be a table of its keys. Here it is a row, as it is beside others.
      const isLoneRow = output.format?.isTable && values.length === 1 && values[0] instanceof Dict
      if (isLoneRow) printer.push(listOf(values))
      else for (current of results) printer.push(unmarked(current.marked), current.marked)
      printer.end()
    })
    noteLostMark(values, output, console)
    noteNonFinite(values, output, console)
    if (output.write === JSON_FORMAT.write && results.length > 1 && !flags.raw)
      console.note(`${name} holds ${results.length} JSON values in a row; more programs read that as .ndjson`)
    return /\.gz$/i.test(name) ? gzipSync(bytes) : bytes
  } catch (error) {
    if (!(error instanceof OutputError)) throw error
    throw new OutputError(`--split: ${name}: ${error.message}; nothing was written`, { hint: error.hint })
  }
}
