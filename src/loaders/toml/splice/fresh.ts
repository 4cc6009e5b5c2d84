/** New TOML, written as its siblings are: a section, dotted keys or an inline table, with their spacing and quotes. */
import { alignedPadding, lineStart } from '../../../edit/text/lines.js'
import type { MarkedValue } from '../../../tree/marks.js'
import type { Path } from '../../../tree/path.js'
import { Dict, isContainer, type List } from '../../../tree/value.js'
import { type Member, type Table } from '../outline.js'
import type { Elements, Ranged, ValueNode, PairNode } from '../nodes.js'
import { isTableList, tomlKey, tomlSections } from '../write.js'
import type { Plan, Scope, Section } from './plan.js'
import { styledLike } from './scalars.js'

const NEIGHBOURS = 8
const MODEL_PAIRS = 64

export class FreshToml {
  constructor(
    private readonly text: string,
    private readonly eol: string,
    /** The text of a value that is a copy of an inline table of the file, edited to match. */
    private readonly copied: (value: MarkedValue, path: Path) => string | undefined,
  ) {}

  /** The statements of a key that is new at a position among `siblings`. */
  member(value: MarkedValue, scope: Scope, siblings: readonly Member[], position: number): Plan {
    const { path, prefix } = scope
    const end = Math.min(siblings.length, position + NEIGHBOURS)
    const near = siblings.slice(Math.max(0, Math.min(position, end) - NEIGHBOURS), end)
    const pairs = pairsAmong(near)
    const key = prefix + tomlKey(path.at(-1) as string, path)
    const form = formOf(value, scope, near)
    if (form === 'section') return { lines: [], sections: this.sections(value as Dict, path, near.findLast(hasHeader)) }
    if (form === 'pair') return { lines: [{ text: this.pair(key, value, path, pairs) }], sections: [] }
    const lines = (value as Dict).keys().map((name, at) => {
      const inner = [...path, name]
      return { text: this.pair(`${key}.${tomlKey(name, inner)}`, (value as Dict).markedAt(at), inner, pairs) }
    })
    return { lines, sections: [] }
  }

  /** The sections of a new table or list of tables, with the indents and spacing of `model`. */
  sections(value: Dict | List, path: Path, model: Table | undefined): Section[] {
    const { text } = this
    const old = model?.header
    const pair = old?.body[0]
    const indentOf = (node: Ranged | undefined): string =>
      node ? text.slice(lineStart(text, node.range[0]), node.range[0]) : ''
    const isTight = pair !== undefined && text.slice(pair.key.range[1], pair.value.range[0]) === '='
    const pairs = old?.body.slice(0, MODEL_PAIRS) ?? []
    const namesakes = new Map(pairs.map((pair) => [text.slice(...pair.key.range), pair.value]))
    // The table's own values, which open its first section, are typed and quoted like the model's.
    const styled = (line: string, isOwn: boolean): string => {
      const key = /^[\w-]+(?= = )/.exec(line)?.[0]
      if (key === undefined) return line
      const field = isOwn && value instanceof Dict ? value.getMarked(key) : undefined
      const namesake = namesakes.get(key)
      const isStyled = namesake !== undefined && field !== undefined && !isContainer(field)
      const written = isStyled ? this.item(field, [...path, key], [namesake]) : line.slice(key.length + 3)
      return key + (namesake || isTight ? this.equals(key, pairs) : ' = ') + written
    }
    return tomlSections(value, path).map(([header, ...lines], at) => ({
      header: indentOf(old) + header!,
      lines: lines.map((line) => ({ text: indentOf(pair) + styled(line.replaceAll('\n', this.eol), at === 0) })),
    }))
  }

  /** A new item of an array. Among floats or dates it is one too, if it can be. */
  item(value: MarkedValue, path: Path, elements: Elements): string {
    const count = Math.min(NEIGHBOURS, elements.length)
    const near = Array.from({ length: count }, (_, at) => elements.at(elements.length - count + at)!)
    const [model] = near
    const isTyped = model?.type === 'scalar' && (model.kind === 'float' || model.kind === 'date')
    const isUniform = isTyped && near.every((node) => node.type === 'scalar' && node.kind === model.kind)
    return isUniform ? styledLike(model, '', value, path, this.eol) : this.beside(value, path, near)
  }

  private pair(key: string, value: MarkedValue, path: Path, pairs: readonly PairNode[]): string {
    const values = pairs.map((pair) => pair.value)
    return key + this.equals(key, pairs) + this.beside(value, path, values)
  }

  private equals(key: string, pairs: readonly PairNode[]): string {
    const { text } = this
    const last = pairs.at(-1)
    if (!last) return ' = '
    if (text[last.key.range[1]] === '=') return text.slice(last.key.range[1], last.value.range[0])
    const gaps = pairs.map(({ range: [start], key: { range } }) => ({
      start: range[1] - start,
      end: text.indexOf('=', range[1]) - start,
    }))
    return `${alignedPadding(gaps, key.length) ?? ' '}= `
  }

  /** A value in the quotes that all the strings among its siblings have, or with their inline tables' padding. */
  private beside(value: MarkedValue, path: Path, siblings: readonly ValueNode[]): string {
    const copy = this.copied(value, path)
    if (copy !== undefined) return copy
    const strings = siblings.filter((node) => node.type === 'scalar').filter(({ kind }) => kind === 'string')
    const isLiteral = strings.every((node) => node.style === 'literal' && !node.multiline)
    const written = styledLike(isLiteral ? strings[0] : undefined, '', value, path, this.eol)
    const table = siblings.findLast((node) => node.type === 'inline-table' && node.body.length > 0)
    const isUnpadded = table !== undefined && /\S/.test(this.text[table.range[0] + 1]!)
    return isUnpadded && written.startsWith('{ ') ? `{${written.slice(2, -2)}}` : written
  }
}

function pairsAmong(members: readonly Member[]): PairNode[] {
  return members.flatMap((member) => (member.kind === 'pair' ? [member.pair] : []))
}

function hasHeader(member: Member): member is Table {
  return member.kind === 'table' && member.header !== undefined
}

/** A table is written like a sibling that shares a key with it; else like any sibling table, sections first. */
function formOf(
  value: MarkedValue,
  { path, prefix, isInline }: Scope,
  near: readonly Member[],
): 'section' | 'dotted' | 'pair' {
  const allowsSection = !isInline && prefix === ''
  if (!(value instanceof Dict)) return allowsSection && isTableList(value) ? 'section' : 'pair'
  const isFlat = value.size > 0 && !value.values().some((field) => field instanceof Dict || isTableList(field))
  const inline = pairsAmong(near).flatMap((pair) => (pair.value.type === 'inline-table' ? [pair.value] : []))
  const tables = near.filter((member) => member.kind === 'table')
  const dotted = isFlat && !isInline ? tables.filter(({ isDotted }) => isDotted) : []
  const hasSections = near.some((member) => member.kind === 'tables') || tables.some(({ isDotted }) => !isDotted)
  if (allowsSection && hasSections && path.length === 1) return 'section'
  if (inline.some(({ body }) => body.some(({ key }) => value.has(key.keys[0]!.name)))) return 'pair'
  if (dotted.some(({ members }) => value.keys().some((key) => members.has(key)))) return 'dotted'
  if (allowsSection && hasSections) return 'section'
  if (inline.length > 0) return 'pair'
  if (dotted.length > 0 || (isFlat && !isInline && prefix !== '')) return 'dotted'
  return allowsSection ? 'section' : 'pair'
}
