/** `--join`: every row stays, and gains the columns of each row of another table that has its key. */
import { bareText } from '../../printing/summary.js'
import { InputError, RunError } from '../../support/errors.js'
import { claimMemory } from '../../support/memory.js'
import type { Reporter } from '../../support/reporter.js'
import { counted, quoted } from '../../support/words.js'
import { DictBuilder, listOf } from '../../tree/built.js'
import { spellingOf } from '../../tree/number.js'
import { Dict, isNumber, List, type Value } from '../../tree/value.js'
import { canonicalDigits, freeName, identityOf } from '../columns/cell-keys.js'
import { columnOf, isEmptyCell, type Cell } from '../columns/column.js'
import { ColumnPresence } from '../columns/presence.js'
import type { Join } from '../row-steps.js'

/** The texts under which a cell is found. `7` has the key of `"7"`, and `1.50` those of `1.5` and of `"1.50"`. */
function keysOf(cell: Cell): string[] {
  if (isEmptyCell(cell)) return []
  return isNumber(cell) ? [...new Set([canonicalDigits(cell), spellingOf(cell)])] : [String(identityOf(cell))]
}

export class Joiner {
  private readonly index = new Map<string, Dict[]>()
  /** The other table's columns, each with its name in a joined row. */
  private readonly names = new Map<string, string>()
  private readonly ownNames = new Set<string>()
  private readonly presence: ColumnPresence
  private hasJoined = false
  private unmatched = 0
  private firstUnmatched: Value | undefined

  /** Throws a `RunError` if the other table lacks its column. */
  constructor(
    private readonly join: Join,
    documents: readonly Value[],
    private readonly reporter: Reporter,
  ) {
    const all = documents.flatMap((document) => (document instanceof List ? document.items() : [document]))
    const others = all.filter((row) => row instanceof Dict)
    if (others.length === 0 && all.length > 0) throw new RunError(`--join: ${join.file} has no rows with columns`)
    const presence = new ColumnPresence('--on', [join.otherColumn], ` in ${join.file}`)
    presence.look(listOf(others))
    presence.check()
    const cells = columnOf(listOf(others), join.otherColumn)
    others.forEach((other, row) => {
      claimMemory()
      for (const name of other.keys()) this.names.set(name, name)
      for (const key of keysOf(cells.at(row))) if (!this.index.get(key)?.push(other)) this.index.set(key, [other])
    })
    // The row has this column already, with the same value.
    if (join.column === join.otherColumn) this.names.delete(join.column.replace(/^\./, ''))
    this.presence = new ColumnPresence('--on', [join.column])
  }

  /** The columns that a joined row gains. */
  get addedColumns(): string[] {
    return [...this.names.values()]
  }

  /** Takes note of the rows' own columns. Rows that are surveyed before any is joined all get the same names. */
  survey(batch: List): void {
    this.presence.look(batch)
    let previous: readonly string[] | undefined
    for (let at = 0; at < batch.size; at++) {
      const row = batch.at(at)
      if (!(row instanceof Dict)) throw new InputError('--join needs rows whose columns have names')
      const keys = row.keys()
      if (keys !== previous) for (const key of keys) if (!this.ownNames.has(key)) this.addOwnName(key)
      previous = keys
    }
  }

  /** The batch must have been surveyed. */
  joined(batch: List): List {
    const { codes, cells } = columnOf(batch, this.join.column).coded()
    const matches = cells.map((cell) => [...new Set(keysOf(cell).flatMap((key) => this.index.get(key) ?? []))])
    const rows: Dict[] = []
    for (let at = 0; at < batch.size; at++) {
      const [row, others] = [batch.at(at) as Dict, matches[codes[at]!]!]
      for (const other of others) rows.push(this.widened(row, other))
      if (others.length > 0) continue
      rows.push(row)
      this.unmatched++
      this.firstUnmatched ??= cells[codes[at]!]
    }
    this.hasJoined = true
    return listOf(rows)
  }

  end(): void {
    this.presence.check()
    if (this.unmatched === 0) return
    const example = isEmptyCell(this.firstUnmatched) ? '' : `, such as ${quoted(bareText(this.firstUnmatched))}`
    this.reporter.note(`${counted(this.unmatched, 'row has', 'rows have')} no match in ${this.join.file}${example}`)
  }

  private addOwnName(own: string): void {
    this.ownNames.add(own)
    for (const [name, shown] of this.names) {
      if (shown !== own) continue
      const free = freeName(name, (next) => this.ownNames.has(next) || this.addedColumns.includes(next))
      this.names.set(name, free)
      if (this.hasJoined)
        this.reporter.warn(
          `--join: ${own} first appears in a late row; only from there on is ${this.join.file}'s ${free}`,
        )
    }
  }

  private widened(row: Dict, other: Dict): Dict {
    claimMemory()
    const wide = new DictBuilder()
    for (let at = 0; at < row.size; at++) wide.set(row.keyAt(at), row.markedAt(at))
    for (let at = 0; at < other.size; at++) {
      const name = this.names.get(other.keyAt(at))
      if (name !== undefined) wide.set(name, other.markedAt(at))
    }
    return wide.build()
  }
}
