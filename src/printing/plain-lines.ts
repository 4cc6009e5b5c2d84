/** Values as lines for programs, which hold nothing back: raw text and paths. */
import type { Sink } from '../support/sink.js'
import { scalarText, writeJson, type JsonStyle } from '../tree/json/writer.js'
import { formatStep, rootedPath } from '../tree/path.js'
import { isContainer, List, type Value } from '../tree/value.js'
import { Walker } from '../tree/walk.js'
import { printableLines } from './cells.js'
import { indentText, type PrintOptions } from './options.js'
import { jsonColors, paint, slotOf } from './palette.js'
import { eachResult, type PrinterFactory } from './printer.js'
import { isScalarList } from './summary.js'

export function lineWriter(
  sink: Sink,
  { raw, compact, indent, palette, forTerminal }: PrintOptions,
): (value: Value) => void {
  const style: JsonStyle = {
    indent: compact || indent === 0 ? undefined : indentText(indent),
    colors: palette && jsonColors(palette),
    forTerminal,
  }
  return (value) => {
    if (raw && typeof value === 'string') sink.write(forTerminal ? printableLines(value) : value)
    else writeJson(sink, value, style)
    sink.write('\n')
  }
}

export function writeItems(list: List, write: (value: Value) => void): void {
  for (let at = 0; at < list.size; at++) write(list.at(at)!)
}

export const rawPrinter: PrinterFactory = (sink, options) => {
  const write = lineWriter(sink, { ...options, raw: true, compact: true, palette: undefined })
  return eachResult((result) => (isScalarList(result) ? writeItems(result, write) : write(result)))
}

export const pathsPrinter: PrinterFactory = (sink, { pathStyle, palette, forTerminal }) =>
  eachResult((root) => {
    const prefixes = ['']
    const walker = new Walker(root)
    do {
      const { value, depth } = walker
      if (depth > 0) prefixes[depth] = prefixes[depth - 1] + formatStep(walker.step(), pathStyle)
      if (isContainer(value) && value.size > 0) continue
      const text = isContainer(value) ? (value instanceof List ? '[]' : '{}') : scalarText(value, { forTerminal })
      sink.write(
        `${paint(palette, 'key', rootedPath(prefixes[depth]!, pathStyle))} = ${paint(palette, slotOf(value), text)}\n`,
      )
    } while (walker.next())
  })
