/** A collection's own text, apart from its place. */
import { columnOf, lineEnd, lineStart, movedToIndent, withCommentsBelow } from '../../../edit/text/lines.js'
import { lineEndOf, type Span } from '../../../edit/text/pieces.js'
import { spaces } from '../../../printing/cells.js'
import type { Path } from '../../../tree/path.js'
import { Dict, isContainer } from '../../../tree/value.js'
import type { OwnText } from '../../format.js'
import { bytesLike, type LoadedFile } from '../../loader.js'
import type { YamlDocument } from '../load.js'
import { firstOwnLine, ownsDeeperComments } from './extents.js'
import { Slot } from './slots.js'

const BLANK_LINES = /(?:[ \t]*\r?\n)*/y

/** The indent of the line on which a node is introduced. */
export function introducingIndent(text: string, { from }: Slot): number {
  return /^ */.exec(text.slice(lineStart(text, from), from))![0].length
}

/** The lines of a block, with the comments that are indented into it. One that follows a dash starts at its first entry. */
export function blockLines(text: string, block: Slot): Span {
  const column = columnOf(text, block.start)
  const isIndented = column > introducingIndent(text, block) || block.node === 0
  const outside = isIndented ? column - 1 : column
  let end = lineEnd(text, block.end)
  for (;;) {
    BLANK_LINES.lastIndex = end
    BLANK_LINES.test(text)
    const below = withCommentsBelow(text, BLANK_LINES.lastIndex, text.length, outside)
    if (below === BLANK_LINES.lastIndex || ownsDeeperComments(text, block.tree, below))
      return { start: Math.min(firstOwnLine(text, block), block.start), end }
    end = below
  }
}

export function yamlOwnText(file: LoadedFile, documentPosition: number, path: Path): OwnText | undefined {
  const documents = file.documents as readonly YamlDocument[]
  const slot = slotAt(documents[documentPosition]!, path)
  if (slot?.form !== 'block' && slot?.form !== 'flow') return undefined
  const { text } = slot.tree.table
  const isBlock = slot.form === 'block'
  const { start, end } = isBlock ? blockLines(text, slot) : slot
  const outer = introducingIndent(text, slot)
  const column = isBlock ? columnOf(text, slot.start) : outer
  const own = movedToIndent(spaces(isBlock ? columnOf(text, start) : column) + text.slice(start, end), column, '')

  const placed = (typed: string): string => {
    const lines = typed.replace(/\n?$/, '\n')
    const opening = /^[^\s#].?/m.exec(typed)?.[0] ?? ''
    if (!isBlock && /^[[{]/.test(opening)) return movedToIndent(lines, 0, spaces(column)).trim()
    // Only a list may stand at the column of its key.
    const keepsColumn = isBlock && (column > outer || slot.node === 0 || /^-( |$)/.test(opening))
    const indented = movedToIndent(lines, 0, spaces(keepsColumn ? column : columnOf(text, slot.from) && outer + 2))
    if (!isBlock) return `\n${indented}`.trimEnd()
    return start > lineStart(text, start) ? indented.trimStart() : indented
  }
  const offset = documents.slice(0, documentPosition).reduce((sum, { bytes }) => sum + bytes.length, 0)
  const byteAt = (at: number): number => offset + Buffer.byteLength(text.slice(0, at))
  return {
    text: own.replaceAll('\r\n', '\n').replace(/\n?$/, '\n'),
    replacedBy(typed) {
      const fresh = placed(typed.replaceAll('\r\n', '\n'))
      const from = fresh.startsWith('\n') && !isBlock ? slot.propertiesEnd : start
      const bytes = bytesLike(file.text, fresh.replaceAll('\n', lineEndOf(text)))
      return Buffer.concat([file.text.subarray(0, byteAt(from)), bytes, file.text.subarray(byteAt(end))])
    },
  }
}

/** Undefined if the path goes through an alias or a merge key. */
function slotAt({ tree }: YamlDocument, path: Path): Slot | undefined {
  let slot: Slot | undefined = new Slot(tree, 0)
  for (const step of path) {
    const value: unknown = slot?.value
    if (!slot || slot.form === 'alias' || !isContainer(value as Dict)) return undefined
    slot = slot.entryFor(value instanceof Dict ? value.positionOf(step as string) : (step as number))?.slot
  }
  return slot
}
