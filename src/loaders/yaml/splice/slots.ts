/** Where the parts of each YAML node are in the text. The parser gives the nodes; this finds the marks between them. */
import type { ParsedNode, YAMLMap, YAMLSeq } from 'yaml'
import { lineEnd, lineStart } from '../../../edit/lines.js'
import type { Span } from '../../../edit/pieces.js'
import type { Value } from '../../../tree/value.js'
import { yaml, type YamlSyntax } from '../load.js'
import { isMergeKey, keyText } from '../tree-builder.js'

export type Form = 'empty' | 'plain' | 'single' | 'double' | 'block-text' | 'alias' | 'block' | 'flow'

/** The place of one node. The span is its own text, without anchor, tag, comments or last line end. */
export interface Slot extends Span {
  readonly node: ParsedNode | null
  readonly value: Value
  readonly form: Form
  /** Just past the `:`, `-` or `---` that introduces it. */
  readonly from: number
  /** Its anchor and tag. */
  readonly properties: readonly Span[]
  readonly entries: readonly Entry[]
}

/** An item of a list, or a key with its value. */
export interface Entry extends Span {
  readonly key?: Slot
  /** Undefined for an item, and for a merge key. */
  readonly name?: string
  readonly slot: Slot
  /** False for a key with no `:`. */
  readonly hasValue: boolean
}

const NO_ENTRIES: readonly Entry[] = []
const TRIVIA = /(?:\s|#.*)*/y
const FLOW_TRIVIA = /(?:[\s,]|#.*)*/y
const PROPERTY = /!<[^>]*>|[&!][^\s,[\]{}]*/y
const SCALAR_FORMS = {
  PLAIN: 'plain',
  QUOTE_SINGLE: 'single',
  QUOTE_DOUBLE: 'double',
  BLOCK_LITERAL: 'block-text',
  BLOCK_FOLDED: 'block-text',
} as const

/** `text` is the syntax's own, or that with a last line end added. */
export function rootSlot(syntax: YamlSyntax, text = syntax.text): Slot {
  const finder = new SlotFinder(text, syntax)
  const marked = finder.skip(/(?:\s|\ufeff|#.*|(?<=^|\n)%.*)*---(?=\s|$)/y, syntax.start)
  return finder.slot(syntax.root, Math.min(marked, syntax.end))
}

/** A node and all those inside it, keys too, in the order of the text. */
export function* slotsUnder(root: Slot): Generator<Slot> {
  const pending = [root]
  for (let slot; (slot = pending.pop());) {
    yield slot
    for (const entry of slot.entries.toReversed()) pending.push(...(entry.key ? [entry.slot, entry.key] : [entry.slot]))
  }
}

class SlotFinder {
  constructor(
    private readonly text: string,
    private readonly syntax: YamlSyntax,
  ) {}

  skip(pattern: RegExp, at: number): number {
    pattern.lastIndex = at
    return pattern.test(this.text) ? pattern.lastIndex : at
  }

  slot(node: ParsedNode | null, from: number): Slot {
    const properties: Span[] = []
    let at = from
    for (let left = Number(node?.anchor !== undefined) + Number(node?.tag !== undefined); left > 0; left--) {
      const start = this.skip(TRIVIA, at)
      at = this.skip(PROPERTY, start)
      properties.push({ start, end: at })
    }
    const value = (node && this.syntax.values.get(node)) ?? null
    const { form, start, end, entries = NO_ENTRIES } = this.extent(node, at)
    return { node, value, from, properties, form, start, end, entries }
  }

  private extent(node: ParsedNode | null, at: number): Span & { form: Form; entries?: readonly Entry[] } {
    if (!node || (yaml().isScalar(node) && node.type === 'PLAIN' && node.source === ''))
      return { form: 'empty', start: at, end: at }
    const [start, end] = node.range
    if (yaml().isAlias(node)) return { form: 'alias', start, end }
    if (yaml().isScalar(node)) {
      const form = SCALAR_FORMS[node.type!]
      return { form, start, end: form === 'block-text' ? this.blockTextEnd(start, end, node.source) : end }
    }
    const first = this.skip(TRIVIA, at)
    const isBracketed = node.flow === true && node.srcToken !== undefined
    const entries = this.entries(node, isBracketed ? first + 1 : first)
    return { form: node.flow ? 'flow' : 'block', start: first, end: isBracketed ? end : entries.at(-1)!.end, entries }
  }

  /** Blank lines after a block of text are not its own, unless it keeps them. */
  private blockTextEnd(start: number, end: number, content: string): number {
    const { text } = this
    const keeps = /^.\d?\+/.test(text.slice(start, start + 3))
    const blankLine = /\n[ \t]+\n?$/.test(content) ? /^\r?\n$/ : /^\s*$/
    let last = lineStart(text, Math.max(start, end - 1))
    while (!keeps && last > start && blankLine.test(text.slice(last, lineEnd(text, last))))
      last = lineStart(text, last - 1)
    return this.skip(/[^\r\n]*/y, Math.max(start, last))
  }

  private entries(node: YAMLMap.Parsed | YAMLSeq.Parsed, at: number): Entry[] {
    const trivia = node.flow ? FLOW_TRIVIA : TRIVIA
    const next = (entry: Entry): Entry => {
      at = entry.end
      return entry
    }
    if (yaml().isSeq(node)) {
      return node.items.map((item) => {
        const start = this.skip(trivia, at)
        const slot = this.slot(item, node.flow ? start : start + 1)
        return next({ start, end: slot.end, slot, hasValue: true })
      })
    }
    return node.items.map((pair) => {
      const start = this.skip(trivia, at)
      const key = this.slot(pair.key, this.skip(/\?(?=[\s,\]}])/y, start))
      const colon = this.skip(TRIVIA, key.end)
      const hasValue = pair.value !== null && this.text[colon] === ':'
      const slot = this.slot(hasValue ? pair.value : null, hasValue ? colon + 1 : key.end)
      return next({
        start,
        end: slot.end,
        key,
        name: isMergeKey(pair.key) ? undefined : keyText(pair.key, key.value),
        slot,
        hasValue,
      })
    })
  }
}
