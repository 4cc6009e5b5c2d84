/** A hit of `grep` as a line that editors and terminals can jump from: `values.yaml:12:3: .image.tag = "1.27"`. */
import { cutEnd, printable } from '../printing/cells.js'
import { paint, slotOf, type Palette } from '../printing/palette.js'
import { unmarked, type MarkedValue } from '../tree/marks.js'
import { isContainer } from '../tree/value.js'
import { UNITS_PER_CELL } from './diff/excerpts.js'
import { FOR_PEOPLE, literalOf } from './diff/literal.js'

/** A list or an object is cut to this many cells, since a key near the root holds all of a file. */
const CONTAINER_WIDTH = 160

export interface HitRow {
  readonly file: string
  readonly line: number
  readonly column: number
  /** Null for a value that an expression made. */
  readonly path: string | null
  readonly value: MarkedValue
}

export function hitLine({ file, line, column, path, value }: HitRow, palette?: Palette): string {
  const text = isContainer(value)
    ? cutEnd(literalOf(value, FOR_PEOPLE, UNITS_PER_CELL * CONTAINER_WIDTH), CONTAINER_WIDTH)
    : literalOf(value, FOR_PEOPLE)
  const place = paint(palette, 'muted', `${printable(file)}:${line}:${column}:`)
  const name = path === null ? '' : `${paint(palette, 'key', printable(path))} = `
  return `${place} ${name}${paint(palette, slotOf(unmarked(value)), text)}`
}
