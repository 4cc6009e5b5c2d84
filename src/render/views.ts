/** The table of views: the outputs that are no data format. */
import { chartPrinter } from './chart/chart.js' // deferred
import { schemaPrinter } from './inferred-schema.js' // deferred
import { listPrinter } from './list.js'
import { markdownPrinter } from './markdown.js'
import { mermaidPrinter } from './mermaid.js' // deferred
import { pathsPrinter, rawPrinter } from '../printing/plain-lines.js'
import type { PrinterFactory } from '../printing/printer.js'
import { shapePrinter } from './shape.js' // deferred
import { statsPrinter } from './stats/stats.js' // deferred
import { tablePrinter } from './table/table.js'
import { treePrinter } from './tree.js' // deferred

export interface View {
  readonly name: string
  readonly write: PrinterFactory
  /** The files that `:export` writes so. */
  readonly extensions?: readonly string[]
  /** Whether `--flatten` applies. */
  readonly hasColumns?: boolean
  /** Whether it shows a format's remarks, such as a token's expiry, and whether it can nest them. */
  readonly showsRemarks?: 'flat' | 'nested'
}

export const VIEWS = [
  { name: 'table', write: tablePrinter, hasColumns: true, showsRemarks: 'flat' },
  { name: 'list', write: listPrinter, hasColumns: true, showsRemarks: 'flat' },
  { name: 'tree', write: treePrinter, showsRemarks: 'nested' },
  { name: 'mermaid', write: mermaidPrinter, showsRemarks: 'nested', extensions: ['mmd'] },
  { name: 'markdown', write: markdownPrinter, hasColumns: true, extensions: ['md', 'markdown'] },
  { name: 'raw', write: rawPrinter },
  { name: 'paths', write: pathsPrinter },
  { name: 'shape', write: shapePrinter },
  { name: 'schema', write: schemaPrinter },
  { name: 'stats', write: statsPrinter, hasColumns: true },
  { name: 'chart', write: chartPrinter, hasColumns: true },
] as const satisfies readonly View[]
