/** Writes one YAML document's new text, in the new order, so that each alias can see whether its anchor came before it. */
import { align, isInPlace, singly, type Part } from '../../../edit/align.js'
import { arrangeBrackets, HASH_TOKENS } from '../../../edit/brackets.js'
import { isSameKind, isUnchanged } from '../../../edit/difference.js'
import { arrangeLines, columnOf, lineEnd, lineStart, movedToIndent } from '../../../edit/lines.js'
import { ADDED } from '../../../edit/match-items.js'
import { Moves } from '../../../edit/moves.js'
import { joinText, type Span } from '../../../edit/pieces.js'
import { spaces } from '../../../render/cells.js'
import { identical } from '../../../tree/order.js'
import { Dict, type Container, type List, type Value } from '../../../tree/value.js'
import { SMALLEST_SPLICE, type SpliceOptions } from '../../splicer.js'
import type { YamlSyntax } from '../load.js'
import { isFilled, yamlLayout } from '../write.js'
import { Anchors } from './anchors.js'
import { Children } from './children.js'
import { entryExtents } from './extents.js'
import { FreshYaml, type Body, type Parent } from './fresh.js'
import { layoutOf, neighbours } from './habits.js'
import { InlineYaml } from './inline.js'
import { Origins } from './origins.js'
import { rootSlot, type Entry, type Slot } from './slots.js'

interface Written {
  readonly text: string
  /** What the text reads back as: the wanted value, with the edits that aliases carry. */
  readonly value: Value
}

export class YamlEditor {
  readonly anchors: Anchors
  private readonly root: Slot
  private readonly origins: Origins
  private readonly moves: Moves
  /** The extents of the blocks that entries were moved out of. */
  private readonly leftBlocks = new Map<Slot, Span[]>()
  private readonly inline: InlineYaml
  private readonly fresh: FreshYaml
  private readonly slice = (start: number, end: number): string => this.text.slice(start, end)

  /** `text` is the syntax's own, with its last line ended. */
  constructor(
    private readonly syntax: YamlSyntax,
    private readonly text: string,
    private readonly eol: string,
    private readonly after: Value,
    private readonly options: SpliceOptions & { readonly opensFile: boolean },
  ) {
    this.anchors = new Anchors(syntax)
    this.root = rootSlot(syntax, text)
    const literalBlockStrings = options.rewriteDepth === SMALLEST_SPLICE && options.literalBlockStrings !== false
    const layout = layoutOf(text, this.root, yamlLayout({ indent: options.yamlIndent, literalBlockStrings }))
    this.origins = new Origins(this.root)
    this.inline = new InlineYaml(text, this.root)
    this.moves = new Moves(this.root.value, after)
    this.fresh = new FreshYaml(text, eol, layout, this.inline, {
      container: (value, column) => this.copy(value, column),
      entry: (key, value, column) => this.moved(key, value, column)?.text,
    })
  }

  /** The document, up to `end`. */
  write(end: number): Written {
    const { text, value } = this.block(this.root, this.after, { kind: 'root', column: -1 }, end, 0)
    return { text: this.slice(this.syntax.start, this.root.from) + text, value }
  }

  /** What the slot reads back as, if its text can stay without a look inside. */
  private kept(slot: Slot, after: Value): Value | undefined {
    if (slot.form === 'alias') return this.anchors.keep(slot, after)
    if (slot.entries.length === 0) return isUnchanged(slot.value, after) ? after : undefined
    return !this.anchors.areInUse && identical(slot.value, after) ? after : undefined
  }

  private canSplice(slot: Slot, after: Value, depth: number): boolean {
    const isCollection = slot.form === 'block' || slot.form === 'flow'
    return (
      isCollection &&
      isSameKind(slot.value, after) &&
      (depth < this.options.rewriteDepth || identical(slot.value, after))
    )
  }

