/** The plain lines among a log's records, which have no place in an output that is all columns. */
import { counted } from '../support/words.js'
import { listOf } from '../tree/built.js'
import { Dict, List, type Value } from '../tree/value.js'
import type { PrintOptions } from './options.js'

/**
 * Whether a list is records with lines of text among them. A list that is as much numbers or lists as it is records and
 * text is only a list of values, unless columns were asked for.
 */
export function hasLooseLines(value: Value, { columns }: PrintOptions): value is List {
  if (!(value instanceof List)) return false
  let [records, lines] = [0, 0]
  for (let position = 0; position < value.size; position++) {
    const item = value.at(position)
    if (item instanceof Dict) records++
    else if (typeof item === 'string') lines++
  }
  const others = value.size - records - lines
  if (records === 0 || records === value.size) return false
  return columns !== undefined || (lines > 0 && 2 * others < records + lines)
}

export function onlyRecords(list: List): List {
  return listOf(list.items().filter((item) => item instanceof Dict))
}

export function looseLinesWarning(count: number): string {
  const lines = counted(count, 'plain line has no columns, and was', 'plain lines have no columns, and were')
  return `${lines} left out; JSON output keeps all`
}
