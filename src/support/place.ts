/** Where in a text something went wrong. Lines and columns count from 1; columns in code points. */
export interface Place {
  readonly source: string
  readonly line: number
  readonly column?: number
  /** The line, or the part of it near the fault, split where the caret goes. */
  readonly excerpt?: { readonly before: string; readonly after: string }
}

const EXCERPT_REACH = 60

/** The place of a UTF-16 offset in a string. */
export function placeInText(source: string, text: string, offset: number): Place {
  return placeInBytes(source, Buffer.from(text), Buffer.byteLength(text.slice(0, offset)))
}

/** The place of a byte offset in UTF-8 whose first byte is on line `firstLine`. */
export function placeInBytes(source: string, bytes: Buffer, offset: number, firstLine = 1): Place {
  let line = firstLine
  let column = 1
  let lineStart = 0
  for (let at = 0; at < offset; at++) {
    const byte = bytes[at]!
    if (byte === 0x0a || (byte === 0x0d && bytes[at + 1] !== 0x0a)) {
      line++
      column = 1
      lineStart = at + 1
    } else if ((byte & 0xc0) !== 0x80) column++
  }
  const before = [...bytes.toString('utf8', Math.max(lineStart, offset - 5 * EXCERPT_REACH), offset)]
  const after = [...bytes.toString('utf8', offset, offset + 5 * EXCERPT_REACH).split(/[\r\n]/, 1)[0]!]
  const excerpt = {
    before: (before.length > EXCERPT_REACH ? '…' : '') + before.slice(-EXCERPT_REACH).join(''),
    after: after.slice(0, EXCERPT_REACH).join('') + (after.length > EXCERPT_REACH ? '…' : ''),
  }
  return { source, line, column, excerpt }
}

export function formatPlace({ source, line, column }: Place): string {
  return column === undefined ? `${source}:${line}` : `${source}:${line}:${column}`
}
