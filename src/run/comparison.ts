/** The one way from two inputs to their differences, for the command line and the library. */
import { compareValues, type CompareOptions, type Delta } from '../edit/compare/compare.js'
import { keyOfFields } from '../edit/compare/item-keys.js'
import type { KeyUse } from '../edit/compare/pair-items.js'
import { compared } from '../edit/compare/same-data.js'
import { runSteps, type Steps } from '../query/pipeline.js'
import { Halt, type QueryHost } from '../query/query.js'
import { RunError, UsageError } from '../support/errors.js'
import { nearest } from '../support/nearest.js'
import type { Reporter } from '../support/reporter.js'
import { quoted } from '../support/words.js'
import { listOf } from '../tree/built.js'
import type { MarkedValue } from '../tree/marks.js'
import { parsePath } from '../tree/path-parser.js'
import type { Path } from '../tree/path.js'
import { Dict, List } from '../tree/value.js'
import { parsePathPattern, withoutPaths, type PathPattern } from './ignored-paths.js'
import { firstRespelledCell, type RespelledCell } from './respelled-cells.js'

/** One of the two inputs. */
export interface Side {
  /** Its documents, or the results of the steps on them. A missing or empty file has none. */
  readonly values: readonly MarkedValue[]
  /** Whether they are records of a stream, even if there is only one. */
  readonly isStream: boolean
  /** Whether it was read from cells of text, whose types are a guess. */
  readonly isTable?: boolean
}

export const NOTHING: Side = { values: [], isStream: false }

export interface Comparison {
  /** What was compared. Undefined for a side that has nothing. */
  readonly old: MarkedValue | undefined
  readonly new: MarkedValue | undefined
  /** Undefined if they are the same. */
  readonly delta: Delta | undefined
  /** Whether `old` is a list only because its documents were gathered into one. */
  readonly isOldGathered: boolean
  /** Whether the items of the two lists are documents. */
  readonly areDocuments: boolean
  readonly options: CompareOptions
}

/** All the results of the steps on one document. */
export function resultsOf(steps: Steps, document: MarkedValue, host?: QueryHost): MarkedValue[] {
  const results: MarkedValue[] = []
  try {
    runSteps(steps, document, (_, result) => void results.push(result), host)
  } catch (error) {
    throw error instanceof Halt ? new RunError(`the expression halted: ${error.text.trim()}`) : error
  }
  return results
}

/** What does not count as a difference. */
export interface Leniency {
  /** Paths, in which `[]` stands for any item. */
  readonly ignore?: readonly string[]
  /** The order of lists. */
  readonly unordered?: boolean
}

/** Compares pairs of sides under one choice of keys, and remembers whether those keys were of any use. */
export class Comparer {
  private readonly options: CompareOptions
  private readonly ignored: readonly PathPattern[]
  private isKeyFound = false
  private repeatedKey: string | undefined
  /** An item of a list that differs and does not have the key. */
  private recordWithoutKey: Dict | undefined
  private respelledCell: RespelledCell | undefined

  constructor(
    private readonly keyNames: readonly string[],
    { ignore = [], unordered }: Leniency = {},
  ) {
    const key = keyOfFields(keyNames.map((name) => ({ name, path: pathNamedBy(name) })))
    const chosenKey = keyNames.length === 0 ? undefined : { key, onList: (use: KeyUse) => this.noteUse(use) }
    this.options = { chosenKey, isUnordered: unordered }
    this.ignored = ignore.map(parsePathPattern)
  }

  /**
   * One document is compared with one. If either side has several, both are lists of documents; but a side that is one
   * list already, such as a table, stands for its items, so that its rows meet the records of a stream.
   */
  compare(before: Side, after: Side): Comparison {
    const isGathered = (side: Side, other: Side): boolean =>
      isSeveral(side) || (isSeveral(other) && !(side.values[0] instanceof List && !holdsOnlyLists(other)))
    const isOldGathered = isGathered(before, after)
    const isNewGathered = isGathered(after, before)
    const [old, fresh] = [this.valueOf(before, isOldGathered), this.valueOf(after, isNewGathered)]
    const delta = compareValues(old, fresh, this.options)
    const areRowsInOrder = before.isTable && after.isTable && !this.options.isUnordered
    if (compared.respelledNumber && areRowsInOrder && old instanceof List && fresh instanceof List)
      this.respelledCell ??= firstRespelledCell(old, fresh, delta)
    return {
      old,
      new: fresh,
      delta,
      isOldGathered,
      areDocuments: isOldGathered || isNewGathered,
      options: this.options,
    }
  }

  /** Says so if two cells were the same only as numbers. */
  noteRespelledCell(reporter: Reporter): void {
    if (!this.respelledCell) return
    const { column, oldText, newText } = this.respelledCell
    reporter.note(
      `${oldText} and ${newText} in column ${quoted(column)} are the same number; --strings compares cells as text`,
    )
  }

  /** Says so if the keys did not pair the items as the user will have expected. */
  warnAboutKeys(reporter: Reporter): void {
    if (this.repeatedKey !== undefined) {
      reporter.warn(`several items have ${this.repeatedKey}; those are paired by their content and order`)
    }
    if (this.isKeyFound || !this.recordWithoutKey) return
    const near = nearest(this.keyNames[0]!, this.recordWithoutKey.keys())
    const guess = near === undefined ? '' : `; did you mean ${quoted(near)}?`
    reporter.warn(`no item that differs has the key ${this.keyNames.map(quoted).join(' or ')}${guess}`)
  }

  private valueOf({ values }: Side, isGathered: boolean): MarkedValue | undefined {
    const value = isGathered ? listOf(values) : values[0]
    return value === undefined ? undefined : withoutPaths(value, this.ignored)
  }

  private noteUse({ items, isFound, repeated }: KeyUse): void {
    this.isKeyFound ||= isFound
    this.repeatedKey ??= repeated
    if (!isFound) this.recordWithoutKey ??= items.find((item) => item instanceof Dict)
  }
}

function isSeveral({ values, isStream }: Side): boolean {
  return values.length > 1 || (isStream && values.length > 0)
}

function holdsOnlyLists({ values }: Side): boolean {
  return values.every((value) => value instanceof List)
}

/** A name that is no path, such as `size [cm`, can still be a field. */
function pathNamedBy(name: string): Path {
  try {
    return parsePath(name)
  } catch (error) {
    if (error instanceof UsageError) return [name]
    throw error
  }
}
