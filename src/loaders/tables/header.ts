/** Finding a table's header among its first rows. CSV and workbooks share these rules. */

export type Rows = readonly (readonly string[])[]

/** The rows on which every guess at a table's layout is made. */
export const SAMPLE_ROWS = 100

export function isBlankCell(cell: string): boolean {
  return cell.trim() === '' || cell === '\x1a'
}

export function isBlankRow(cells: readonly string[]): boolean {
  return cells.every(isBlankCell)
}

/** The commonest number of cells in a row, and the share of the rows that have it. */
export function usualWidth(rows: Rows): { width: number; share: number } {
  const counts = new Map<number, number>()
  const filled = rows.filter((row) => !isBlankRow(row))
  for (const { length } of filled) counts.set(length, (counts.get(length) ?? 0) + 1)
  const [width = 0, count = 0] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? []
  return { width, share: count / filled.length }
}

const MAX_TITLE_ROWS = 20
const MAX_COMPARED_COLUMNS = 100
const NUMBER = /^\s*-?[\d.,]+$/
const YEAR = /^\s*(19|20)\d\d$/

/** The position of the header among the rows: past blank rows, and past titles that are clearly no header. */
export function headerPosition(rows: Rows): number {
  const sample = rows.slice(0, SAMPLE_ROWS)
  const first = Math.max(
    0,
    rows.findIndex((row) => !isBlankRow(row)),
  )
  const { width } = usualWidth(sample.slice(first + 1))
  const filled = (row: readonly string[]): number => row.filter((cell) => cell.trim() !== '').length
  const isHeader = (row: readonly string[]): boolean =>
    row.length === width &&
    filled(row) >= Math.max(2, width - 1) &&
    row.some((cell) => /\p{L}/u.test(cell)) &&
    !isLabelled(row)
  const uncommented = sample.findIndex((row) => !isBlankRow(row) && !row[0]!.startsWith('#'))
  if (uncommented > first && isHeader(sample[uncommented]!) && namesNumbers(sample, uncommented)) return uncommented
  if (uncommented > first && width === 1 && isCommentedColumn(sample.slice(first, uncommented + 1))) return uncommented
  const found = sample.slice(0, MAX_TITLE_ROWS).findIndex(isHeader)
  if (found <= first || sample.slice(found + 1).every(isBlankRow)) return first
  if (isBlankRow(sample[found - 1]!))
    return sample.slice(first, found).every((row) => filled(row) < width || isLabelled(row)) ? found : first
  // With no blank row between, a lone first cell is a title, but only above names rather than numbers.
  const isTitle = (row: readonly string[]): boolean => isBlankRow(row.slice(1)) && (row.length === 1 || width > 2)
  if (sample[found]!.some((cell) => NUMBER.test(cell) && !YEAR.test(cell))) return first
  const above = sample.slice(first, found)
  if (above.every(isTitle)) return found
  // Any shorter row is a title too, if the row below it is clearly a header.
  return namesNumbers(sample, found) && above.every((row) => row.length < width) ? found : first
}

/** Whether a name in this row stands over a column of numbers. */
export function namesNumbers(rows: Rows, position: number): boolean {
  const below = rows.slice(position + 1).filter((row) => !isBlankRow(row))
  const holdsNumbers = (column: number): boolean =>
    below.length > 0 && below.every((row) => NUMBER.test(row[column] ?? ''))
  return rows[position]!.some((cell, column) => /\p{L}/u.test(cell) && holdsNumbers(column))
}

/** Such as `Account:,1234`, above a bank's table. */
function isLabelled([label = '', value = '']: readonly string[]): boolean {
  return label.endsWith(':') && !value.endsWith(':')
}

/** Comments, or the line that PowerShell starts an export with, and then a name. A lone `#` word may be a name itself. */
function isCommentedColumn(rows: Rows): boolean {
  const [name = '', ...others] = rows.at(-1)!
  const comments = rows.slice(0, -1).filter((row) => !isBlankRow(row))
  return others.length === 0 && /\p{L}/u.test(name) && comments.every(([start]) => /^#(TYPE)? /.test(start!))
}

/** Whether the header has as many cells that are like those below them as it has names over such cells. */
export function looksLikeRecord([header = [], ...rest]: Rows): boolean {
  if (header.every((cell) => /^[\d\s.,:/+-]+$/.test(cell))) return true
  const below = rest.filter((row) => !isBlankRow(row) && row.some((cell, column) => cell !== header[column]))
  let [alike, names] = [0, 0]
  header.slice(0, MAX_COMPARED_COLUMNS).forEach((name, column) => {
    const cells = below.map((row) => row[column] ?? '').filter((cell) => cell.trim() !== '')
    if (name.trim() === '' || cells.length === 0) return
    const [own, shapes] = [shapeOf(name), cells.map(shapeOf)]
    const isUsual = (isWanted: (shape?: string) => boolean): boolean =>
      2 * shapes.filter(isWanted).length >= cells.length
    if (cells.includes(name) || (own !== undefined && isUsual((shape) => shape === own))) alike++
    else if (own === undefined && isUsual((shape) => shape !== undefined)) names++
  })
  return alike > 0 && alike >= names
}

const SHAPES: readonly (readonly [pattern: RegExp, shape: string])[] = [
  [YEAR, 'year'],
  [/^[-+(\s\p{Sc}]*[.,]?\d[-\d.,'%)\s\p{Sc}]*$/u, 'number'],
  [/^(true|false)$/i, 'boolean'],
  [/^\S+@\S+\.\w+$/, 'address'],
  [/^\w+:\/\//, 'link'],
  [/^(?=.*\d)[\da-f-]{12,}$/i, 'hash'],
]

/** What data looks like and a name does not, such as `9/9/9` for a date. Undefined for mere words. */
function shapeOf(cell: string): string | undefined {
  const known = SHAPES.find(([pattern]) => pattern.test(cell))?.[1]
  return known ?? (/\d/.test(cell) ? cell.replace(/\d+/g, '9').replace(/(?<=9[- ])\p{L}{3}(?=[- ]9)/u, 'm') : undefined)
}

const TOTAL = /^((grand )?total[es]?|sum|summe|gesamt|totaal|итого|合計|合计|합계):?$/i

/** Whether a row's first filled cell is a word such as `Total`. */
export function isTotalRow(cells: readonly string[]): boolean {
  return cells.length > 1 && TOTAL.test(cells.find((cell) => cell.trim() !== '')?.trim() ?? '')
}