  /** A node that is not inside brackets, from its `from` to `limit`, which is a line's start. */
  private block(slot: Slot, after: Value, parent: Parent, limit: number, depth: number): Written {
    return this.anchors.around(slot, () => {
      const kept = this.kept(slot, after)
      if (kept !== undefined) return { text: this.slice(slot.from, limit), value: kept }
      if (this.canSplice(slot, after, depth) && slot.form === 'flow' && this.hasContent(slot)) {
        const { text, value } = this.flowChildren(slot, after, depth)
        return { text: this.slice(slot.from, slot.start) + text + this.slice(slot.end, limit), value }
      }
      if (slot.form !== 'block') {
        const rest = this.slice(Math.min(limit, lineEnd(this.text, slot.end)), limit)
        return { text: this.fresh.replace(slot, after, parent, slot.start) + rest, value: after }
      }
      const extents = this.extents(slot, limit)
      const [start, rest] = [extents[0]!.start, this.slice(extents.at(-1)!.end, limit)]
      if (this.canSplice(slot, after, depth) && isFilled(after)) {
        const { text, value } = this.blockChildren(slot, after, extents, depth)
        return { text: this.slice(slot.from, start) + text + rest, value }
      }
      const loose = joinText(
        this.text,
        arrangeLines({ extents, slice: this.slice }, [], () => ''),
      )
      return { text: this.fresh.replace(slot, after, parent, start) + loose + rest, value: after }
    })
  }

