/** The lines around a comment, and the guess at whether a comment is data or prose. */
import type { Span } from '../../support/span.js'
import type { SourceText } from '../../tree/written.js'

/** Without its line break. */
export interface TextLine extends Span {
  readonly text: string
}

export function lineAt(source: SourceText, offset: number): TextLine {
  const [start, next] = [source.lineStart(offset), source.lineEnd(offset)]
  const end = next - /\r*\n?$/.exec(source.raw(Math.max(start, next - 3), next))![0].length
  return { start, end, text: source.slice(start, end) }
}

/** The lines above or below a line, the nearest first. */
export function* linesFrom(source: SourceText, { start }: Span, direction: 1 | -1): Generator<TextLine> {
  for (
    let at = start;
    direction > 0 ? (at = source.lineEnd(at)) < source.length : (at = source.lineStart(at) - 1) >= 0;
  )
    yield lineAt(source, at)
}

/** A line, with the lines on both sides of it for as long as `belongs` holds. */
export function runAround(source: SourceText, line: TextLine, belongs: (text: string) => boolean): TextLine[] {
  const side = (direction: 1 | -1): TextLine[] => {
    const lines: TextLine[] = []
    for (const other of linesFrom(source, line, direction)) {
      if (!belongs(other.text)) break
      lines.push(other)
    }
    return lines
  }
  return [...side(-1).reverse(), line, ...side(1)]
}

export function indentOf(text: string): number {
  return Math.max(0, text.search(/\S/))
}

const QUOTED = /"(?:[^"\\]|\\.)*"|(?<!\w)'[^']*'/g

/** How many more brackets a line opens than it closes, outside its strings and its comment. */
export function openedBrackets(text: string): number {
  const bare = text.replace(QUOTED, '').replace(/(?:^|\s)(?:#|\/\/).*/, '')
  return (bare.match(/[[{]/g)?.length ?? 0) - (bare.match(/[\]}]/g)?.length ?? 0)
}

/** A key and its value, as any format writes them. The groups are the key, the mark between them, and the value. */
const PAIR = /^(?:export +)?("[^"]*"|'[^']*'|[\w$@./<[\]-]+)(:(?= |$)|(?<=["']):| *=(?!=)) *(.*)$/
/** Words that start a remark, though they look like a key. */
const REMARK = /^(?:refs?|see|notes?|todo|fixme|examples?|e\.?g\.?|i\.?e\.?|warning|usage|https?)$/i
const LITERAL = /^(?:"(?:[^"\\]|\\.)*"|'[^']*'|-?\d[\d.]*|true|false|null|\[.*\]|\{.*\}|[[{]),?(?:\s+(?:#|\/\/).*)?$/

/**
 * Whether the text of a comment line, without its mark, could start an entry. `limits:` and `- name: a` could, and
 * `ref: https://…` and `Note: set this first` could not.
 */
export function looksLikeData(given: string): boolean {
  const text = given.trim()
  const [, key, mark, value] = PAIR.exec(text) ?? []
  if (key === undefined) return LITERAL.test(text) || /^-(?: +\S|$)|^<[a-z_][\w:.-]*(?:[\s/>]|$)/i.test(text)
  if (mark!.includes('=')) return true
  const isSentence = /^[^"'[{|>#]\S*(?: +[^\s#]\S*){2}/.test(value!)
  if (REMARK.test(key)) return /^(?:ref|example)$/.test(key) && /^[^\s/]+$/.test(value!)
  return /^(?:[A-Z][a-z]+|default)$/.test(key) ? !isSentence && !/^https?:/.test(value!) : true
}
