/** What a cell counts as, when cells are added up, told apart or matched. */
import { jsonText } from '../../tree/json/writer.js'
import { parseDecimal, type Numeric } from '../../tree/number.js'
import { isNumber } from '../../tree/value.js'
import { doubleOf, type Cell } from './column.js'

/** A number, or text that spells one: a table's column is text as soon as it has one `n/a`. */
export function numberIn(cell: Cell): Numeric | undefined {
  if (typeof cell === 'string') return parseDecimal(cell.trim())
  return isNumber(cell) && !Number.isNaN(cell) ? cell : undefined
}

/** One text for all spellings of a number: `1.50` and `15e-1` give `1.5`. Digits that a double would lose are kept. */
export function canonicalDigits(number: Numeric): string {
  if (typeof number === 'number') return String(number)
  if (!Number.isNaN(doubleOf(number)) || /e/i.test(number.text)) return String(number.value)
  return number.text.includes('.') ? number.text.replace(/\.?0*$/, '') : number.text
}

const SORTED = { sortKeys: true }

/** The same key for cells that are equal, as a `Map` compares keys. A missing cell is null; `7` and `"7"` differ. */
export function identityOf(cell: Cell): string | number | boolean | null {
  if (cell === undefined || cell === null) return null
  if (typeof cell === 'string') return cell.startsWith('\0') ? `\0"${cell}` : cell
  if (typeof cell !== 'object') return cell
  if (!isNumber(cell)) return `\0${jsonText(cell, SORTED)}`
  const digits = canonicalDigits(cell)
  return digits === String(cell.value) ? cell.value : `\0${digits}`
}

/** `name`, or else the first of `name_2`, `name_3`… that is not taken. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name
  for (let count = 2; isTaken(free); count++) free = `${name}_${count}`
  return free
}
