/** Finding the front matter of a Markdown file. The body is never looked at. */
import type { Span } from '../../edit/text/pieces.js'
import { InputError } from '../../support/errors.js'
import { placeInBytes } from '../../support/place.js'
import type { Format } from '../format.js'
import { TOML_FORMAT } from '../toml/format.js'
import { YAML_FORMAT } from '../yaml/format.js'

/** Its span starts at the end of the opening line, so that its reader counts lines as the file does. */
export interface FrontMatter extends Span {
  readonly format: Format
}

const KINDS = [
  { format: YAML_FORMAT, opening: /^---[ \t]*(?=[\r\n])/, closing: /(?<=[\r\n])(?:---|\.\.\.)[ \t]*(?![^\r\n])/ },
  { format: TOML_FORMAT, opening: /^\+\+\+[ \t]*(?=[\r\n])/, closing: /(?<=[\r\n])\+\+\+[ \t]*(?![^\r\n])/ },
]

const FIRST_LINE_IS_DATA = /^\s*(?:["']?[\w.-]+["']?[ \t]*(?::\s|=)|\[[\w.[\]-]+\]\s)/

export function frontMatterOf(bytes: Buffer, name: string): FrontMatter | undefined {
  // In Latin-1 an index is an offset in the bytes.
  const text = bytes.toString('latin1')
  for (const { format, opening, closing } of KINDS) {
    const start = opening.exec(text)?.[0].length
    if (start === undefined) continue
    const length = text.slice(start).search(closing)
    if (length >= 0) return { format, start, end: start + length }
    // Otherwise it is a horizontal rule.
    if (!FIRST_LINE_IS_DATA.test(text.slice(start))) return undefined
    throw new InputError('the front matter that starts here is never closed', {
      place: placeInBytes(name, bytes, 0),
      hint: `end it with a line of ${text.slice(0, start).trim()}`,
    })
  }
  return undefined
}

/** Whether a whole text is one code fence, as chats and wikis hand data over. */
export function isOneFence(bytes: Buffer): boolean {
  const text = bytes.toString('latin1').trim()
  const mark = /^(?:`{3,}|~{3,})/.exec(text)?.[0]
  if (mark === undefined) return false
  const closings = text.match(new RegExp(`[\\r\\n][ \\t]*${mark}`, 'g'))
  return closings?.length === 1 && text.endsWith(mark)
}
