/** The records of a log take the colour of their level, in the tree and in the table. */
import type { ThemeSlot } from '../../config/themes.js'
import { List } from '../../tree/value.js'
import { severityOf, type Severity } from '../meaning/records.js'
import type { Row } from '../panes/row.js'
import type { PaneLine } from './pane-line.js'

const SLOTS: Readonly<Record<Severity, ThemeSlot>> = { error: 'error', warning: 'warning', debug: 'muted' }
/** Keys, the cursor, matches and marks of changes keep their own colours. */
const VALUE_SLOTS: readonly (ThemeSlot | undefined)[] = ['string', 'number', 'bool', 'null']

/** A record is an item of a list, or a document of a stream. So `logging: {level: error}` in a config is none. */
function recordSeverity(row: Row | undefined): Severity | undefined {
  return row?.owner?.value instanceof List ? severityOf(row.value) : undefined
}

export function inLevelColour(line: PaneLine): PaneLine {
  const severity = recordSeverity(line.row) ?? recordSeverity(line.row?.owner)
  if (!severity) return line
  const segments = line.segments.map((part) =>
    VALUE_SLOTS.includes(part.slot) ? { ...part, slot: SLOTS[severity] } : part,
  )
  return { ...line, segments }
}
