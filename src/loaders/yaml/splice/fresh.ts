/** The lines of a YAML value that takes another's place, or joins siblings, in block style. */
import { alignedPadding, columnOf, lineEnd, lineStart } from '../../../edit/text/lines.js'
import { spaces } from '../../../printing/cells.js'
import { isScalarList } from '../../../printing/summary.js'
import { dictFromEntries, listOf } from '../../../tree/built.js'
import { unmarked, type MarkedKey, type MarkedValue } from '../../../tree/marks.js'
import { markedStepAt } from '../../../tree/path.js'
import { List, type Container } from '../../../tree/value.js'
import { valueMarks } from '../marks.js'
import { afterTag, yamlBlock, type Block } from '../write-scalars.js'
import { blockStyleOf, isFilled, writeYamlEntries, type YamlLayout } from '../write.js'
import { BLOCK_FOLD, refolded } from './folds.js'
import { modelFor, neighbours } from './house-style.js'
import type { InlineYaml } from './inline.js'
import type { Entry, Slot } from './slots.js'

/** Where a node in block style stands: under a key or a dash at a column, or at the root. */
export interface Parent {
  readonly kind: 'key' | 'dash' | 'root'
  readonly column: number
}

/** What goes on the line of the key or dash, and the lines below it. */
export interface Body {
  readonly first: string
  readonly rest: string
}

/** Text from elsewhere in the document, put at a column. Undefined if there is none. */
export interface OldText {
  container(value: Container, column: number): Body | undefined
  entry(key: MarkedKey | undefined, value: MarkedValue, column: number): string | undefined
}

/** From this column on, or this length of key, the plain writer takes over: it needs no stack and knows `?`. */
const PLAIN_LIMIT = 400

/** A literal block such as `|2`, whose first line may start with spaces. */
function blockWithStatedIndent(text: string, indent: string): Block | undefined {
  const block = yamlBlock(text.trimStart() && `.${text}`, '|')
  return (
    block && { header: block.header.replace('|', `|${indent}`), lines: block.lines.with(0, block.lines[0]!.slice(1)) }
  )
}

export class FreshYaml {
  private foundLayout: YamlLayout | undefined

  constructor(
    private readonly text: string,
    private readonly eol: string,
    private readonly findLayout: () => YamlLayout,
    private readonly inline: InlineYaml,
    private readonly old: OldText,
  ) {}

  /** Finding it may take a walk through the document, and most edits never need it. */
  private get layout(): YamlLayout {
    return (this.foundLayout ??= this.findLayout())
  }

  /** The lines of a new entry among `near`. If one of those has the same key, it alone is the model. */
  entry(key: MarkedKey | undefined, value: MarkedValue, column: number, near: readonly Entry[]): string {
    const name = key === undefined ? '-' : `${this.inline.key(key, near, false)}:`
    if (Math.max(column, name.length) > PLAIN_LIMIT)
      return this.plainLines(key === undefined ? listOf([value]) : dictFromEntries([[key, value]]), column)
    const namesake = key === undefined ? undefined : near.find((entry) => entry.name === unmarked(key))
    const candidates = (namesake ? [namesake] : near).map(({ slot }) => slot)
    const model = modelFor(unmarked(value), candidates)
    const head = spaces(column) + name
    if (model?.form === 'empty' && !valueMarks(value)?.style && !valueMarks(value)?.tag) return head + this.eol
    const { first, rest } = this.body(value, { kind: key === undefined ? 'dash' : 'key', column }, model)
    if (first !== '') return head + this.padding(head.length, near) + first + this.eol + rest
    return key === undefined && rest !== '' ? head + rest.slice(head.length) : head + this.eol + rest
  }

