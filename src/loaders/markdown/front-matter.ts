/** Finding the front matter of a Markdown file. The body is never looked at. */
import type { Span } from '../../edit/text/pieces.js'
import { InputError } from '../../support/errors.js'
import { placeInBytes } from '../../support/place.js'
import type { Format } from '../format.js'
import { JSON_FORMAT } from '../json/format.js'
import { TOML_FORMAT } from '../toml/format.js'
import { YAML_FORMAT } from '../yaml/format.js'

/** Between fences, its span runs from the end of the opening line to the start of the closing one. */
export interface FrontMatter extends Span {
  readonly format: Format
  /** False for Hugo's JSON, whose span is its braces and what they hold. */
  readonly isFenced: boolean
}

const DASHES = /(?<=[\r\n])(?:---|\.\.\.)[ \t]*(?![^\r\n])/
const FENCES = [
  { format: YAML_FORMAT, opening: /^---[ \t]*(?:ya?ml[ \t]*)?(?=[\r\n])/i, closing: DASHES },
  { format: TOML_FORMAT, opening: /^---[ \t]*toml[ \t]*(?=[\r\n])/i, closing: DASHES },
  { format: JSON_FORMAT, opening: /^---[ \t]*json[ \t]*(?=[\r\n])/i, closing: DASHES },
  { format: TOML_FORMAT, opening: /^\+\+\+[ \t]*(?=[\r\n])/, closing: /(?<=[\r\n])\+\+\+[ \t]*(?![^\r\n])/ },
]

/** A blank line, or a comment on lines of its own: HTML's, MDX's, or a link definition such as `[//]: # (text)`. */
const LINE_ABOVE =
  /[ \t]*(?:(?:<!--(?:(?!-->)[^])*-->|\{\/\*(?:(?!\*\/)[^])*\*\/\}|\[[^\]\r\n]*\]: (?:#|<>).*)[ \t]*)?(?:\r\n?|\n)/y
/** A key or a table's header, perhaps below comments. */
const OPENS_AS_DATA = /^(?:\s|#.*[\r\n])*(?:["']?[\w.-]+["']?[ \t]*(?::\s|=)|\[[\w.[\]-]+\]\s|\{\s*")/

export function frontMatterOf(bytes: Buffer, name: string): FrontMatter | undefined {
  // In Latin-1 an index is an offset in the bytes.
  const text = bytes.toString('latin1')
  const top = endOfLinesAbove(text)
  const rest = text.slice(top)
  const unclosed = (closing: string): InputError =>
    new InputError('the front matter that starts here is never closed', {
      place: placeInBytes(name, bytes, top),
      hint: `end it with a line of ${closing}`,
    })
  if (/^\{\s*(?:"(?:[^"\\\r\n]|\\.)*"\s*:|\}[ \t]*(?![^\r\n]))/.test(rest)) {
    const length = objectLength(rest)
    if (length === undefined) throw unclosed('}')
    return { format: JSON_FORMAT, start: top, end: top + length, isFenced: false }
  }
  for (const { format, opening, closing } of FENCES) {
    const fence = opening.exec(rest)?.[0]
    if (fence === undefined) continue
    const start = top + fence.length
    const length = text.slice(start).search(closing)
    const isData = OPENS_AS_DATA.test(text.slice(start))
    // Dashes above prose are a horizontal rule, unless they open the file and are closed.
    if (length >= 0 && (top === 0 || isData || text.slice(start, start + length).trim() === ''))
      return { format, start, end: start + length, isFenced: true }
    if (isData && top === 0) throw unclosed(fence.slice(0, '---'.length))
  }
  return undefined
}

function endOfLinesAbove(text: string): number {
  let end = 0
  for (LINE_ABOVE.lastIndex = 0; LINE_ABOVE.test(text);) end = LINE_ABOVE.lastIndex
  return end
}

/** The length of the JSON object that opens a text. Undefined if it never closes. */
function objectLength(text: string): number | undefined {
  let depth = 0
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\\r\n]|\\.)*"|[{}]/g)) {
    if (token === '{') depth++
    else if (token === '}' && --depth === 0) return index + 1
  }
  return undefined
}

/** Headings, imports, template tags and conflict markers, which leave it open whether a block below is front matter. */
const DOUBTFUL_LINES_ABOVE = /^(?:(?:[#%]|\/\/|\{[%#{]|import |export |<{7}).*[\r\n]|\s)*/
/** Fences of languages that are not read, such as `---js` and Hexo's `;;;`. */
const UNREAD_FENCE = /^(?:---[ \t]*[a-z]+|;;;|= yaml =)[ \t]*[\r\n]/i

/** In a text in which no front matter was found, the offset of a block that another program may take for it. */
export function unreadBlockIn(bytes: Buffer): number | undefined {
  const text = bytes.toString('latin1')
  const top = endOfLinesAbove(text)
  const start = top + DOUBTFUL_LINES_ABOVE.exec(text.slice(top))![0].length
  const rest = text.slice(start)
  const isBlock = /^(?:---|\+\+\+)[ \t]*[\r\n]/.test(rest) && OPENS_AS_DATA.test(rest.slice('---'.length))
  return isBlock || UNREAD_FENCE.test(rest) ? start : undefined
}

/** Whether a whole text is one code fence, as chats and wikis hand data over. */
export function isOneFence(bytes: Buffer): boolean {
  const text = bytes.toString('latin1').trim()
  const mark = /^(?:`{3,}|~{3,})/.exec(text)?.[0]
  if (mark === undefined) return false
  const closings = text.match(new RegExp(`[\\r\\n][ \\t]*${mark}`, 'g'))
  return closings?.length === 1 && text.endsWith(mark)
}
