/** `key: value` lines. */
import { Dict, List, type Value } from '../tree/value.js'
import { cutEnd, printable, widthOf } from '../printing/cells.js'
import { flattened } from '../printing/flatten.js'
import { cellsOf, chosenColumns, hintFor } from '../printing/grid.js'
import { itemLabel } from '../printing/options.js'
import { paint, slotOf } from '../printing/palette.js'
import { gathering, type PrinterFactory } from '../printing/printer.js'
import { fitted } from '../printing/summary.js'

export const listPrinter: PrinterFactory = (sink, options) => {
  const { palette, arrayStyle, width = Infinity } = options
  const quietly = { ...options, reporter: undefined }
  const writeField = (indent: string, name: string, value: Value): void => {
    const key = cutEnd(printable(name), Math.max(1, Math.floor((width - indent.length - 2) / 2)))
    const text = fitted(value, width - indent.length - widthOf(key) - 2)
    sink.write(`${indent}${paint(palette, 'key', key)}: ${paint(palette, slotOf(value), text)}\n`)
  }
  const writeFields = (indent: string, value: Value): void => {
    if (!(value instanceof Dict) || value.size === 0) return writeField(indent, 'value', value)
    const keys = chosenColumns((options.flatten ? flattened(value) : value).keys(), quietly)
    cellsOf(
      keys,
      options,
    )(value).forEach((cell, at) => {
      if (cell !== undefined) writeField(indent, hintFor(keys[at]!, options).title ?? keys[at]!, cell)
    })
  }
  const rows = (list: List, first: number): void => {
    for (let at = 0; at < list.size; at++) {
      const label = itemLabel(first + at, arrayStyle)
      if (label !== '' || first + at > 0) sink.write(`${paint(palette, 'muted', label)}\n`)
      writeFields(label && '  ', list.at(at)!)
    }
  }
  return gathering({
    whole: (value) => (value instanceof List && value.size > 0 ? rows(value, 0) : writeFields('', value)),
    rows,
  })
}
