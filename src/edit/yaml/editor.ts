/** Writes one YAML document's new text, in the new order, so that each alias can see whether its anchor came before it. */
import type { YamlSyntax } from '../../loaders/yaml/load.js'
import { spaces } from '../../render/cells.js'
import { isFilled, yamlLayout } from '../../render/yaml.js'
import { dictFromEntries, listOf } from '../../tree/built.js'
import { identical } from '../../tree/order.js'
import { Dict, List, type Value } from '../../tree/value.js'
import { align, isInPlace, singly, type Part } from '../align.js'
import { arrangeBrackets, HASH_TOKENS } from '../brackets.js'
import { isSameKind, isUnchanged } from '../difference.js'
import { arrangeLines, lineEnd, lineStart, withCommentsAbove, withCommentsBelow } from '../lines.js'
import { ADDED } from '../match-items.js'
import { joinText, type Span } from '../pieces.js'
import type { SpliceOptions } from '../splicer.js'
import { Anchors, inherited } from './anchors.js'
import { columnOf, FreshYaml, layoutOf, type Parent } from './fresh.js'
import { rootSlot, type Entry, type Slot } from './slots.js'

interface Written {
  readonly text: string
  /** What the text reads back as: the wanted value, with the edits that aliases carry. */
  readonly value: Value
}

/** Collects what a container's children read back as. */
class Children {
  private readonly own: [string, Value][] = []
  private readonly unnamed: Value[] = []

  add(name: string | undefined, value: Value): void {
    if (name === undefined) this.unnamed.push(value)
    else this.own.push([name, value])
  }

  build(wanted: Value): Value {
    if (wanted instanceof List) return listOf(this.unnamed)
    const entries = new Map([...(inherited(this.unnamed)?.entries() ?? []), ...this.own])
    const order = (wanted as Dict).keys().filter((key) => entries.has(key))
    return dictFromEntries([...order.map((key) => [key, entries.get(key)!] as const), ...entries])
  }
}

export class YamlEditor {
  readonly anchors: Anchors
  private readonly root: Slot
  private readonly fresh: FreshYaml
  private readonly slice = (start: number, end: number): string => this.text.slice(start, end)

  /** `text` is the syntax's own, with its last line ended. */
  constructor(
    private readonly syntax: YamlSyntax,
    private readonly text: string,
    private readonly eol: string,
    private readonly options: SpliceOptions,
  ) {
    this.anchors = new Anchors(syntax)
    this.root = rootSlot(syntax, text)
    const literalBlockStrings = options.rewriteDepth === Infinity && options.literalBlockStrings !== false
    this.fresh = new FreshYaml(
      text,
      eol,
      layoutOf(text, this.root, yamlLayout({ indent: options.yamlIndent, literalBlockStrings })),
    )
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
      const extents = this.extents(slot, parent, limit)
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

  private hasContent(flow: Slot): boolean {
    return flow.entries.length > 0 || this.slice(flow.start, flow.end).includes('#')
  }

  /** The lines of each entry, with its comments. A first entry that shares its line with a dash starts at its key. */
  private extents({ entries, from, properties, start }: Slot, parent: Parent, limit: number): Span[] {
    const { text } = this
    const column = columnOf(text, start)
    const opened = properties.at(-1)?.end ?? from
    let floor = opened === lineStart(text, opened) ? opened : lineEnd(text, opened)
    return entries.map((entry, at) => {
      const line = lineStart(text, entry.start)
      const top = line < floor ? entry.start : withCommentsAbove(text, line, floor, at === 0 && parent.kind === 'root')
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
        return this.fresh.blockEntry(part.key, part.value!, column, slot.entries, at)
      }
      const { start, end } = extents[part.from]!
      const lead = (isCompact && part.from === 0 ? spaces(column) : '') + this.slice(start, entry.start)
      const head = this.head(entry, part, false)
      if (!entry.hasValue) {
        const rest =
          part.value === undefined
            ? ''
            : `${spaces(column)}: ${this.fresh.inline(part.value, undefined, false)}${this.eol}`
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
      return { text: this.fresh.replaceInline(key, value, inFlow), value }
    })
    return this.slice(start, key.from) + text + this.slice(key.end, slot.from)
  }

  /** A node inside brackets, from its `from` to its end. */
  private flow(slot: Slot, after: Value, depth: number): Written {
    return this.anchors.around(slot, () => {
      const kept = this.kept(slot, after)
      if (kept !== undefined) return { text: this.slice(slot.from, slot.end), value: kept }
      if (!this.canSplice(slot, after, depth))
        return { text: this.fresh.replaceInline(slot, after, true), value: after }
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
        return this.fresh.flowEntry(part.key, part.value!, entries, at)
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
