/** The text of a YAML collection, apart from its key or dash. */
import type { Span } from '../../support/span.js'
import { ownedBy } from '../../syntax/ownership.js'
import type { Body, Entry, SourceText } from '../../tree/written.js'

/** Where a collection is written. */
export interface Collection extends Span {
  readonly source: SourceText
  readonly isBlock: boolean
  readonly isRoot: boolean
  /** Just past the `:`, `-` or `---` that introduces it. */
  readonly from: number
  /** Where its anchor and tag end; without them, `from`. */
  readonly propertiesEnd: number
  /** The entry that is written next after it, at any depth. */
  nextEntry(): Entry | undefined
}

const indentAt = (source: SourceText, offset: number): number =>
  /^ */.exec(source.raw(source.lineStart(offset), offset))![0].length

/** The start of the first line after a block's key, dash, anchor and tag. */
export function firstOwnLine(source: SourceText, propertiesEnd: number): number {
  return propertiesEnd === source.lineStart(propertiesEnd) ? propertiesEnd : source.lineEnd(propertiesEnd)
}

export function bodyOf(collection: Collection): Body {
  const { source, isBlock, isRoot, from, propertiesEnd } = collection
  const outer = indentAt(source, from)
  const column = isBlock ? collection.start - source.lineStart(collection.start) : outer
  const isIndented = column > outer || isRoot
  const { start, end } = isBlock ? blockLines(collection, isIndented ? column : column + 1) : collection
  const placeFor: Body['placeFor'] = (typed) => {
    const opening = /^[^\s#].?/m.exec(typed)?.[0] ?? ''
    // Only a list may stand at the column of its key, and only brackets on the key's line.
    const fits = isBlock ? isIndented || /^-( |$)/.test(opening) : /^[[{]/.test(opening)
    const indent = ' '.repeat(from === source.lineStart(from) ? 0 : outer + 2)
    return fits ? undefined : isBlock ? { start, indent } : { start: propertiesEnd, indent, isBelow: true }
  }
  return { source, start, end, indent: ' '.repeat(column), placeFor }
}

/** A block's lines, with the comments below it that are indented at least so far. After a dash it starts at its first entry. */
function blockLines({ source, start, end: dataEnd, propertiesEnd, nextEntry }: Collection, indent: number): Span {
  let end = source.lineEnd(dataEnd)
  let ceiling: number | undefined
  for (let line = end; line < source.length; line = source.lineEnd(line)) {
    const text = source.raw(line, source.lineEnd(line))
    if (text.trim() === '') continue
    if ((/^[ \t]*(?=#)/.exec(text)?.[0].length ?? -1) < indent) break
    const next = ceiling === undefined ? nextEntry() : undefined
    ceiling ??= next ? source.lineStart(ownedBy(next).start) : source.length
    if (line >= ceiling) break
    end = source.lineEnd(line)
  }
  return { start: Math.min(firstOwnLine(source, propertiesEnd), start), end }
}
