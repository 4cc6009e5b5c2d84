/** Writes one YAML document's new text, in the new order, so that each alias can see whether its anchor came before it. */
import { alignMarked } from '../../../edit/align.js'
import { arrangeBrackets, HASH_TOKENS } from '../../../edit/text/brackets.js'
import { isSameKind, isUnchanged } from '../../../edit/difference.js'
import { arrangeLines, columnOf, lineEnd, lineStart, movedToIndent } from '../../../edit/text/lines.js'
import { Moves } from '../../../syntax/moves.js'
import { joinText, lineEndOf, type Span } from '../../../edit/text/pieces.js'
import { spaces } from '../../../printing/cells.js'
import { ADDED, isInPlace, singly, type Part } from '../../../tree/changes/parts.js'
import { marksOf, unmarked, type MarkedKey, type MarkedValue } from '../../../tree/marks.js'
import { Dict, type Container, type List } from '../../../tree/value.js'
import { SMALLEST_SPLICE, type SpliceOptions } from '../../saving/splicer.js'
import type { YamlTree } from '../index/tree.js'
import { valueMarks } from '../marks.js'
import { ownKeySpelling } from '../write-scalars.js'
import { isFilled, yamlLayout, type YamlLayout } from '../write.js'
import { Anchors } from './anchors.js'
import type { Change } from './changes.js'
import { Children } from './children.js'
import { bodyOf, entryExtents } from './extents.js'
import { FreshYaml, type Body, type Parent } from './fresh.js'
import { layoutOf, neighbours } from './house-style.js'
import { InlineYaml } from './inline.js'
import { Origins } from './origins.js'
import { Slot, type Entry } from './slots.js'
import { openingFor, withoutPlaceTag } from './tags.js'

interface Written {
  readonly text: string
  /** What the text reads back as: the wanted value, with the edits that aliases carry. */
  readonly value: MarkedValue
}

/** What replaces a span of the document's text. */
export interface Rewrite extends Written, Span {}

/** An entry of the new container. For an old one, `marked` is missing if its value is as it was. */
interface NewEntry extends Pick<Part, 'from' | 'count' | 'marked'> {
  /** Set if it is added or renamed. */
  readonly newKey?: MarkedKey
}

export class YamlEditor {
  readonly anchors: Anchors
  /** What was put after the document's last line, if that had no end. */
  readonly lentLineEnd: string
  private readonly text: string
  private readonly eol: string
  private readonly root: Slot
  private readonly origins: Origins
  private readonly moves: Moves
  /** The extents of the blocks that entries were moved out of. */
  private readonly leftBlocks = new Map<Slot, Span[]>()
  private readonly inline: InlineYaml
  private readonly fresh: FreshYaml
  private readonly slice = (start: number, end: number): string => this.text.slice(start, end)

  constructor(
    tree: YamlTree,
    private readonly after: MarkedValue,
    private readonly options: SpliceOptions = { rewriteDepth: SMALLEST_SPLICE },
  ) {
    this.eol = lineEndOf(tree.table.text)
    this.lentLineEnd = tree.table.text.endsWith('\n') ? '' : this.eol
    this.text = tree.table.text + this.lentLineEnd
    this.anchors = new Anchors(tree)
    this.root = new Slot(tree, 0)
    this.origins = new Origins(this.root)
    this.inline = new InlineYaml(this.text, tree)
    this.moves = new Moves(this.root.value, unmarked(after), options.copies)
    const literalBlockStrings = options.rewriteDepth === SMALLEST_SPLICE && options.literalBlockStrings !== false
    const findLayout = (): YamlLayout => layoutOf(tree, yamlLayout({ indent: options.yamlIndent, literalBlockStrings }))
    this.fresh = new FreshYaml(this.text, this.eol, findLayout, this.inline, {
      container: (value, column) => this.copy(value, column),
      entry: (key, value, column) => this.moved(key, value, column)?.text,
    })
  }

