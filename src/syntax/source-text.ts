/** The text of a document, as a string or as UTF-8, with the way from an offset in it to a line and a column. */
import type { CommentStyle, LineAndColumn, SourceText } from '../tree/written.js'

const LF = 0x0a
const CR = 0x0d
/** The place of every such offset is remembered once it has been passed, so no later count is longer than this. */
const STRIDE = 4096

/** Where a text starts in its file. */
export interface TextStart {
  readonly line: number
  readonly byte: number
}

const FILE_START: TextStart = { line: 1, byte: 0 }

/** The start in the file of a text that starts at `inner` in another, which itself starts at `outer`. */
export function startWithin(outer: TextStart = FILE_START, inner: TextStart): TextStart {
  return { line: outer.line + inner.line - 1, byte: outer.byte + inner.byte }
}

export class DocumentText implements SourceText {
  /** The place of each multiple of `STRIDE` that has been passed. */
  private readonly milestones: LineAndColumn[]
  /** The last place that was asked for. Most callers go through a text in order. */
  private latest: LineAndColumn & { readonly offset: number }
  private latestByte = { offset: 0, count: 0 }

  constructor(
    private readonly content: string | Buffer,
    readonly commentStyle: CommentStyle | undefined,
    private readonly start: TextStart = FILE_START,
    readonly mayHaveComments: boolean = commentStyle !== undefined,
  ) {
    this.latest = { offset: 0, line: start.line, column: 1 }
    this.milestones = [this.latest]
  }

  get length(): number {
    return this.content.length
  }

  raw(start: number, end: number): string {
    const { content } = this
    return typeof content === 'string' ? content.slice(start, end) : content.toString('latin1', start, end)
  }

  slice(start: number, end: number): string {
    const { content } = this
    return typeof content === 'string' ? content.slice(start, end) : content.toString('utf8', start, end)
  }

  lineStart(offset: number): number {
    return offset <= 0 ? 0 : this.content.lastIndexOf('\n', offset - 1) + 1
  }

  lineEnd(offset: number): number {
    return this.content.indexOf('\n', offset) + 1 || this.length
  }

  placeAt(offset: number): LineAndColumn {
    const { milestones, latest } = this
    const wanted = Math.floor(offset / STRIDE)
    for (let known = milestones.length - 1; known < wanted; known++)
      milestones.push(this.advanced(milestones[known]!, known * STRIDE, (known + 1) * STRIDE))
    const isNear = latest.offset <= offset && latest.offset >= wanted * STRIDE
    const place = isNear
      ? this.advanced(latest, latest.offset, offset)
      : this.advanced(milestones[wanted]!, wanted * STRIDE, offset)
    this.latest = { offset, ...place }
    return place
  }

  byteAt(offset: number): number {
    if (typeof this.content !== 'string') return this.start.byte + offset
    const from = this.latestByte.offset <= offset ? this.latestByte : { offset: 0, count: 0 }
    this.latestByte = { offset, count: from.count + Buffer.byteLength(this.content.slice(from.offset, offset)) }
    return this.start.byte + this.latestByte.count
  }

  /** The place of `end`, given that of `start`. */
  private advanced({ line, column }: LineAndColumn, start: number, end: number): LineAndColumn {
    const text = this.raw(start, end + 1)
    // The later units of one code point: UTF-16's low surrogates, or UTF-8's continuation bytes.
    const [mask, later] = typeof this.content === 'string' ? [0xfc00, 0xdc00] : [0xc0, 0x80]
    for (let at = 0; at < end - start; at++) {
      const unit = text.charCodeAt(at)
      if (unit === LF || (unit === CR && !isBeforeLineFeed(text, at))) {
        line++
        column = 1
      } else if ((unit & mask) !== later) column++
    }
    return { line, column }
  }
}

/** A file whose line ends were converted twice has several carriage returns before each line feed. */
function isBeforeLineFeed(text: string, at: number): boolean {
  while (text.charCodeAt(at) === CR) at++
  return at === text.length || text.charCodeAt(at) === LF
}
