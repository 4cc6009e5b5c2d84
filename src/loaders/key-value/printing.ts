/** What the printers of INI, .env and properties share. */
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import type { Path } from '../../tree/path.js'
import { List, type Dict } from '../../tree/value.js'
import { repeatsAsList, scalarText } from './dialect.js'
import { dialectOf } from './document.js'

export interface PrintedEntry {
  readonly key: string
  readonly path: Path
  readonly value: MarkedValue
  readonly text: string
}

/** One for each line. Only a list that repeats in the file that it came from is printed, since readers keep the last of any other. */
export function printedEntries(dict: Dict, parent: Path, title: string, keys = dict.keys()): PrintedEntry[] {
  const dialect = dialectOf(dict)
  return keys.flatMap((key) => {
    const entry = (value: MarkedValue, path: Path): PrintedEntry => ({
      key,
      path,
      value,
      text: scalarText(unmarked(value), path, title),
    })
    const value = dict.getMarked(key)!
    if (!(value instanceof List && dialect && repeatsAsList(dialect, key, false))) return entry(value, [...parent, key])
    return value.items().map((_, at) => entry(value.markedAt(at), [...parent, key, at]))
  })
}
