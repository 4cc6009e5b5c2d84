/** Splicing TOML: the planned statements, laid out among the old comments and blank lines. */
import { byteOffsets } from '../../../edit/text/byte-offsets.js'
import {
  arrangeLines,
  lineEnd,
  lineStart,
  movedToIndent,
  withCommentsBelow,
  withLastLineEnded,
} from '../../../edit/text/lines.js'
import { joinText, lineEndOf, type Patch, type Piece, type Span } from '../../../edit/text/pieces.js'
import { ownLines } from '../../../syntax/ownership.js'
import { EMPTY_DICT } from '../../../tree/built.js'
import { ADDED, type Part } from '../../../tree/changes/parts.js'
import type { Dict } from '../../../tree/value.js'
import { bytesLike, type LoadedFile } from '../../loader.js'
import { SMALLEST_SPLICE } from '../../saving/splicer.js'
import type { TomlDocument } from '../load.js'
import { outlineOf } from '../outline.js'
import type { Statement, SectionNode, PairNode } from '../nodes.js'
import { TomlSyntax } from '../syntax.js'
import type { TomlTable } from '../tree.js'
import { tomlDocument, tomlRoot } from '../write.js'
import { changedPairs, type Change } from './changes.js'
import type { Line, Plan, Section } from './plan.js'
import { Planner } from './planner.js'
import type { Splicer } from '../../format.js'

export const spliceToml: Splicer = (file, [result], { rewriteDepth, copies }) => {
  if (result === undefined) return { text: Buffer.alloc(0), expected: [] }
  if (rewriteDepth === 0) return { text: bytesLike(file.text, tomlDocument(result)) }
  const { value, syntax } = file.documents[0] as TomlDocument
  const eol = lineEndOf(syntax.text)
  const changes = rewriteDepth === SMALLEST_SPLICE ? changedPairs(value as TomlTable, result) : undefined
  if (changes) return { text: valuePatches(file, changes, new Planner(syntax.text, eol, rewriteDepth, NO_STATEMENTS)) }
  const root = { outline: outlineOf(syntax.statements), before: value as Dict, after: tomlRoot(result), copies }
  let isRewritten = false
  const edited = withLastLineEnded(syntax.text, eol, (text) => {
    const planner = new Planner(text, eol, rewriteDepth, root)
    const plan = planner.plan()
    isRewritten = planner.isRewritten
    return joinText(text, new Layout(text, eol, syntax.statements).file(plan))
  })
  return { text: bytesLike(file.text, edited), isRewritten }
}

const NO_STATEMENTS = { outline: outlineOf([]), before: EMPTY_DICT, after: EMPTY_DICT }

function valuePatches({ text: bytes, documents }: LoadedFile, changes: readonly Change[], planner: Planner): Patch[] {
  const byteAt = byteOffsets((documents[0]!.value as TomlTable).text, 0, bytes.length)
  return changes.map(({ pair: { value }, before, after, path }) => ({
    start: byteAt(value.range[0]),
    end: byteAt(value.range[1]),
    bytes: bytesLike(bytes, planner.value(value, before, after, path)),
  }))
}

/** The end of a pair, or of a section's key. */
function ownEnd(statement: Statement): number {
  return (statement.type === 'section' ? statement.key : statement).range[1]
}

function partsOf<Old>(old: readonly Old[], planned: readonly { readonly old?: Old }[]): Part[] {
  const positions = new Map<Old | undefined, number>(old.map((statement, at) => [statement, at]))
  return planned.map((statement) => ({ from: positions.get(statement.old) ?? ADDED, count: 1 }))
}

class Layout {
  private readonly slice = (start: number, end: number): string => this.text.slice(start, end)
  /** The lines of each statement, with its own comments. */
  private readonly extents = new Map<Statement, Span>()

  constructor(
    private readonly text: string,
    private readonly eol: string,
    private readonly statements: readonly Statement[],
  ) {
    const syntax = new TomlSyntax(text)
    let floor = 0
    for (const statement of statements.flatMap((top): Statement[] =>
      top.type === 'section' ? [top, ...top.body] : [top],
    )) {
      this.extents.set(statement, ownLines(syntax.statement(statement, floor)))
      floor = lineEnd(text, ownEnd(statement))
    }
  }

