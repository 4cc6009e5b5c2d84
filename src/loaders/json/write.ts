import { lineWriter, writeItems } from '../../printing/plain-lines.js'
import { eachResult, type PrinterFactory } from '../../printing/printer.js'
import { List } from '../../tree/value.js'

export const jsonPrinter: PrinterFactory = (sink, options) => eachResult(lineWriter(sink, options))

export const ndjsonPrinter: PrinterFactory = (sink, options) => {
  const write = lineWriter(sink, { ...options, compact: true })
  let isFirst = true
  /** A first result that is a list, until it is known whether it is the only one. */
  let held: List | undefined
  return {
    push(result) {
      if (held) write(held)
      held = isFirst && result instanceof List ? result : undefined
      isFirst = false
      if (!held) write(result)
    },
    end: () => held && writeItems(held, write),
  }
}
