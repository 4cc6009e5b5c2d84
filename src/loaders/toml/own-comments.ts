/** Gives a printed part the comments that it had in its file. */
import { lineEnd } from '../../edit/text/lines.js'
import { alignMarked } from '../../edit/align.js'
import { arrangeBrackets, HASH_TOKENS } from '../../edit/text/brackets.js'
import { joinText, lineEndOf, type Span } from '../../edit/text/pieces.js'
import { wholeEntry, writtenComments } from '../../syntax/entries.js'
import { singly } from '../../tree/changes/parts.js'
import type { Path } from '../../tree/path.js'
import type { Dict, List } from '../../tree/value.js'
import { hasInnerComments, TomlList, TomlTable } from './tree.js'
import { tomlInline, type OwnComments, type Surroundings } from './write.js'

const BLANK_AND_COMMENT_LINES = /(?:[ \t]*(?:#.*)?\r?\n)*(?:[ \t]*#.*)?/y

export const OWN_COMMENTS: OwnComments = {
  ofPair(table: Dict, key: string): Surroundings | undefined {
    const { origin } = table
    const offset = origin instanceof TomlTable ? origin.members.get(key) : undefined
    if (typeof offset !== 'number') return undefined
    const { text, sectionEnd, definedBy } = origin as TomlTable
    const { range, value } = (origin as TomlTable).pairAt(offset)
    const written = text.slice(...value.range)
    const hasInner = hasInnerComments(text, value) && table.get(key) === origin.get(key)
    const mayShareLine = sectionEnd === undefined && definedBy !== 'dots'
    const beside = (mayShareLine ? /^[ \t,]*?( *#.*)/ : /^([ \t]*#.*)/).exec(
      text.slice(range[1], lineEnd(text, range[1])),
    )
    return {
      above: commentLines(text.slice(offset, range[0])),
      beside: beside?.[1] ?? '',
      valueText: hasInner ? written.replaceAll('\r\n', '\n') : undefined,
    }
  },

  arrayText(list: List, path: Path): string | undefined {
    const { origin } = list
    if (!(origin instanceof TomlList)) return undefined
    const {
      node,
      home: { text },
    } = origin
    if (!node || !hasInnerComments(text, node)) return undefined
    const spanOf = ([start, end]: readonly [number, number]): Span => ({ start, end })
    const child = (at: number): Span => spanOf(node.elements.at(at)!.range)
    const slice = (start: number, end: number): string => text.slice(start, end)
    const layout = { count: node.elements.length, child, slice, tokens: HASH_TOKENS, eol: lineEndOf(text), space: ' ' }
    const pieces = arrangeBrackets(
      { ...spanOf(node.range), ...layout },
      singly(alignMarked(list.origin, list)),
      ({ from, marked }, _indent, at) => (marked === undefined ? child(from) : tomlInline(marked, [...path, at])),
    )
    return joinText(text, pieces).replaceAll('\r\n', '\n')
  },

  ofHeader({ origin }: Dict): Surroundings | undefined {
    const entry = origin instanceof TomlTable && origin.headerStart !== undefined ? wholeEntry(origin) : undefined
    if (!entry) return undefined
    // A part has no heading, so the one above a file's first header is printed with that header.
    const { above, beside } = writtenComments({ ...entry, follows: entry.floor === 0 ? 'opening' : entry.follows })
    return above.length + beside.length === 0
      ? undefined
      : { above, beside: beside.map((comment) => ` ${comment}`).join('') }
  },

  /** Comments right above the next header are that one's. */
  atEnd({ origin }: Dict): readonly string[] {
    if (!(origin instanceof TomlTable) || origin.sectionEnd === undefined) return []
    BLANK_AND_COMMENT_LINES.lastIndex = origin.sectionEnd
    const gap = BLANK_AND_COMMENT_LINES.exec(origin.text)![0]
    const isLast = BLANK_AND_COMMENT_LINES.lastIndex === origin.text.length
    const lines = gap.split('\n').slice(0, isLast ? undefined : -1)
    const ownCount = isLast
      ? lines.length
      : Math.max(
          0,
          lines.findLastIndex((line) => line.trim() === ''),
        )
    return commentLines(`${lines.slice(0, ownCount).join('\n').trimEnd()}\n`)
  },
}

/** The whole lines of a gap, with the blank ones among them; none if there is no comment. */
function commentLines(gap: string): string[] {
  return gap.includes('#')
    ? gap
        .split('\n')
        .slice(0, -1)
        .map((line) => line.trim())
    : []
}
