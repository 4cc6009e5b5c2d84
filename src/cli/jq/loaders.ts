/** Input as jq reads it: JSON with jq's leniencies and messages, and raw lines. */
import { StringDecoder } from 'node:string_decoder'
import { loadJsonSequence } from '../../loaders/json/load.js'
import { MORE, wholeInput, type Document, type LoadContext, type Loading } from '../../loaders/loader.js'
import { ValueReader } from '../../query/jq/values/json-parser.js'
import { JsonTokenizer, positionAfter, type TokenReader } from '../../query/jq/values/json-tokens.js'
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { silentReporter } from '../../support/reporter.js'
import type { Value } from '../../tree/value.js'

export class JqParseError extends InputError {}

export function* skipByteOrderMark(window: ByteWindow): Generator<typeof MORE, void, void> {
  while (window.bytes.length < 3 && !window.ended && (window.bytes[0] ?? 0xef) === 0xef) yield MORE
  if (window.bytes.toString('utf8', 0, 3) === '\ufeff') window.release(3)
}

/** jq has one parser for all its files, so a value that one file leaves open goes on in the next. */
export interface Relay {
  /** Whether the file that is being read is followed by one that can take over. */
  hasNext: boolean
  /** The parser of the value that the last file left open. */
  open?: { readonly reader: ValueReader; readonly tokenizer: JsonTokenizer }
}

export function* loadAsJq(window: ByteWindow, context: LoadContext, relay: Relay = { hasNext: false }): Loading {
  if (relay.open) return yield* readValues(window, relay.open, relay)
  yield* skipByteOrderMark(window)
  // The end of the last document that the kernel took.
  let [offset, line, column] = [window.offset, 1, 0]
  try {
    for (const step of loadJsonSequence(window, { ...context, reporter: silentReporter })) {
      if (step === MORE) {
        yield MORE
        continue
      }
      const { end, lastLine } = step.at(-1)!
      const length = end - window.offset
      column = lastLine > line ? length - window.bytes.lastIndexOf(0x0a, length - 1) - 1 : column + end - offset
      ;[offset, line] = [end, lastLine]
      // jq counts line feeds, so what follows a document decides its line. Like jq, wait to see that.
      if (!window.ended && window.bytes.length === length) yield MORE
      if (window.bytes.includes(0x0a, length)) yield step
      else yield step.map((document) => ({ ...document, lastLine: Math.min(document.lastLine, lastLine - 1) }))
    }
  } catch (error) {
    if (!(error instanceof InputError) || !error.place) throw error
    // The kernel takes RFC 8259 alone. The slow parser takes what more jq does, and words the error.
    window.release(Math.max(0, offset - window.offset))
    const reader = new ValueReader()
    yield* readValues(window, { reader, tokenizer: new JsonTokenizer(reader, { line, column }) }, relay)
  }
}

function* readValues(window: ByteWindow, parser: NonNullable<Relay['open']>, relay: Relay): Loading {
  const { reader, tokenizer } = parser
  relay.open = undefined
  const complaint = yield* readTokens(window, reader, tokenizer, !relay.hasNext)
  if (complaint) throw new JqParseError(complaint)
  if (relay.hasNext && (reader.isInValue || tokenizer.rest)) relay.open = parser
}

/** Values are handed on after this many bytes at the latest, so that few are alive at once. */
const PIECE = 8192

/** Feeds the window to a reader and yields what that makes of it. Returns jq's message if there is a fault. */
export function* readTokens(
  window: ByteWindow,
  reader: TokenReader & { readonly values: Value[] },
  tokenizer = new JsonTokenizer(reader),
  endsInput = true,
): Generator<Document[] | typeof MORE, string | undefined, void> {
  const decoder = new StringDecoder()
  for (;;) {
    while (window.bytes.length === 0 && !window.ended) yield MORE
    const bytes = window.bytes.subarray(0, Math.max(PIECE, tokenizer.rest.length))
    window.release(bytes.length)
    const isLast = window.ended && window.bytes.length === 0
    const complaint = tokenizer.feed(isLast ? decoder.end(bytes) : decoder.write(bytes), isLast && endsInput)
    const line = tokenizer.position.line - 1
    if (reader.values.length > 0) yield reader.values.splice(0).map((value) => ({ value, line }))
    if (complaint || isLast) return complaint
  }
}

export function* loadLines(window: ByteWindow): Loading {
  for (let line = 0, searched = 0; ; yield MORE) {
    const { bytes, ended } = window
    const end = ended ? bytes.length : bytes.includes(0x0a, searched) ? bytes.lastIndexOf(0x0a) + 1 : 0
    const lines = bytes.toString('utf8', 0, end).split('\n')
    const lastLine = line + lines.length - 1
    if (lines.at(-1) === '') lines.pop()
    window.release(end)
    searched = bytes.length - end
    if (lines.length > 0) yield lines.map((value) => ({ value, line: Math.min(++line, lastLine) }))
    if (ended) return
  }
}

export function* loadWholeText(window: ByteWindow): Loading {
  const value = (yield* wholeInput(window)).toString()
  yield [{ value, line: positionAfter(value).line - 1 }]
}