  /**
   * A node's new text, from its `from` to the end of its last line. Its anchor stays, and so do the comments up to
   * `headEnd` and on its own line.
   */
  replace(slot: Slot, value: MarkedValue, parent: Parent, headEnd: number): string {
    const { text, eol } = this
    const isOneLine = slot.form !== 'block' && slot.form !== 'block-text'
    const tail = text.slice(slot.end, lineEnd(text, slot.end))
    const staysFlow = slot.form === 'flow' && (slot.entries.length > 0 || isScalarList(unmarked(value)))
    const model = isFilled(value) && !staysFlow ? undefined : slot
    const { first, rest } = this.body(value, parent, model)
    const isInline = rest === '' && !(isFilled(value) && !staysFlow)
    if (isOneLine && isInline && slot.from < slot.end + Number(parent.kind !== 'root'))
      return this.inline.replace(slot, value, false, this.oneLine(value, parent, slot)) + tail
    const isBare = parent.kind === 'root' && !text.startsWith('---', slot.from - 3)
    const from = isBare ? (slot.properties[0]?.start ?? Math.min(slot.start, headEnd)) : slot.from
    const header = slot.form === 'block-text' ? text.slice(slot.start, lineEnd(text, slot.start)) : ''
    const around = `${text.slice(from, Math.max(from, headEnd))}\n${isOneLine ? tail : header}`
    const [comment = '', ...more] = around.match(/(?:^|[ \t]+|(?<=\n))#.*/g) ?? []
    const line = [...this.inline.keptProperties(slot, value, first), first].join(' ').trim()
    if (line === '' && comment === '' && parent.kind === 'dash') return ` ${rest.trimStart()}`
    const opening = `${line && !isBare ? ' ' : ''}${line}${line || !isBare ? comment.replace(/^#/, ' #') : comment.trim()}`
    const above = isBare ? text.slice(slot.from, lineStart(text, from)) : ''
    const others = more.map((other) => spaces(Math.max(0, parent.column)) + other.trim() + eol).join('')
    return above + (isBare && !opening ? '' : opening + eol) + rest + others
  }

  private body(value: MarkedValue, parent: Parent, model: Slot | undefined): Body {
    const tag = valueMarks(value)?.tag
    if (isFilled(value)) {
      const column = this.childColumn(value, parent, model)
      const copied = this.old.container(value, column)
      if (copied) return { ...copied, first: afterTag(tag, copied.first) }
      if (model?.form !== 'flow') return { first: tag ?? '', rest: this.children(value, column, model?.entries ?? []) }
    }
    const block = typeof unmarked(value) === 'string' ? this.blockText(value, parent, model) : undefined
    return block
      ? { ...block, first: afterTag(tag, block.first) }
      : { first: this.oneLine(value, parent, model), rest: '' }
  }

  /** A root that was written as nothing would be no document. */
  private oneLine(value: MarkedValue, parent: Parent, model: Slot | undefined): string {
    return this.inline.value(value, model, false) || (parent.kind === 'root' ? 'null' : '')
  }

  private childColumn(value: Container, { kind, column }: Parent, model: Slot | undefined): number {
    if (kind === 'root') return 0
    if (kind === 'key') return column + (value instanceof List ? this.layout.listIndent : this.layout.indent)
    const afterDash = model?.form === 'block' ? this.text.slice(model.from, model.start) : ''
    return column + 1 + (/^ +$/.test(afterDash) ? afterDash.length : 1)
  }

  private children(value: Container, column: number, cousins: readonly Entry[]): string {
    let lines = ''
    for (let at = 0; at < value.size; at++) {
      const step = markedStepAt(value, at)
      const [key, child] = [typeof step === 'number' ? undefined : step, value.markedAt(at)]
      lines += this.old.entry(key, child, column) ?? this.entry(key, child, column, neighbours(cousins, at))
    }
    return lines
  }

  private blockText(marked: MarkedValue, { kind, column }: Parent, model: Slot | undefined): Body | undefined {
    const old = model?.form === 'block-text' ? this.text.slice(model.start, model.end) : ''
    const value = unmarked(marked) as string
    const isBlockPlace = old !== '' || (value.includes('\n') && model?.form !== 'double')
    const placeStyle = !isBlockPlace ? undefined : old.startsWith('>') ? '>' : '|'
    const style = valueMarks(marked)?.style ? blockStyleOf(marked) : placeStyle
    if (!style || !this.layout.usesBlocks) return undefined
    const stated = kind === 'root' ? undefined : /^.[+-]?(\d)/.exec(old)?.[1]
    const block = stated && style === '|' ? blockWithStatedIndent(value, stated) : yamlBlock(value, style)
    if (!block) return undefined
    const usual = spaces(Math.max(0, column) + (kind === 'dash' ? 2 : this.layout.indent))
    const indent = stated ? spaces(column + Number(stated)) : (/\n( +)\S/.exec(old)?.[1] ?? usual)
    const [, ...oldLines] = old.split(/\r?\n/).map((line) => line.slice(indent.length))
    const lines =
      style === '>' ? refolded(oldLines.join('\n'), block.lines.join('\n'), BLOCK_FOLD).split('\n') : block.lines
    return { first: block.header, rest: lines.map((line) => (line && indent + line) + this.eol).join('') }
  }

  /** The space before a value that follows its key or dash on the line. */
  private padding(column: number, near: readonly Entry[]): string {
    const { text } = this
    const gaps = near
      .filter(({ slot }) => /^ +$/.test(text.slice(slot.from, slot.start)))
      .map(({ slot }) => ({ start: columnOf(text, slot.from), end: columnOf(text, slot.start) }))
    return alignedPadding(gaps, column) ?? ' '
  }

  private plainLines(value: Container, column: number): string {
    let lines = ''
    writeYamlEntries(value, column, this.layout, (line) => (lines += line + this.eol))
    return lines
  }
}
