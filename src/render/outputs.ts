/** The table of output formats. */
import { collectBytes } from '../support/sink.js'
import type { Value } from '../tree/value.js'
import { csvPrinter, markdownPrinter } from './delimited.js'
import { jsonPrinter, ndjsonPrinter, pathsPrinter, rawPrinter } from './json.js'
import { listPrinter } from './list.js'
import { mermaidPrinter } from './mermaid.js'
import type { OutputFormat, PrintOptions } from './options.js'
import type { PrinterFactory } from './printer.js'
import { shapePrinter } from './shape.js'
import { tablePrinter } from './table/table.js'
import { tomlPrinter } from './toml.js'
import { treePrinter } from './tree.js'
import { yamlPrinter } from './yaml.js'

export const PRINTERS: Readonly<Record<OutputFormat, PrinterFactory>> = {
  table: tablePrinter,
  list: listPrinter,
  tree: treePrinter,
  mermaid: mermaidPrinter,
  json: jsonPrinter,
  ndjson: ndjsonPrinter,
  raw: rawPrinter,
  yaml: yamlPrinter,
  toml: tomlPrinter,
  csv: csvPrinter(','),
  tsv: csvPrinter('\t'),
  markdown: markdownPrinter,
  paths: pathsPrinter,
  shape: shapePrinter,
}

export function renderBytes(results: readonly Value[], format: OutputFormat, options: PrintOptions): Buffer {
  return collectBytes((sink) => {
    const printer = PRINTERS[format](sink, options)
    for (const result of results) printer.push(result)
    printer.end()
  })
}

export function renderText(results: readonly Value[], format: OutputFormat, options: PrintOptions): string {
  return renderBytes(results, format, options).toString()
}
