/** The jq that keys write on the user's behalf, to keep the rows that have some cell. */
import { jsonText } from '../../tree/json/writer.js'
import type { Value } from '../../tree/value.js'
import type { RowTest } from '../panes/criteria.js'

/** `cell` is the jq path from a row to its cell. */
export function hasValue(cell: string, value: Value): string {
  if (typeof value !== 'number' || Number.isFinite(value)) return `${cell} == ${jsonText(value)}`
  return Number.isNaN(value) ? `(${cell} | isnan)` : `${cell} == ${value > 0 ? '' : '-'}infinite`
}

export function isBlank(cell: string): string {
  return `${cell} == null or ${cell} == ""`
}

export function inJq(text: string): RowTest {
  return { text, language: 'jq', isByKey: true }
}