  /** A container that came from elsewhere in the document keeps its text, with the comments inside it. */
  private copy(value: Container, column: number): Body | undefined {
    const slot = this.options.rewriteDepth === SMALLEST_SPLICE ? this.origins.slotOf(value) : undefined
    if (!slot) return undefined
    const tag = slot.properties.map(({ start, end }) => this.slice(start, end)).find((text) => text.startsWith('!'))
    if (slot.form === 'flow') {
      const { text } = this.flowChildren(slot, value, 0)
      const fits = /^[[{].*$/.test(text)
      return fits ? { first: tag ? `${tag} ${text}` : text, rest: '' } : undefined
    }
    const extents = this.extents(slot, lineEnd(this.text, slot.end))
    const lines = spaces(columnOf(this.text, extents[0]!.start)) + this.blockChildren(slot, value, extents, 0).text
    return { first: tag ?? '', rest: movedToIndent(lines, columnOf(this.text, slot.start), spaces(column)) }
  }

  private hasContent(flow: Slot): boolean {
    return flow.entries.length > 0 || this.slice(flow.start, flow.end).includes('#')
  }

  private extents(slot: Slot, limit: number): Span[] {
    const opensFile = slot === this.root && this.options.opensFile
    return entryExtents(this.text, slot, limit, opensFile && !this.slice(this.syntax.start, slot.from).includes('#'))
  }

  private partsOf(slot: Slot, after: Value): Part[] {
    return after instanceof Dict
      ? this.anchors.alignMapping(slot, after)
      : singly(align(slot.value as List, after as List))
  }

  private blockChildren(slot: Slot, after: Value, extents: readonly Span[], depth: number): Written {
    const column = columnOf(this.text, slot.start)
    const isCompact = extents[0]!.start > lineStart(this.text, extents[0]!.start)
    const children = new Children()
    const pieces = arrangeLines({ extents, slice: this.slice }, this.partsOf(slot, after), (part, at) => {
      const { from, key, value } = part
      const written =
        from === ADDED
          ? (this.moved(key, value!, column) ?? {
              text: this.fresh.entry(key, value!, column, neighbours(slot.entries, at)),
              value: value!,
            })
          : this.blockEntry(slot, part, extents[from]!, depth)
      children.add(key ?? slot.entries[from]?.name, written.value)
      return written.text
    })
    const text = joinText(this.text, pieces)
    return { text: isCompact ? text.trimStart() : text, value: this.anchors.areInUse ? children.build(after) : after }
  }

  /** The whole lines of an old entry of a block. */
  private blockEntry(block: Slot, part: Part, { start, end }: Span, depth: number): Written {
    const entry = block.entries[part.from]!
    const column = columnOf(this.text, block.start)
    const head = spaces(columnOf(this.text, start)) + this.slice(start, entry.start) + this.head(entry, part, false)
    const after = part.value === undefined ? entry.slot.value : part.value
    if (!entry.hasValue) {
      const rest = after === null ? '' : `${spaces(column)}: ${this.inline.value(after, undefined, false)}${this.eol}`
      return { text: head + this.slice(entry.slot.from, end) + rest, value: after }
    }
    const { text, value } = this.block(entry.slot, after, { kind: entry.key ? 'key' : 'dash', column }, end, depth + 1)
    return { text: head + text, value }
  }

  /** An entry that was deleted from another block, with its comments, at its new column. */
  private moved(key: string | undefined, value: Value, column: number): Written | undefined {
    const path = this.options.rewriteDepth === SMALLEST_SPLICE ? this.moves.take(key, value) : undefined
    const place = path && this.origins.placeOf(path)
    if (place?.block.form !== 'block') return undefined
    const { block, from } = place
    const { name } = block.entries[from]!
    if ((name === undefined) !== (key === undefined)) return undefined
    if (!this.leftBlocks.has(block)) this.leftBlocks.set(block, this.extents(block, lineEnd(this.text, block.end)))
    const part = { from, count: 1, key: key === name ? undefined : key, value }
    const written = this.blockEntry(block, part, this.leftBlocks.get(block)![from]!, 0)
    return { ...written, text: movedToIndent(written.text, columnOf(this.text, block.start), spaces(column)) }
  }

  /** An entry up to its value: the dash, or the key and its colon. */
  private head({ start, key, slot }: Entry, part: Part, inFlow: boolean): string {
    if (!key) return this.slice(start, slot.from)
    const { text } = this.anchors.around(key, (): Written => {
      const isStale = key.form === 'alias' && this.anchors.meaning(key) !== key.value
      if (part.key === undefined && !isStale) return { text: this.slice(key.from, key.end), value: key.value }
      const value = part.key ?? key.value
      return { text: this.inline.replace(key, value, inFlow), value }
    })
    return this.slice(start, key.from) + text + this.slice(key.end, slot.from)
  }

  /** A node inside brackets, from its `from` to its end. */
  private flow(slot: Slot, after: Value, depth: number): Written {
    return this.anchors.around(slot, () => {
      const kept = this.kept(slot, after)
      if (kept !== undefined) return { text: this.slice(slot.from, slot.end), value: kept }
      if (!this.canSplice(slot, after, depth)) return { text: this.inline.replace(slot, after, true), value: after }
      const { text, value } = this.flowChildren(slot, after, depth)
      return { text: this.slice(slot.from, slot.start) + text, value }
    })
  }

  private flowChildren(slot: Slot, after: Value, depth: number): Written {
    const { entries, start, end } = slot
    const parts = this.partsOf(slot, after)
    const children = new Children()
    const entryText = (part: Part, at: number): string => {
      const entry = entries[part.from]!
      if (part.from === ADDED) {
        children.add(part.key, part.value!)
        return this.inline.entry(part.key, part.value!, entries, at)
      }
      const head = this.head(entry, part, true)
      const { text, value } = this.flow(entry.slot, part.value === undefined ? entry.slot.value : part.value, depth + 1)
      children.add(part.key ?? entry.name, value)
      const needsSpace = part.key !== undefined && /^\S/.test(text)
      return head + (!entry.hasValue && text !== '' ? ': ' : needsSpace ? ' ' : '') + text
    }
    let text: string
    if (entries[0]?.start === start) {
      // A lone pair in a list, as in `[a: 1]`, has no braces until it needs them.
      const inner = parts.map(entryText).join(', ')
      text = isInPlace(parts, 1) ? inner : `{${inner}}`
    } else {
      const container = {
        start,
        end,
        count: entries.length,
        child: (at: number) => entries[at]!,
        slice: this.slice,
        tokens: HASH_TOKENS,
        eol: this.eol,
        space: ' ',
      }
      text = joinText(
        this.text,
        arrangeBrackets(container, parts, (part, _, at) => entryText(part, at)),
      )
    }
    return { text, value: this.anchors.areInUse ? children.build(after) : after }
  }
}