  file({ lines, sections }: Plan): Piece {
    const { text, eol, slice, statements } = this
    const pairs = statements.filter((statement) => statement.type === 'pair')
    const tables = statements.filter((statement) => statement.type === 'section')
    const extents = this.sectionExtents(tables, new Set(sections.map(({ old }) => old)))
    const [start, end] = [extents[0]?.start ?? text.length, extents.at(-1)?.end ?? text.length]
    const top = joinText(
      text,
      pairs.length > 0 ? this.lines(pairs, lines, 0, start) : [{ start: 0, end: start }, this.lines([], lines, 0, 0)],
    )
    const isPacked = extents.length > 1 && extents.every(({ start }, at) => at === 0 || start === extents[at - 1]!.end)
    const below = arrangeLines(
      { extents, slice, spacing: isPacked ? '' : eol },
      partsOf(tables, sections),
      ({ from }, at) => this.section(sections[at]!, extents[from]),
    )
    if (sections.length === 0)
      return [tables.length > 0 ? top.replace(/(\r?\n)\s*$/, '$1') : top, below, { start: end, end: text.length }]
    const isSetApart =
      top === '' || /\n\r?\n$/.test(top) || (tables.length > 0 && (pairs.length > 0 || lines.length === 0))
    return [
      lines.length === 0 && pairs.length > 0 && top.trim() === '' ? '' : top,
      isSetApart ? '' : eol,
      below,
      { start: end, end: text.length },
    ]
  }

  /** Comments right below a section that stays are its own, unless they are right above the next one. */
  private sectionExtents(tables: readonly SectionNode[], staying: ReadonlySet<unknown>): Span[] {
    const { text } = this
    const ends = tables.map((table) => this.extents.get(table.body.at(-1) ?? table)!.end)
    const starts = tables.map((table) => this.extents.get(table)!.start)
    return tables.map((table, at) => ({
      start: starts[at]!,
      end: staying.has(table) ? withCommentsBelow(text, ends[at]!, starts[at + 1] ?? text.length, -1) : ends[at]!,
    }))
  }

  private section({ old, header, lines }: Section, extent: Span | undefined): Piece {
    if (!old || !extent) return [header, this.eol, this.lines([], lines, 0, 0)]
    const headerEnd = lineEnd(this.text, old.key.range[1])
    const before = [{ start: extent.start, end: old.range[0] }, header, { start: old.key.range[1], end: headerEnd }]
    return [before, this.lines(old.body, lines, headerEnd, extent.end)]
  }

  /** The text from `start` to `end`, which holds `pairs`. */
  private lines(pairs: readonly PairNode[], lines: readonly Line[], start: number, end: number): Piece {
    const { text, slice, eol } = this
    const extents = pairs.map((pair) => this.extents.get(pair)!)
    const last = pairs.at(-1)?.range[0] ?? 0
    const indent = slice(lineStart(text, last), last)
    const arranged = arrangeLines({ extents, slice }, partsOf(pairs, lines), ({ from }, at) => {
      const { old, replaced, text: line } = lines[at]!
      if (!old) return replaced ? this.withCommentsOf(replaced, line, indent) : indent + line + eol
      if (from === ADDED) return this.withCommentsOf(old, line, indent)
      return [
        { start: extents[from]!.start, end: old.range[0] },
        line,
        { start: old.range[1], end: extents[from]!.end },
      ]
    })
    return [{ start, end: extents[0]?.start ?? start }, arranged, { start: extents.at(-1)?.end ?? start, end }]
  }

  /** A line with the comments of a statement that stood elsewhere. */
  private withCommentsOf(old: Statement, line: string, indent: string): Piece {
    const { text, slice } = this
    const start = lineStart(text, old.range[0])
    const rest = slice(ownEnd(old), lineEnd(text, ownEnd(old))).replace(/^[ \t]*\]+/, '')
    return [movedToIndent(slice(this.extents.get(old)!.start, start), old.range[0] - start, indent), indent, line, rest]
  }
}
