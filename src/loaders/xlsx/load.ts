/** A workbook: one of its sheets, as a table. */
import type { ByteWindow } from '../../sources/byte-window.js'
import { Zip } from '../../sources/packed/zip.js'
import type { SeekableBytes } from '../../sources/seekable.js'
import { InputError } from '../../support/errors.js'
import { nearest } from '../../support/nearest.js'
import { counted, quoted } from '../../support/words.js'
import type { LoadContext, Loading } from '../loader.js'
import { readCells, type SheetCells } from './cells.js'
import { tableOf } from './table.js'
import { Workbook, type Sheet } from './workbook.js'

const MOST_LISTED = 30
const SEARCHED_BYTES = 256 * 1024 * 1024

export function* loadWorkbook({ seekable }: ByteWindow, context: LoadContext): Loading {
  const { name, reporter } = context
  if (seekable.read(0, 2).toString('latin1') !== 'PK') throw oldOfficeError(seekable, name)
  const workbook = new Workbook(new Zip(seekable, name))
  const { sheets } = workbook
  const sheet = chosenSheet(sheets, context)
  const cells = readCells(workbook, sheet)
  if (sheets.length > 1 && context.sheet === undefined) {
    const others = listed(sheets.filter((other) => other !== sheet))
    reporter.note(`${name}: this is the sheet ${quoted(sheet.name)}; it also has ${others} (see --sheet)`)
  }
  if (cells.rows.length === 0) reporter.note(`${name}: the sheet ${quoted(sheet.name)} is empty`)
  reportOddCells(cells, context)
  const names = sheets.map((each) => each.name)
  yield [{ value: tableOf(cells.rows, context), line: 1, sheets: { names, current: sheet.name } }]
}

function oldOfficeError(bytes: SeekableBytes, name: string): InputError {
  if (bytes.read(0, SEARCHED_BYTES).includes('EncryptedPackage', 0, 'utf16le'))
    return new InputError(`cannot read ${name}: it is encrypted`, { hint: 'save a copy without its password first' })
  const kind = 'an Excel spreadsheet (xls) or another old Office document, or an encrypted one'
  return new InputError(`${name} is ${kind}, which cannot be read`, { hint: 'save it as xlsx or CSV first' })
}

function listed(sheets: readonly Sheet[]): string {
  const names = sheets.slice(0, MOST_LISTED).map(({ name, isHidden }) => quoted(name) + (isHidden ? ' (hidden)' : ''))
  return names.join(', ') + (sheets.length > MOST_LISTED ? ` and ${sheets.length - MOST_LISTED} more` : '')
}

/** By its name, in any letter case as Excel takes it, or else by its number from 1. */
function chosenSheet(sheets: readonly Sheet[], { name, sheet: wanted }: LoadContext): Sheet {
  if (sheets.length === 0) throw new InputError(`${name} is a workbook with no sheet of cells`)
  if (wanted === undefined) return sheets.find(({ isHidden }) => !isHidden) ?? sheets[0]!
  const found =
    sheets.find((sheet) => sheet.name === wanted) ??
    sheets.find((sheet) => sheet.name.trim().toLowerCase() === wanted.trim().toLowerCase()) ??
    (/^\d+$/.test(wanted) ? sheets[Number(wanted) - 1] : undefined)
  if (found) return found
  const near = nearest(
    wanted,
    sheets.map((sheet) => sheet.name),
  )
  throw new InputError(`${name} has no sheet ${quoted(wanted)}; it has ${listed(sheets)}`, {
    hint: near === undefined ? undefined : `did you mean ${quoted(near)}?`,
  })
}

function reportOddCells({ errors, unsavedFormulas }: SheetCells, { name, reporter }: LoadContext): void {
  if (errors.count > 0) {
    const cells = counted(errors.count, 'cell holds', 'cells hold')
    reporter.note(`${name}: ${cells} an error such as #N/A, from ${errors.first}; it is read as text`)
  }
  if (unsavedFormulas.count > 0) {
    const formulas = counted(unsavedFormulas.count, 'formula has', 'formulas have')
    const remedy = 'a spreadsheet program works the values out when it saves the file'
    reporter.warn(
      `${name}: ${formulas} no saved value, from ${unsavedFormulas.first}, and null stands there; ${remedy}`,
    )
  }
}
