/**
 * Guesses how comments become data again. The caller tries each guess in turn, and takes the first whose text reads as the
 * old data with something added. YAML, where the indent decides the place, makes its own guesses.
 */
import type { Span } from '../../support/span.js'
import type { Replacement, SourceText } from '../../tree/written.js'
import { withoutMarks } from '../comment-styles.js'
import { indentOf, lineAt, linesFrom, looksLikeData, openedBrackets, runAround, type TextLine } from './lines.js'

const HEADER = /^\[\[?[^\]=,]+\]\]?\s*(?:[#;].*)?$/
const OPENS_BLOCK = /^\w[\w "-]*\{$/

/** `line` is an offset in the chosen line of `comment`. With `isExample`, the comment shows what the entry above could hold. */
export function waysToBringBack(source: SourceText, comment: Span, line: number, isExample: boolean): Replacement[][] {
  const own = source.commentStyle!.nesting?.bringingBack(source, line, isExample)
  if (own?.length) return own
  const isBlock = source.lineEnd(comment.start) < comment.end
  return isBlock ? fromBlock(source, comment, line) : fromLines(source, line, isExample)
}

function fromLines(source: SourceText, offset: number, isExample: boolean): Replacement[][] {
  const wholeLine = new RegExp(String.raw`^\s*(?:${source.commentStyle!.pattern})?\s*$`)
  const lines = runAround(source, lineAt(source, offset), (text) => wholeLine.test(text))
  const bodies = lines.map(({ text }) => (/\S/.test(text) ? withoutMarks(text.trim()) : undefined))
  const chosen = lines.findLastIndex(({ start }) => start <= offset)
  return choicesOf(bodies, chosen, isExample, source).flatMap((units) => {
    const edits = units.flatMap(({ start, end }) =>
      lines.slice(start, end).map((line, at) => {
        const body = bodies[start + at] ?? ''
        const lead = line.text.slice(0, indentOf(line.text))
        // Where an indent can continue a value, the entry's first line must have none of its own.
        const cut = /^\s*[^\s=<"]+\s*=/.test(bodies[start]!) ? Math.min(indentOf(bodies[start]!), indentOf(body)) : 0
        return { ...line, text: body && lead + body.slice(cut) }
      }),
    )
    return withCommas(source, edits, lines[0]!, lines.at(-1)!)
  })
}

/** What is not brought back of a comment of several lines stays between its own marks. */
function fromBlock(source: SourceText, comment: Span, offset: number): Replacement[][] {
  const written = source.slice(comment.start, comment.end)
  const [opening, closing] = source.commentStyle!.brackets ?? ['/*', '*/']
  const bodies = written.slice(opening.length, -closing.length).split(/\r?\n/)
  const chosen = source.raw(comment.start, offset).split('\n').length - 1
  const [first, last] = [lineAt(source, comment.start), lineAt(source, comment.end)]
  const lead = source.raw(first.start, comment.start)
  const stillComment = (rest: string[]): string[] =>
    rest.some((line) => /\S/.test(line)) ? [`${lead}${opening}${rest.join('\n').trimEnd()} ${closing}`] : []
  return choicesOf(bodies, chosen, false, source).flatMap((units) => {
    const { start, end } = units[0]!
    const data = bodies.slice(start, end).map((line, at) => (start + at === 0 ? lead + line.trim() : line.trimEnd()))
    const piece = (lines: string[], end: string): Replacement[] =>
      lines.map((text) => ({ start: first.start, end: first.start, text: text + end }))
    const [before, after] = [stillComment(bodies.slice(0, start)), stillComment(bodies.slice(end))]
    const edit = { start: first.start, end: comment.end, text: data.join('\n') }
    const ending = after.map((text) => ({ start: comment.end, end: comment.end, text: `\n${text}` }))
    return withCommas(source, [edit], first, last).map((edits) => [...piece(before, '\n'), ...edits, ...ending])
  })
}

/** Each choice is some entries, as ranges of lines. A body is undefined for a blank line. */
function choicesOf(bodies: (string | undefined)[], chosen: number, isExample: boolean, source: SourceText): Span[][] {
  const units = unitsOf(bodies, source.commentStyle!.brackets !== undefined)
  const isNear = ({ start, end }: Span): boolean =>
    !bodies.slice(Math.min(end, chosen), Math.max(start, chosen)).includes(undefined)
  const near = units.filter(isNear)
  const unit = near.find(({ end }) => end > chosen) ?? near.at(-1)
  if (!unit) return []
  const isHeader = ({ start }: Span): boolean => HEADER.test(bodies[start]!.trim())
  const header = units.findLast((other) => other.start <= unit.start && isHeader(other))
  if (!header)
    return isExample
      ? [near.filter((other) => !near.some((one) => one.start <= other.start && isHeader(one))), [unit]]
      : [[unit]]
  // A key under a commented-out header needs that header, or it would land in the section above.
  const least = header === unit ? [unit] : [header, unit]
  const name = /[^[\]]+/.exec(bodies[header.start]!.trim())![0]
  const isOutside = (other: Span): boolean => isHeader(other) && !bodies[other.start]!.includes(`[${name}.`)
  const end = near.find((other) => other.start > unit.start && isOutside(other))?.start ?? Infinity
  return near.includes(header) ? [near.filter(({ start }) => start >= header.start && start < end), least] : [least]
}

/** The entries among some comment lines. An entry goes on until its brackets, tags and quotes are closed. */
function unitsOf(bodies: (string | undefined)[], isMarkup: boolean): Span[] {
  const units: Span[] = []
  for (let start = 0; start < bodies.length; start++) {
    const first = bodies[start]?.trim() ?? ''
    const isStart = isMarkup ? first.startsWith('<') && looksLikeData(first) : startsEntry(first)
    if (!isStart) continue
    let [end, text] = [start + 1, first]
    const goesOn = (): boolean =>
      isMarkup ? hasOpenTag(text) : isUnfinished(text) || isIndentedMore(bodies[end], bodies[start]!)
    while (end < bodies.length && goesOn()) text += `\n${bodies[end++] ?? ''}`
    if (isMarkup && (hasOpenTag(text) || !text.trimEnd().endsWith('>'))) continue
    // In INI and its kin, a bracket that nothing closes is just text.
    if (!isMarkup && isUnfinished(text)) end = start + 1
    units.push({ start, end })
    start = end - 1
  }
  return units
}

function startsEntry(text: string): boolean {
  return HEADER.test(text) || OPENS_BLOCK.test(text) || (looksLikeData(text) && !/^[<-](?!\d)/.test(text))
}

function isUnfinished(text: string): boolean {
  const closed = text.replace(/"""[^]*?"""|'''[^]*?'''/g, '""').replace(/=\s*"(?:[^"\\]|\\[^])*"|=\s*'[^']*'/, '=""')
  if (/"""|'''|\\$|^[^=]*=\s*(?:"[^"]*|'[^']*)$/.test(closed)) return true
  return closed.split('\n').reduce((open, line) => open + openedBrackets(line), 0) > 0
}

/** As Python's INI files continue a value. */
function isIndentedMore(line: string | undefined, first: string): boolean {
  return (
    line !== undefined && /^[^=]+=/.test(first) && indentOf(line) > indentOf(first) + 1 && !/^\s*[\w.-]+ = /.test(line)
  )
}

function hasOpenTag(text: string): boolean {
  const bare = text.replace(/<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|"[^"<]*"/g, '')
  return (
    /<[^>]*$/.test(bare) || (bare.match(/<[^/?][^>]*(?<!\/)>|<\w>/g)?.length ?? 0) > (bare.match(/<\//g)?.length ?? 0)
  )
}

/** The edits as they are, and with the commas that a place between brackets needs. The likelier way is first. */
function withCommas(source: SourceText, edits: Replacement[], first: TextLine, last: TextLine): Replacement[][] {
  const { pattern, lineMarks, brackets } = source.commentStyle!
  if (brackets || /^\s*(?:[^\s=]+|"[^"]*")\s*=/.test(edits[0]!.text) || HEADER.test(edits[0]!.text)) return [edits]
  const dataOnLine = new RegExp(String.raw`^(?:"(?:[^"\\]|\\.)*"|'[^']*'|(?!${pattern}).)*`)
  const dataOf = (text: string): string => dataOnLine.exec(text)![0].trimEnd()
  const nearest = (from: TextLine, direction: 1 | -1): TextLine | undefined => {
    for (const line of linesFrom(source, from, direction))
      if (/\S/.test(dataOf(line.text)) && !/^\s*\*/.test(line.text)) return line
    return undefined
  }
  const ending = (edit: Replacement, comma: string): Replacement => {
    const lastLine = edit.text.lastIndexOf('\n') + 1
    const data = edit.text.slice(0, lastLine) + dataOf(edit.text.slice(lastLine))
    return { ...edit, text: data.replace(/,$/, '') + comma + edit.text.slice(data.length) }
  }
  const [above, below] = [nearest(first, -1), nearest(last, 1)]
  const aboveData = dataOf(above?.text ?? '[')
  const needsComma = !/^\s*[\]}]/.test(below?.text ?? ']') || aboveData.endsWith(',')
  const mended = [
    ...(/[,[{]$/.test(aboveData) ? [] : [ending(above!, ',')]),
    ...edits.with(-1, ending(edits.at(-1)!, needsComma ? ',' : '')),
  ]
  return lineMarks[0] === '//' ? [mended] : [edits, mended]
}
