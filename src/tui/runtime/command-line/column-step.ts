/** What a command line needs, if anything, to print a table's columns and no others. */
import type { Pausable } from '../../../support/pausable.js'
import { jsonText } from '../../../tree/json/writer.js'
import { formatPath, formatStep, type Path } from '../../../tree/path.js'
import { Dict, type Container, type Value } from '../../../tree/value.js'
import { columnChoice, columnPath, stepColumn } from '../../panes/columns.js'
import type { Row } from '../../panes/row.js'
import type { Setup } from '../../setup.js'
import { someRow, tableShape } from '../rows/rows-in-view.js'
import { isReachable } from './criteria-as-jq.js'

export interface ColumnStep {
  readonly columns: readonly string[]
  /** Changes one row. Without this, `--columns` does the job, which it can only for an output that has columns. */
  readonly jq?: string
}

/** `id`, or `"peer.host": .peer.host`. */
function* entryAsJq(table: Row, name: string, path: Path): Pausable<string> {
  const key = formatStep(name) === `.${name}` ? name : jsonText(name)
  if (path.length === 1) return key
  const isBlocked = (row: Value): boolean => row instanceof Dict && !isReachable(row, path)
  const mayFail = yield* someRow(table.value as Container, table.order, isBlocked)
  return `${key}: ${mayFail ? `(try ${formatPath(path)} catch null)` : formatPath(path)}`
}

export function* columnStep(
  table: Row,
  { flagWords, printsColumns, headers }: Setup,
): Pausable<ColumnStep | undefined> {
  // With no -o, the line prints JSON into a pipe, whatever the TUI would print.
  const hasColumns = printsColumns === true && flagWords?.output.includes('-o') === true
  const shape = yield* tableShape(table)
  const keyColumn = table.value instanceof Dict ? [headers[0]] : []
  const columns = [...keyColumn, ...shape.columns]
  const needsHeader = hasColumns && (shape.differs !== undefined || table.itemCount === 0)
  if (shape.columns.length === 0 || !(needsHeader || shape.differs?.startsWith('by-'))) return undefined
  if (hasColumns && shape.columns.every((name) => stepColumn(table, name) === name)) return { columns }
  const entries: string[] = []
  for (const name of columns) entries.push(yield* entryAsJq(table, name, columnPath(table, name)))
  const hidden = columnChoice(table).hidden.map((name) => formatPath([name]))
  const jq = shape.differs === 'by-hiding' && !hasColumns ? `del(${hidden.join(', ')})` : `{${entries.join(', ')}}`
  return { columns, jq: shape.hasOtherRows ? `objects |= ${jq}` : jq }
}
