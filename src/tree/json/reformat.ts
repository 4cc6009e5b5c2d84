/** Lays out loaded JSON from its bytes, building none of its values. */
import type { Sink } from '../../support/sink.js'
import { Kernel } from './kernel.js'

const SPACE = 0x20
const TAB = 0x09
const COMPACT = -1

export interface Formatting {
  readonly indent?: string
  readonly asJq?: boolean
}

/**
 * The bytes are checked JSON with no comment or trailing comma: one value, or a run of an object's entries. `depth` is
 * the indent of their first line.
 */
export function reformat(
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
