/** The text of a YAML value that takes another's place, or joins siblings. */
import { plainScalar } from '../../loaders/yaml/scalars.js'
import { spaces } from '../../render/cells.js'
import { isPlainSyntax, lookalike, yamlBlock, yamlString } from '../../render/yaml-scalars.js'
import { isFilled, writeYamlEntries, yamlFlow, type YamlLayout } from '../../render/yaml.js'
import { isScalarList } from '../../render/summary.js'
import { dictFromEntries, listOf } from '../../tree/built.js'
import { isContainer, kindOf, List, type Dict, type Value } from '../../tree/value.js'
import { isSameKind } from '../difference.js'
import { lineEnd, lineStart } from '../lines.js'
import { inSameBase } from '../splicer.js'
import type { Entry, Slot } from './slots.js'

/** Where a node in block style stands: under a key or a dash at a column, or at the root. */
export interface Parent {
  readonly kind: 'key' | 'dash' | 'root'
  readonly column: number
}

export function columnOf(text: string, at: number): number {
  return at - lineStart(text, at)
}

/** The indents that a document uses, where it shows them. */
export function layoutOf(text: string, root: Slot, fallback: YamlLayout): YamlLayout {
  let indent: number | undefined
  let listIndent: number | undefined
  const pending = [root]
  for (let slot; (indent === undefined || listIndent === undefined) && (slot = pending.pop());) {
    for (const { start, key, slot: child } of slot.entries.toReversed()) {
      if (child.form !== 'block') continue
      pending.push(child)
      const step = columnOf(text, child.start) - columnOf(text, start)
      if (key && child.value instanceof List) listIndent ??= step
      else if (key) indent ??= step
    }
  }
  return {
    ...fallback,
    indent: indent ?? (listIndent || fallback.indent),
    listIndent: listIndent ?? indent ?? fallback.listIndent,
  }
}

export class FreshYaml {
  constructor(
    private readonly text: string,
    private readonly eol: string,
    private readonly layout: YamlLayout,
  ) {}

