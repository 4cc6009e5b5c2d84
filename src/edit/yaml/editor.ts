/** Writes one YAML document's new text, in the new order, so that each alias can see whether its anchor came before it. */
import type { YamlSyntax } from '../../loaders/yaml/load.js'
import { spaces } from '../../render/cells.js'
import { isFilled, yamlLayout } from '../../render/yaml.js'
import { identical } from '../../tree/order.js'
import { Dict, List, type Container, type Value } from '../../tree/value.js'
import { align, isInPlace, singly, type Part } from '../align.js'
import { arrangeBrackets, HASH_TOKENS } from '../brackets.js'
import { isSameKind, isUnchanged } from '../difference.js'
import {
  arrangeLines,
  columnOf,
  lineEnd,
  lineStart,
  reindented,
  withCommentsAbove,
  withCommentsBelow,
} from '../lines.js'
import { ADDED } from '../match-items.js'
import { joinText, type Span } from '../pieces.js'
import type { SpliceOptions } from '../splicer.js'
import { Anchors } from './anchors.js'
import { Children } from './children.js'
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
  private readonly inline: InlineYaml
  private readonly fresh: FreshYaml
  private readonly slice = (start: number, end: number): string => this.text.slice(start, end)

  /** `text` is the syntax's own, with its last line ended. */
  constructor(
    private readonly syntax: YamlSyntax,
    private readonly text: string,
    private readonly eol: string,
    private readonly options: SpliceOptions & { readonly opensFile: boolean },
  ) {
    this.anchors = new Anchors(syntax)
    this.root = rootSlot(syntax, text)
    const literalBlockStrings = options.rewriteDepth === Infinity && options.literalBlockStrings !== false
    const layout = layoutOf(text, this.root, yamlLayout({ indent: options.yamlIndent, literalBlockStrings }))
    this.origins = new Origins(this.root)
    this.inline = new InlineYaml(text, this.root)
    this.fresh = new FreshYaml(text, eol, layout, this.inline, (value, column) => this.copy(value, column))
  }

  /** The document, up to `end`. */
  write(after: Value, end: number): Written {
    const { text, value } = this.block(this.root, after, { kind: 'root', column: -1 }, end, 0)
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
    const slot = this.options.rewriteDepth === Infinity ? this.origins.slotOf(value) : undefined
    if (!slot) return undefined
    const tag = slot.properties.map(({ start, end }) => this.slice(start, end)).find((text) => text.startsWith('!'))
    if (slot.form === 'flow') {
      const { text } = this.flowChildren(slot, value, 0)
      const fits = /^[[{].*$/.test(text)
      return fits ? { first: tag ? `${tag} ${text}` : text, rest: '' } : undefined
    }
    const extents = this.extents(slot, lineEnd(this.text, slot.end))
    const lines = spaces(columnOf(this.text, extents[0]!.start)) + this.blockChildren(slot, value, extents, 0).text
    return { first: tag ?? '', rest: reindented(lines, columnOf(this.text, slot.start), spaces(column)) }
  }

  private hasContent(flow: Slot): boolean {
    return flow.entries.length > 0 || this.slice(flow.start, flow.end).includes('#')
  }

  /** The lines of each entry, with its comments. A first entry that shares its line with a dash starts at its key. */
  private extents(slot: Slot, limit: number): Span[] {
    const { text } = this
    const { entries, from, properties, start } = slot
    const hasHeading =
      slot === this.root && this.options.opensFile && !this.slice(this.syntax.start, from).includes('#')
    const column = columnOf(text, start)
    const opened = properties.at(-1)?.end ?? from
    let floor = opened === lineStart(text, opened) ? opened : lineEnd(text, opened)
    return entries.map((entry, at) => {
      const line = lineStart(text, entry.start)
      const top = line < floor ? entry.start : withCommentsAbove(text, line, floor, at === 0 && hasHeading)
      floor = withCommentsBelow(text, lineEnd(text, entry.end), limit, column)
      return { start: top, end: floor }
    })
  }

  private partsOf(slot: Slot, after: Value): Part[] {
    return after instanceof Dict
      ? this.anchors.alignMapping(slot, after)
      : singly(align(slot.value as List, after as List))
  }

  private blockChildren(slot: Slot, after: Value, extents: readonly Span[], depth: number): Written {
    const column = columnOf(this.text, slot.start)
    const isCompact = extents[0]!.start > lineStart(this.text, extents[0]!.start)
    const parent: Parent = { kind: after instanceof List ? 'dash' : 'key', column }
    const children = new Children()
    const pieces = arrangeLines({ extents, slice: this.slice }, this.partsOf(slot, after), (part, at) => {
      const entry = slot.entries[part.from]
      if (!entry) {
        children.add(part.key, part.value!)
        return this.fresh.entry(part.key, part.value!, column, neighbours(slot.entries, at))
      }
      const { start, end } = extents[part.from]!
      const lead = (isCompact && part.from === 0 ? spaces(column) : '') + this.slice(start, entry.start)
      const head = this.head(entry, part, false)
      if (!entry.hasValue) {
        const rest =
          part.value === undefined
            ? ''
            : `${spaces(column)}: ${this.inline.value(part.value, undefined, false)}${this.eol}`
        children.add(part.key ?? entry.name, part.value ?? null)
        return lead + head + this.slice(entry.slot.from, end) + rest
      }
      const { text, value } = this.block(
        entry.slot,
        part.value === undefined ? entry.slot.value : part.value,
        parent,
        end,
        depth + 1,
      )
      children.add(part.key ?? entry.name, value)
      return lead + head + text
    })
    const text = joinText(this.text, pieces)
    return { text: isCompact ? text.trimStart() : text, value: this.anchors.areInUse ? children.build(after) : after }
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
