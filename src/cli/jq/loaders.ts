/** Input as jq reads it: JSON with jq's leniencies and messages, raw lines, and json-seq. */
import { loadJsonSequence, type JsonDocument } from '../../loaders/json/load.js'
import { MORE, wholeInput, type Document, type LoadContext, type Loading } from '../../loaders/loader.js'
import { parseValuesAsJq } from '../../query/jq/json-parser.js'
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { silentReporter } from '../../support/reporter.js'

export class JqParseError extends InputError {}

export function* loadAsJq(window: ByteWindow, context: LoadContext): Loading {
  while (window.bytes.length < 3 && !window.ended && (window.bytes[0] ?? 0xef) === 0xef) yield MORE
  if (window.bytes.toString('utf8', 0, 3) === '\ufeff') window.release(3)
  let last: JsonDocument | undefined
  try {
    for (const step of loadJsonSequence(window, { ...context, reporter: silentReporter })) {
      if (step !== MORE) last = step.at(-1)
      yield step
    }
  } catch (error) {
    if (!(error instanceof InputError) || !error.place) throw error
    // The kernel takes RFC 8259 alone. The slow parser takes what more jq does, and words the error.
    if (last) window.release(Math.max(0, last.end - window.offset))
    const line = last?.lastLine ?? 1
    let parsed = parseValuesAsJq(window.bytes.toString(), line)
    if (!window.ended && (parsed.complaint ?? 'at EOF').includes('at EOF'))
      parsed = parseValuesAsJq((yield* wholeInput(window)).toString(), line)
    if (parsed.values.length > 0) yield parsed.values.map((value) => ({ value, line }))
    if (parsed.complaint) throw new JqParseError(parsed.complaint, { cause: error })
  }
}

export function* loadLines(window: ByteWindow): Loading {
  for (let line = 0, searched = 0; ; yield MORE) {
    const { bytes, ended } = window
    const end = ended ? bytes.length : bytes.includes(0x0a, searched) ? bytes.lastIndexOf(0x0a) + 1 : 0
    const lines = bytes.toString('utf8', 0, end).split('\n')
    if (lines.at(-1) === '') lines.pop()
    window.release(end)
    searched = bytes.length - end
    if (lines.length > 0) yield lines.map((value) => ({ value, line: ++line }))
    if (ended) return
  }
}

export function* loadWholeText(window: ByteWindow): Loading {
  yield [{ value: (yield* wholeInput(window)).toString(), line: 0 }]
}

/** A record that does not parse is passed over, with a warning. */
export function* loadSequence(window: ByteWindow, { reporter }: LoadContext): Loading {
  for (const record of (yield* wholeInput(window)).toString().split('\x1e')) {
    const { values, complaint } = parseValuesAsJq(record)
    if (values.length > 0) yield values.map((value): Document => ({ value, line: 0 }))
    if (complaint) reporter.warn(`ignoring parse error: ${complaint}`)
  }
}
