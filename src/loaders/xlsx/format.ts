import type { Format } from '../format.js'
import { loadWorkbook } from './load.js' // deferred
import { workbookPrinter } from './write.js' // deferred

export const XLSX_FORMAT = {
  name: 'xlsx',
  title: 'XLSX',
  extensions: ['xlsx', 'xlsm'],
  mediaTypes: ['application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'],
  binary: {
    // An encrypted workbook is no zip. It is in the container of the old Office formats.
    signature: /^\xd0\xcf\x11\xe0/,
    isOwnZip: (names) => names.some((name) => /^\/?(?:xl\/)?workbook\d*\.xml$/i.test(name)),
  },
  read: loadWorkbook,
  write: workbookPrinter,
  editing: { refusal: 'it is read-only; -o xlsx and :export write a new one, with the values alone' },
  isTable: true,
  hasSheets: true,
} as const satisfies Format
