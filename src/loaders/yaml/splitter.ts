/** Cuts the bytes of a YAML stream into documents. A `---` or `...` that opens a line ends one, wherever it stands. */

const LF = 0x0a
const HASH = 0x23
const PERCENT = 0x25
const DOT = 0x2e
const MARKER_LENGTH = 3

/** Offsets in the bytes that were searched. */
export interface Piece {
  /** Where its `...` line starts; without one, its end. */
  readonly bodyEnd: number
  readonly end: number
  /** False if it is nothing but comments, directives and `...` lines, after the last document. */
  readonly hasContent: boolean
}

export class Splitter {
  /** How far past the start of the next document no marker begins. */
  private searched = 0

  /** The document that starts at `start`. Undefined if more bytes are needed to tell where it ends. */
  next(bytes: Buffer, start: number, isEnded: boolean): Piece | undefined {
    const content = contentStart(bytes, start)
    if (content === bytes.length) return isEnded ? { bodyEnd: content, end: content, hasContent: false } : undefined
    const from = Math.max(content + 1, start + this.searched)
    const opener = markerAt(bytes, '---', from, bytes.length, isEnded)
    const bodyEnd = markerAt(bytes, '...', from, opener, isEnded)
    let end = bodyEnd < opener ? bytes.indexOf(LF, bodyEnd) + 1 || bytes.length : opener
    // What follows the last `...` stays with it.
    if (bodyEnd < opener && contentStart(bytes, end) === bytes.length && !bytes.includes(PERCENT, end))
      end = bytes.length
    const isWhole = isEnded || end < bytes.length
    this.searched = isWhole ? 0 : Math.max(0, Math.min(bodyEnd, bytes.length - MARKER_LENGTH) - start)
    return isWhole ? { bodyEnd, end, hasContent: true } : undefined
  }
}

/** The start of the first line that is not blank, a comment, a directive or a `...`; else the end of the bytes. */
function contentStart(bytes: Buffer, at: number): number {
  while (at < bytes.length) {
    const isEndMarker =
      bytes[at] === DOT && bytes[at + 1] === DOT && bytes[at + 2] === DOT && !(bytes[at + MARKER_LENGTH]! > 0x20)
    const hasByteOrderMark = bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf
    const lineStart = hasByteOrderMark ? at + 3 : at
    let first = isEndMarker ? at + MARKER_LENGTH : lineStart
    while (bytes[first] === 0x20 || bytes[first] === 0x09 || bytes[first] === 0x0d) first++
    if (first < bytes.length && bytes[first] !== LF && bytes[first] !== HASH && bytes[lineStart] !== PERCENT) return at
    at = bytes.indexOf(LF, first) + 1 || bytes.length
  }
  return at
}

/** Where a marker first opens a line from `from` on, or `limit`. */
function markerAt(bytes: Buffer, marker: string, from: number, limit: number, isEnded: boolean): number {
  const searched = bytes.subarray(0, limit)
  for (let at = from; (at = searched.indexOf(marker, at, 'latin1')) >= 0; at += MARKER_LENGTH) {
    const after = bytes[at + MARKER_LENGTH]
    if (bytes[at - 1] === LF && (after === undefined ? isEnded : ' \t\r\n'.includes(String.fromCharCode(after))))
      return at
  }
  return limit
}
