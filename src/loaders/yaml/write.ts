/** New YAML, line by line. The `yaml` package would need a copy of the whole tree, and cannot keep a number's digits. */
import { spaces } from '../../render/cells.js'
import type { PrintOptions } from '../../render/options.js'
import { paint, slotOf, type Palette } from '../../render/palette.js'
import { eachResult, type PrinterFactory } from '../../render/printer.js'
import { childAt, Dict, isContainer, List, type Container, type Value } from '../../tree/value.js'
import { Walker } from '../../tree/walk.js'
import { yamlBlock, yamlScalar, yamlString } from './write-scalars.js'

export interface YamlLayout {
  readonly indent: number
  /** How far a list is indented under its key. */
  readonly listIndent: number
  readonly usesBlocks: boolean
  readonly palette?: Palette
}

/** YAML needs a `?` before a longer key. */
const LONGEST_KEY = 1000

export function yamlLayout(options: PrintOptions): YamlLayout {
  const { literalBlockStrings = true, palette } = options
  const indent = options.yamlIndent ?? options.indent
  const width = typeof indent === 'number' && indent > 1 ? indent : 2
  return { indent: width, listIndent: width, usesBlocks: literalBlockStrings, palette }
}

export function isFilled(value: Value): value is Container {
  return isContainer(value) && value.size > 0
}

/** On one line. */
export function yamlFlow(value: Value, inFlow = true): string {
  if (!isContainer(value)) return yamlScalar(value, inFlow)
  const parts = Array.from({ length: value.size }, (_, at) => {
    const key = value instanceof Dict ? `${yamlString(value.keyAt(at), true)}: ` : ''
    return key + yamlFlow(childAt(value, at))
  })
  return value instanceof List ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`
}

/** Writes the entries of a filled container in block style, at a column. Lines come without their ends. */
export function writeYamlEntries(
  root: Container,
  column: number,
  layout: YamlLayout,
  writeLine: (line: string) => void,
): void {
  const { palette } = layout
  const columns = [column]
  /** The dashes that wait for the first line of their item. */
  let lead: string | undefined
  const walker = new Walker(root)
  while (walker.next()) {
    const { value, depth } = walker
    const step = walker.step()
    const at = columns[depth - 1]!
    let head = `${lead ?? spaces(at)}-`
    if (typeof step === 'string') {
      const key = yamlString(step)
      if (key.length > LONGEST_KEY) writeLine(`${lead ?? spaces(at)}? ${key}`)
      head = key.length > LONGEST_KEY ? `${spaces(at)}:` : `${lead ?? spaces(at)}${paint(palette, 'key', key)}:`
    }
    lead = undefined
    if (!isFilled(value)) {
      const block =
        layout.usesBlocks && typeof value === 'string' && value.includes('\n') ? yamlBlock(value, '|') : undefined
      writeLine(`${head} ${block?.header ?? paint(palette, slotOf(value), yamlFlow(value, false))}`)
      const indent = spaces(at + (typeof step === 'number' ? 2 : layout.indent))
      for (const line of block?.lines ?? []) writeLine(line && indent + paint(palette, 'string', line))
    } else if (typeof step === 'number') {
      lead = `${head} `
      columns[depth] = at + 2
    } else {
      writeLine(head)
      columns[depth] = at + (value instanceof List ? layout.listIndent : layout.indent)
    }
  }
}

export const yamlPrinter: PrinterFactory = (sink, options) => {
  const layout = yamlLayout(options)
  let isFirst = true
  return eachResult((result) => {
    const text = options.sourceText?.(result)
    if (!isFirst && !text?.startsWith('---'))
      sink.write(text && /^%/m.test(text.split(/^---/m, 1)[0]!) ? '...\n' : '---\n')
    isFirst = false
    if (text !== undefined) sink.write(text)
    else if (isFilled(result)) writeYamlEntries(result, 0, layout, (line) => sink.write(`${line}\n`))
    else sink.write(`${yamlFlow(result, false)}\n`)
  })
}