  /** On one line, in the style of `model` if that can hold it. */
  inline(value: Value, model: Slot | undefined, inFlow: boolean): string {
    const old = model ? this.text.slice(model.start, model.end) : ''
    if (typeof value !== 'string') {
      const text = inSameBase(old, value) ?? yamlFlow(value, inFlow)
      return isFilled(value) && /^[[{] /.test(old) ? `${text[0]} ${text.slice(1, -1)} ${text.at(-1)}` : text
    }
    if (model?.form === 'single' || model?.form === 'double') return yamlString(value, inFlow, model.form)
    // A file that writes its dates bare gets the new one bare too.
    const isAsLoose = model?.form === 'plain' && typeof model.value === 'string' && lookalike(old) === lookalike(value)
    return isAsLoose && isPlainSyntax(value, inFlow) && plainScalar(value) === value && value !== '<<'
      ? value
      : yamlString(value, inFlow)
  }

  /** A new entry in flow style. */
  flowEntry(key: string | undefined, value: Value, siblings: readonly Entry[], position: number): string {
    const name = key === undefined ? '' : `${this.inline(key, siblings.at(-1)?.key, true)}: `
    return name + this.inline(value, modelFor(value, siblings, position), true)
  }

  /** The lines of a new entry in block style. */
  blockEntry(
    key: string | undefined,
    value: Value,
    column: number,
    siblings: readonly Entry[],
    position: number,
  ): string {
    const model = modelFor(value, siblings, position)
    const name = key === undefined ? '-' : `${yamlString(key)}:`
    const isInline =
      model?.form === 'flow' || (model !== undefined && typeof value === 'string' && !value.includes('\n'))
    if (isInline && name.length < 1000) return `${spaces(column)}${name} ${this.inline(value, model, false)}${this.eol}`
    return this.lines(key === undefined ? listOf([value]) : dictFromEntries([[key, value]]), column)
  }

  /** A flow node's new text from its `from` on. */
  replaceInline(slot: Slot, value: Value, inFlow: boolean): string {
    const body = this.inline(value, slot, inFlow)
    const kept = this.keptProperties(slot, value, body)
    let head = this.text.slice(slot.from, slot.start)
    for (const { start, end } of slot.properties) {
      const property = this.text.slice(start, end)
      if (!kept.includes(property)) head = head.replace(head.includes(`${property} `) ? `${property} ` : property, '')
    }
    const isTight = /[:&!-]/.test(this.text[slot.from - 1] ?? '') || slot.properties.length > 0
    const staysTight = slot.form !== 'empty' && head === '' && /^["[{]/.test(body)
    return head + (isTight && !/\s$/.test(head) && !staysTight ? ' ' : '') + body
  }

  /**
   * A node's new text, from its `from` to the end of its last line. Its anchor stays, and so do the comments up to
   * `headEnd` and on its own line.
   */
  replace(slot: Slot, value: Value, parent: Parent, headEnd: number): string {
    const { text, eol } = this
    const isOneLine = slot.form !== 'block' && slot.form !== 'block-text'
    const tail = text.slice(slot.end, lineEnd(text, slot.end))
    const { first, rest } = this.body(slot, value, parent)
    if (isOneLine && rest === '' && !first.startsWith('|') && slot.from < slot.end + Number(parent.kind !== 'root')) {
      return this.replaceInline(slot, value, false) + tail
    }
    const isBare = parent.kind === 'root' && !text.startsWith('---', slot.from - 3)
    const from = isBare ? (slot.properties[0]?.start ?? slot.start) : slot.from
    const ownLine = isOneLine
      ? tail
      : slot.form === 'block-text'
        ? text.slice(slot.start, lineEnd(text, slot.start))
        : ''
    const [comment = '', ...more] =
      `${text.slice(from, Math.max(from, headEnd))}\n${ownLine}`.match(/(?:^|[ \t]+|(?<=\n))#.*/g) ?? []
    const line = [...this.keptProperties(slot, value, first), first].join(' ').trim()
    const others = more.map((other) => spaces(parent.column) + other.trim() + eol).join('')
    if (line === '' && comment === '' && parent.kind === 'dash') return ` ${rest.trimStart()}`
    const opening = `${line && !isBare ? ' ' : ''}${line}${comment.replace(/^#/, ' #')}`
    return (
      (isBare ? text.slice(slot.from, lineStart(text, from)) : '') +
      (isBare && !opening ? '' : opening + eol) +
      rest +
      others
    )
  }

  /** What goes on the line of the key or dash, and the lines below it. */
  private body(slot: Slot, value: Value, { kind, column }: Parent): { first: string; rest: string } {
    const { layout, text, eol } = this
    const staysFlow = slot.form === 'flow' && (slot.entries.length > 0 || isScalarList(value))
    if (isFilled(value) && !staysFlow) {
      const step = kind === 'dash' ? 2 : value instanceof List ? layout.listIndent : layout.indent
      return { first: '', rest: this.lines(value, kind === 'root' ? 0 : column + step) }
    }
    const wasBlock = slot.form === 'block-text'
    const wantsBlock =
      typeof value === 'string' && layout.usesBlocks && (wasBlock || (value.includes('\n') && slot.form !== 'double'))
    const block = wantsBlock ? yamlBlock(value, wasBlock && text[slot.start] === '>' ? '>' : '|') : undefined
    if (!block) return { first: this.inline(value, slot, false), rest: '' }
    const oldIndent = wasBlock ? /\n( +)\S/.exec(text.slice(slot.start, slot.end))?.[1] : undefined
    const indent = oldIndent ?? spaces(Math.max(0, column) + (kind === 'dash' ? 2 : layout.indent))
    return { first: block.header, rest: block.lines.map((line) => (line && indent + line) + eol).join('') }
  }

  private lines(value: Dict | List, column: number): string {
    let lines = ''
    writeYamlEntries(value, column, this.layout, (line) => (lines += line + this.eol))
    return lines
  }

  /** A tag stays while it can still describe the value. */
  private keptProperties(slot: Slot, value: Value, body: string): string[] {
    const { node, value: old } = slot
    const isCore = node?.tag === '!' || node?.tag?.startsWith('tag:yaml.org')
    const fits = isCore
      ? kindOf(old) === kindOf(value) && !(node?.tag?.endsWith(':int') && !/^-?\w+$/.test(body))
      : isContainer(old) === isContainer(value)
    const written = slot.properties.map(({ start, end }) => this.text.slice(start, end))
    return written.filter((property) => property.startsWith('&') || (fits && !body.startsWith('!')))
  }
}

const NEIGHBOURS = 8

/** A sibling whose flow style or quotes all its like neighbours share. */
function modelFor(value: Value, siblings: readonly Entry[], position: number): Slot | undefined {
  const end = Math.min(siblings.length, Math.max(position, NEIGHBOURS))
  const isLike = ({ value: other }: Slot): boolean =>
    typeof value === 'string' ? typeof other === 'string' : isFilled(other) && isSameKind(other, value)
  const alike = siblings
    .slice(Math.max(0, end - NEIGHBOURS), end)
    .map(({ slot }) => slot)
    .filter(isLike)
  const model = alike.at(-1)
  // Quotes that the sibling's text needed are no habit of the file's.
  const isHabit = (slot: Slot): boolean => typeof slot.value !== 'string' || yamlString(slot.value) === slot.value
  const isStyled = model && ['flow', 'single', 'double'].includes(model.form) && alike.some(isHabit)
  return isStyled && alike.every(({ form }) => form === model.form) ? model : undefined
}