  get keptTags(): readonly string[] {
    return this.inline.keptTags
  }

  get octalLookalikes(): readonly string[] {
    return this.inline.octalLookalikes
  }

  document(): Rewrite {
    const { root, text } = this
    return {
      ...this.block(root, this.after, { kind: 'root', column: -1 }, text.length, 0),
      start: root.from,
      end: text.length,
    }
  }

  change({ entry, column, depth, after, start, end }: Change): Rewrite {
    const limit = end === this.text.length - this.lentLineEnd.length ? this.text.length : end
    return {
      ...this.block(entry.slot, after, { kind: entry.key ? 'key' : 'dash', column }, limit, depth),
      start,
      end: limit,
    }
  }

  /** A collection as a document of its own, without its tag. Aliases to anchors outside it are written out. */
  part(slot: Slot, value: Container): string {
    const { text } = this
    const body = bodyOf(slot)
    if (slot.form === 'flow')
      return movedToIndent(this.flowChildren(slot, value, 0).text, body.indent.length, '') + this.eol
    const { start } = body
    const end = body.end === body.source.length ? text.length : body.end
    const extents = entryExtents(text, slot, end)
    const heading = spaces(columnOf(text, start)) + this.slice(start, extents[0]!.start)
    const lines = heading + this.blockChildren(slot, value, extents, 0).text + this.slice(extents.at(-1)!.end, end)
    return movedToIndent(lines, columnOf(text, slot.start), '').replace(/^(\r?\n)+/, '')
  }

  /** What the slot reads back as, if its text can stay without a look inside. */
  private kept(slot: Slot, after: MarkedValue): MarkedValue | undefined {
    if (slot.form === 'alias') return this.anchors.keep(slot, after)
    const before = slot.marked
    if (!isFilled(before)) return isUnchanged(before, after) ? before : undefined
    return before === after && !this.anchors.concern(slot) ? after : undefined
  }

  private canSplice(slot: Slot, after: MarkedValue, depth: number): after is Container {
    const isCollection = slot.form === 'block' || slot.form === 'flow'
    return isCollection && isSameKind(slot.value, after) && (depth < this.options.rewriteDepth || slot.value === after)
  }

  /** A node that is not inside brackets, from its `from` to `limit`, which is a line's start. */
  private block(slot: Slot, after: MarkedValue, parent: Parent, limit: number, depth: number): Written {
    return this.anchors.around(slot, () => {
      const kept = this.kept(slot, after)
      if (kept !== undefined) return { text: this.slice(slot.from, limit), value: kept }
      if (slot.form === 'flow' && this.hasContent(slot) && this.canSplice(slot, after, depth)) {
        const { text, value } = this.flowChildren(slot, after, depth)
        return { text: this.opening(slot, after, slot.start) + text + this.slice(slot.end, limit), value }
      }
      if (slot.form !== 'block') {
        const rest = this.slice(Math.min(limit, lineEnd(this.text, slot.end)), limit)
        return { text: this.fresh.replace(slot, after, parent, slot.start) + rest, value: after }
      }
      const extents = entryExtents(this.text, slot, limit)
      const [start, rest] = [extents[0]!.start, this.slice(extents.at(-1)!.end, limit)]
      if (isFilled(after) && this.canSplice(slot, after, depth)) {
        const { text, value } = this.blockChildren(slot, after, extents, depth)
        return { text: this.opening(slot, after, start) + text + rest, value }
      }
      const looseComments = joinText(
        this.text,
        arrangeLines({ extents, slice: this.slice }, [], () => ''),
      )
      return { text: this.fresh.replace(slot, after, parent, start) + looseComments + rest, value: after }
    })
  }

  /** What stands before the children of a collection that is spliced. */
  private opening(slot: Slot, after: Container, end: number): string {
    if (valueMarks(after)?.tag === undefined) this.inline.noteKeptTag(slot)
    return openingFor(this.text, slot, after, end, this.eol)
  }

