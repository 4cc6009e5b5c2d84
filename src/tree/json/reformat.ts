/** Lays out loaded JSON from its bytes, building none of its values. */
import { viewOf, WORD } from '../../support/byte-ranges.js'
import type { Sink } from '../../support/sink.js'
import type { IndexedText } from './index-format.js'
import { Kernel } from './kernel.js'

const SPACE = 0x20
const TAB = 0x09
const COMPACT = -1

/** Up to this length, copying words here is quicker than the trip through the kernel. */
const SHORT_RANGE = 128

export interface Formatting {
  readonly indent?: string
  readonly asJq?: boolean
}

/**
 * The range is checked JSON with no comment or trailing comma: one value, or a run of an object's entries. `depth` is
 * the indent of its first line.
 */
export function reformat(
  sink: Sink,
  text: IndexedText,
  start: number,
  end: number,
  depth: number,
  formatting: Formatting,
): void {
  const length = end - start
  const isWorthTrying = formatting.indent === undefined && !formatting.asJq && length >= WORD && length <= SHORT_RANGE
  if (!isWorthTrying || !tryCopyCompact(sink, text.view, start, length))
    reformatInKernel(sink, text.bytes, start, end, depth, formatting)
}

let target: { readonly buffer: Buffer; readonly view: DataView } | undefined

/** Copies a range of at least one word if it is compact already, and says whether it did. */
function tryCopyCompact(sink: Sink, source: DataView, start: number, length: number): boolean {
  let isCopied = false
  sink.writeInPlace(length, (buffer, at) => {
    if (target?.buffer !== buffer) target = { buffer, view: viewOf(buffer) }
    const { view } = target
    for (let offset = 0; offset < length; offset += WORD) {
      // The last word overlaps the one before it.
      const from = Math.min(offset, length - WORD)
      const word = source.getInt32(start + from, true)
      if (mayChange(word)) return at
      view.setInt32(at + from, word, true)
    }
    isCopied = true
    return at + length
  })
  return isCopied
}

/**
 * Whether one of four bytes is white space, a backslash or DEL, which compact output may drop or respell. A subtraction
 * sets the top bit of an ASCII byte that is below 0x21, or that the XOR has made 0.
 */
function mayChange(word: number): boolean {
  const borrows = (word - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101) | ((word ^ 0x7f7f7f7f) - 0x01010101)
  return (borrows & ~word & 0x80808080) !== 0
}

function reformatInKernel(
  sink: Sink,
  bytes: Buffer,
  start: number,
  end: number,
  depth: number,
  { indent, asJq = false }: Formatting,
): void {
  const kernel = Kernel.borrow()
  const { exports, formatOutput } = kernel
  exports.beginFormat(indent === '\t' ? TAB : SPACE, indent?.length ?? COMPACT, depth, asJq)
  kernel.followMemory()
  while (start < end) {
    const to = Math.min(end, start + kernel.chunk)
    kernel.copyIn(bytes, start, to, kernel.formatInput)
    start += exports.format(to - start, to === end)
    sink.writeRange(kernel.bytes, formatOutput, formatOutput + exports.formatted())
  }
  kernel.giveBack()
}
