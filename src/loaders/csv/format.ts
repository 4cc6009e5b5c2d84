import { OutputError } from '../../support/errors.js'
import { isContainer } from '../../tree/value.js'
import type { Editing, Format } from '../format.js'
import { loadCsv } from './load.js' // deferred
import { csvOutsideFault } from './writing/outside-reader.js' // deferred
import { readBackOptions, readsBackAround } from './writing/read-back.js' // deferred
import { recogniseCsv, recogniseTsv } from './layout/recognise.js'
import { spliceCsv } from './writing/splice.js' // deferred
import { csvPrinter } from './writing/write.js'

/** The steps from the root to a cell: a row, and then a column. */
const CELL_DEPTH = 2

const EDITING: Editing = {
  splice: spliceCsv,
  readBackOptions,
  readsBackPatches: readsBackAround,
  outsideFault: csvOutsideFault,
  checkValue(value, path) {
    const isCell = path.length >= CELL_DEPTH
    if (isCell && isContainer(value)) throw new OutputError('a CSV cell cannot hold a list or an object')
    if (!isCell && !isContainer(value)) throw new OutputError('a CSV row is an object, such as {"name": "x"}')
  },
}

export const CSV_FORMAT = {
  name: 'csv',
  title: 'CSV',
  extensions: ['csv'],
  mediaTypes: ['text/csv', 'application/csv'],
  isReadInFolders: true,
  recognise: recogniseCsv,
  read: loadCsv,
  write: csvPrinter(','),
  hasFunctions: true,
  editing: EDITING,
  isTable: true,
  isAllText: true,
} as const satisfies Format

export const TSV_FORMAT = {
  name: 'tsv',
  title: 'TSV',
  extensions: ['tsv', 'tab'],
  mediaTypes: ['text/tab-separated-values'],
  isReadInFolders: true,
  recognise: recogniseTsv,
  read: loadCsv,
  write: csvPrinter('\t'),
  editing: EDITING,
  isTable: true,
  isAllText: true,
} as const satisfies Format