  /** A container that came from elsewhere in the document keeps its text, with the comments inside it. */
  private copy(value: Container, column: number): Body | undefined {
    const slot = this.options.rewriteDepth === SMALLEST_SPLICE ? this.origins.slotOf(value) : undefined
    if (!slot) return undefined
    if (slot.form === 'flow') {
      const { text } = this.flowChildren(slot, value, 0)
      return /^[[{].*$/.test(text) ? { first: text, rest: '' } : undefined
    }
    const extents = entryExtents(this.text, slot)
    const lines = spaces(columnOf(this.text, extents[0]!.start)) + this.blockChildren(slot, value, extents, 0).text
    return { first: '', rest: movedToIndent(lines, columnOf(this.text, slot.start), spaces(column)) }
  }

  private hasContent(flow: Slot): boolean {
    return flow.entries.length > 0 || this.slice(flow.start, flow.end).includes('#')
  }

  /** In a container that the expression built anew, a place's tag does not pass to the value that stands there now. */
  private newEntries(slot: Slot, after: Container): NewEntry[] {
    const isBuiltAnew = after.origin !== slot.value
    const parts =
      after instanceof Dict ? this.anchors.alignMapping(slot, after) : singly(alignMarked(slot.value as List, after))
    return parts.map(({ from, key, marked }) => ({
      from,
      count: 1,
      newKey: key === undefined ? undefined : (after as Dict).markedKey(key),
      marked:
        isBuiltAnew && from !== ADDED && marked !== undefined
          ? withoutPlaceTag(slot.entries[from]!.slot, marked)
          : marked,
    }))
  }

  private blockChildren(slot: Slot, after: Container, extents: readonly Span[], depth: number): Written {
    const column = columnOf(this.text, slot.start)
    const isCompact = extents[0]!.start > lineStart(this.text, extents[0]!.start)
    const children = new Children()
    const entries = this.newEntries(slot, after)
    const pieces = arrangeLines({ extents, slice: this.slice }, entries, (_, at) => {
      const { from, newKey, marked } = entries[at]!
      const written =
        from === ADDED
          ? (this.moved(newKey, marked!, column) ?? {
              text: this.fresh.entry(newKey, marked!, column, neighbours(slot.entries, at)),
              value: marked!,
            })
          : this.blockEntry(slot, entries[at]!, extents[from]!, depth)
      children.add(newKey === undefined ? slot.entries[from]?.name : unmarked(newKey), written.value)
      return written.text
    })
    const text = joinText(this.text, pieces)
    return {
      text: isCompact ? text.trimStart() : text,
      value: this.anchors.concern(slot) ? children.build(after) : after,
    }
  }

  /** The whole lines of an old entry of a block. */
  private blockEntry(block: Slot, { from, newKey, marked }: NewEntry, { start, end }: Span, depth: number): Written {
    const entry = block.entries[from]!
    const column = columnOf(this.text, block.start)
    const head = spaces(columnOf(this.text, start)) + this.slice(start, entry.start) + this.head(entry, newKey, false)
    const after = marked === undefined ? entry.slot.marked : marked
    if (!entry.hasValue) {
      const line = this.inline.value(after, undefined, false)
      const rest = after === null || line === '' ? '' : `${spaces(column)}: ${line}${this.eol}`
      return { text: head + this.slice(entry.slot.from, end) + rest, value: after }
    }
    const { text, value } = this.block(entry.slot, after, { kind: entry.key ? 'key' : 'dash', column }, end, depth + 1)
    return { text: head + text, value }
  }

  /** An entry that was deleted from another block, with its comments, at its new column. */
  private moved(key: MarkedKey | undefined, value: MarkedValue, column: number): Written | undefined {
    const keyName = key === undefined ? undefined : unmarked(key)
    const path = this.options.rewriteDepth === SMALLEST_SPLICE ? this.moves.take(keyName, unmarked(value)) : undefined
    const place = path && this.origins.placeOf(path)
    if (place?.block.form !== 'block') return undefined
    const { block, from } = place
    const { name, slot } = block.entries[from]!
    // A literal that only equals the deleted value does not get its tag or its zero.
    const isStranger = marksOf(slot.marked)?.significance !== undefined && !valueMarks(value)
    if (isStranger || (name === undefined) !== (key === undefined)) return undefined
    if (!this.leftBlocks.has(block)) this.leftBlocks.set(block, entryExtents(this.text, block))
    const extent = this.leftBlocks.get(block)![from]!
    const entry = { from, count: 1, newKey: keyName === name ? undefined : key, marked: value }
    const written = this.blockEntry(block, entry, extent, 0)
    return { ...written, text: movedToIndent(written.text, columnOf(this.text, block.start), spaces(column)) }
  }

  /** An entry up to its value: the dash, or the key and its colon. */
  private head({ start, key, slot }: Entry, newKey: MarkedKey | undefined, inFlow: boolean): string {
    if (!key) return this.slice(start, slot.from)
    const { text } = this.anchors.around(key, (): Written => {
      const isStale = key.form === 'alias' && unmarked(this.anchors.meaning(key)) !== key.value
      if (newKey === undefined && !isStale) return { text: this.slice(key.from, key.end), value: key.marked }
      const value = newKey === undefined ? key.value : unmarked(newKey)
      return {
        text: this.inline.replace(key, value, inFlow, (newKey && ownKeySpelling(newKey, inFlow)) || undefined),
        value,
      }
    })
    return this.slice(start, key.from) + text + this.slice(key.end, slot.from)
  }

  /** A node inside brackets, from its `from` to its end. */
  private flow(slot: Slot, after: MarkedValue, depth: number): Written {
    return this.anchors.around(slot, () => {
      const kept = this.kept(slot, after)
      if (kept !== undefined) return { text: this.slice(slot.from, slot.end), value: kept }
      if (!this.canSplice(slot, after, depth)) return { text: this.inline.replace(slot, after, true), value: after }
      const { text, value } = this.flowChildren(slot, after, depth)
      return { text: this.opening(slot, after, slot.start) + text, value }
    })
  }

  private flowChildren(slot: Slot, after: Container, depth: number): Written {
    const { entries: oldEntries, start, end } = slot
    const entries = this.newEntries(slot, after)
    const children = new Children()
    const entryText = (at: number): string => {
      const { from, newKey, marked } = entries[at]!
      const old = oldEntries[from]
      const name = newKey === undefined ? old?.name : unmarked(newKey)
      if (!old) {
        children.add(name, marked!)
        return this.inline.entry(newKey, marked!, oldEntries, at)
      }
      const head = this.head(old, newKey, true)
      const { text, value } = this.flow(old.slot, marked === undefined ? old.slot.marked : marked, depth + 1)
      children.add(name, value)
      const needsSpace = newKey !== undefined && /^\S/.test(text)
      return head + (!old.hasValue && text !== '' ? ': ' : needsSpace ? ' ' : '') + text
    }
    let text: string
    if (oldEntries[0]?.start === start) {
      // A lone pair in a list, as in `[a: 1]`, has no braces until it needs them.
      const inner = entries.map((_, at) => entryText(at)).join(', ')
      text = isInPlace(entries, 1) && !valueMarks(after)?.tag ? inner : `{${inner}}`
    } else {
      const { slice, eol } = this
      const child = (at: number): Span => oldEntries[at]!
      const container = { start, end, count: oldEntries.length, child, slice, tokens: HASH_TOKENS, eol, space: ' ' }
      text = joinText(
        this.text,
        arrangeBrackets(container, entries, (_part, _indent, at) => entryText(at)),
      )
    }
    return { text, value: this.anchors.concern(slot) ? children.build(after) : after }
  }
}
