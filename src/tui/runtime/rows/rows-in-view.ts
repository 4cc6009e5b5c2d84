/** The columns of a whole table, for what takes all its rows and not only those on the screen. */
import { ROWS_PER_PAUSE, type Pausable } from '../../../support/pausable.js'
import { childAt, type Container } from '../../../tree/value.js'
import { columnChoice, columnsOf } from '../../panes/columns.js'
import type { Row } from '../../panes/row.js'

/** With the columns that only come into sight further down. */
export function* columnsInView(table: Row): Pausable<string[]> {
  const { itemCount, order } = table
  const columns = new Set(columnsOf(table))
  if (columnChoice(table).chosen && !columnChoice(table).spread.length) return [...columns]
  for (let start = 0; start < itemCount; start += ROWS_PER_PAUSE) {
    const rows = Array.from({ length: Math.min(ROWS_PER_PAUSE, itemCount - start) }, (_, at) => ({
      value: childAt(table.value as Container, order?.[start + at] ?? start + at),
    }))
    for (const column of columnsOf(table, rows)) columns.add(column)
    yield start / itemCount
  }
  return [...columns]
}
