/** New YAML, line by line. The `yaml` package would need a copy of the whole tree, and cannot keep a number's digits. */
import { spaces } from '../../printing/cells.js'
import type { PrintOptions } from '../../printing/options.js'
import { paint, slotOf, type Palette } from '../../printing/palette.js'
import { unmarked, type MarkedValue, type MarkedKey } from '../../tree/marks.js'
import { markedStepAt } from '../../tree/path.js'
import { Dict, isContainer, List, type Container, type Scalar } from '../../tree/value.js'
import { Walker } from '../../tree/walk.js'
import { valueMarks } from './marks.js'
import { afterTag, ownKeySpelling, ownSpelling, yamlBlock, yamlScalar, yamlString } from './write-scalars.js'

export interface YamlLayout {
  readonly indent: number
  /** How far a list is indented under its key. */
  readonly listIndent: number
  readonly usesBlocks: boolean
  readonly palette?: Palette
  /** The text that a container had in its file, without its tag and indent, if that is to be used. */
  readonly ownText?: (container: Container) => string | undefined
}

/** YAML needs a `?` before a longer key. */
const LONGEST_KEY = 1000

export function yamlLayout(options: PrintOptions): YamlLayout {
  const { literalBlockStrings = true, palette } = options
  const indent = options.yamlIndent ?? options.indent
  const width = typeof indent === 'number' && indent > 1 ? indent : 2
  return { indent: width, listIndent: width, usesBlocks: literalBlockStrings, palette }
}

export function isFilled(value: MarkedValue): value is Container {
  return isContainer(value) && value.size > 0
}

export function yamlKey(key: MarkedKey, inFlow: boolean): string {
  return ownKeySpelling(key, inFlow) ?? yamlString(unmarked(key), inFlow)
}

/** On one line, with its tag. Outside brackets, a null that was written as nothing is that again. */
export function yamlFlow(value: MarkedValue, inFlow = true): string {
  const marks = valueMarks(value)
  if (!isContainer(value)) {
    const plain = unmarked(value) as Scalar
    return afterTag(marks?.tag, ownSpelling(plain, marks, inFlow) ?? yamlScalar(plain, inFlow))
  }
  const parts = Array.from({ length: value.size }, (_, at) => {
    const key = value instanceof Dict ? `${yamlKey(value.markedKey(value.keyAt(at)), true)}: ` : ''
    return key + yamlFlow(value.markedAt(at))
  })
  return afterTag(marks?.tag, value instanceof List ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`)
}

/** The block form that a string had in its file; else `|` if it has several lines and no quotes of its own. */
export function blockStyleOf(value: MarkedValue): '|' | '>' | undefined {
  const [text, style] = [unmarked(value), valueMarks(value)?.style]
  if (typeof text !== 'string' || style === 'double') return undefined
  return style === 'folded' ? '>' : style === 'literal' || text.includes('\n') ? '|' : undefined
}

/** Writes the entries of a filled container in block style, at a column. Lines come without their ends. */
export function writeYamlEntries(
  root: Container,
  column: number,
  layout: YamlLayout,
  writeLine: (line: string) => void,
): void {
  const { palette } = layout
  /** The column of the entries at each depth. */
  const columns = [column]
  /** The dashes that wait for the first line of their item. */
  let lead: string | undefined
  const walker = new Walker(root)
  for (let enters = true; walker.next(enters);) {
    const { marked: value, depth } = walker
    const step = markedStepAt(walker.parents[depth - 1]!, walker.positions[depth - 1]!)
    const isItem = typeof step === 'number'
    const at = columns[depth - 1]!
    let head = `${lead ?? spaces(at)}-`
    if (!isItem) {
      const key = yamlKey(step, false)
      if (key.length > LONGEST_KEY) writeLine(`${lead ?? spaces(at)}? ${key}`)
      head = key.length > LONGEST_KEY ? `${spaces(at)}:` : `${lead ?? spaces(at)}${paint(palette, 'key', key)}:`
    }
    lead = undefined
    const inner = (columns[depth] = at + (isItem ? 2 : value instanceof List ? layout.listIndent : layout.indent))
    enters = false
    if (!isFilled(value)) {
      writeLeaf(head, value, inner, layout, writeLine)
      continue
    }
    const tag = valueMarks(value)?.tag
    const own = layout.ownText?.(value)
    if (own !== undefined) writeOwnText(tag ? `${head} ${tag}` : head, isItem && !tag, own, inner, writeLine)
    else if (isItem && !tag) lead = `${head} `
    else writeLine(tag ? `${head} ${tag}` : head)
    enters = own === undefined
  }
}

function writeLeaf(
  head: string,
  value: MarkedValue,
  column: number,
  layout: YamlLayout,
  writeLine: (line: string) => void,
): void {
  const { palette } = layout
  const style = layout.usesBlocks ? blockStyleOf(value) : undefined
  const block = style && yamlBlock(unmarked(value) as string, style)
  const text = block
    ? afterTag(valueMarks(value)?.tag, block.header)
    : paint(palette, slotOf(unmarked(value)), yamlFlow(value, false))
  writeLine(text === '' ? head : `${head} ${text}`)
  for (const line of block?.lines ?? []) writeLine(line && spaces(column) + paint(palette, 'string', line))
}

/** Brackets on one line stay on that of their key. With `followsDash`, the first entry of a block does too. */
function writeOwnText(
  head: string,
  followsDash: boolean,
  text: string,
  column: number,
  writeLine: (line: string) => void,
): void {
  const lines = text.replace(/\n$/, '').split('\n')
  const joinsHead = lines.length === 1 && /^[[{]/.test(text) ? true : followsDash && /^[^\s#]/.test(text)
  writeLine(joinsHead ? `${head} ${lines.shift()!}` : head)
  for (const line of lines) writeLine(line && spaces(column) + line)
}
