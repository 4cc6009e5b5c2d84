/** The predicate of `--where` and of the TUI's `W`, which also notices why its answer may be none of the rows, or all. */
import { nearest } from '../../support/nearest.js'
import { quoted } from '../../support/words.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { numberText } from '../../tree/number.js'
import { formatStep } from '../../tree/path.js'
import { childAt, Dict, isContainer, isNumber, type Value } from '../../tree/value.js'
import { compileQuery, type CompileOptions } from '../compile.js'
import type { Language, Query } from '../query.js'
import { holds } from './holds.js'
import { namedKeys, type KeyPath } from './named-keys.js'

/** What the rows so far have shown. Plain data, so that another thread's can be added. */
export interface Sightings {
  rowCount: number
  /** The predicate's keys that no row has had. */
  missing: MissingKey[]
  /** The first text and number that were compared, in words. */
  mixed?: string
}

interface MissingKey {
  readonly path: KeyPath
  /** A key of one of the first rows that is spelled nearly so. */
  near?: string
}

/** Only so many rows are searched for a key that may have been meant. */
const ROWS_FOR_GUESS = 20
const LONGEST_TEXT = 40

export class Predicate {
  private readonly query: Query
  readonly language: Language
  readonly readsInputs: boolean
  readonly readsPlaces: boolean
  readonly namesKeys: boolean
  readonly sightings: Sightings

  /** Throws a `CompileError`. */
  constructor(
    readonly text: string,
    options: CompileOptions,
  ) {
    this.query = compileQuery(text, { ...options, onComparison: (a, b) => this.noteComparison(a, b) })
    this.language = this.query.language
    this.readsInputs = this.query.readsInputs
    this.readsPlaces = this.query.readsPlaces ?? false
    this.sightings = { rowCount: 0, missing: namedKeys(text, this.language).map((path) => ({ path })) }
    this.namesKeys = this.sightings.missing.length > 0
  }

  get program(): Query['program'] {
    return this.query.program
  }

  /** Throws a `RunError` for a failure that no missing key explains. */
  holds(row: MarkedValue): boolean {
    this.sightings.rowCount++
    if (this.sightings.missing.length > 0) this.lookForKeys(unmarked(row))
    return holds(this.query, row)
  }

  /** Takes in what the same predicate has seen on another thread. */
  add({ rowCount, missing, mixed }: Sightings): void {
    const { sightings } = this
    const theirs = new Map(missing.map((key) => [JSON.stringify(key.path), key]))
    sightings.rowCount = Math.max(sightings.rowCount, rowCount)
    sightings.mixed ??= mixed
    sightings.missing = sightings.missing.filter(({ path }) => theirs.has(JSON.stringify(path)))
    for (const key of sightings.missing) key.near ??= theirs.get(JSON.stringify(key.path))!.near
  }

  /** Each starts with a verb, for a sentence about the predicate. */
  get doubts(): string[] {
    return [this.mixedDoubt, this.keyDoubt].filter((doubt) => doubt !== undefined)
  }

  get mixedDoubt(): string | undefined {
    const { mixed } = this.sightings
    const advice =
      this.language === 'jq'
        ? 'any text counts as greater than any number; convert with tonumber or tostring'
        : 'the two are never equal and have no order; convert with double() or string()'
    return mixed && `compares ${mixed}, but ${advice}`
  }

  get keyDoubt(): string | undefined {
    const { rowCount, missing } = this.sightings
    const isBelow = ({ path }: MissingKey, { path: above }: MissingKey): boolean =>
      above.length < path.length && above.every((step, at) => step === path[at])
    const keys = missing.filter((key) => !missing.some((other) => isBelow(key, other)))
    if (rowCount === 0 || keys.length === 0) return undefined
    const guesses = keys.flatMap(({ path, near }) => (near === undefined ? [] : this.spelled(path.with(-1, near))))
    const names = keys.map(({ path }) => this.spelled(path)).join(' and ')
    return `names ${names}, which no row has${guesses.length > 0 ? `; did you mean ${guesses.join(' and ')}?` : ''}`
  }

  private spelled(path: KeyPath): string {
    const steps = path.map((step) => (step === null ? '[]' : formatStep(step, this.language))).join('')
    return this.language === 'cel' ? `_${steps}` : steps.replace(/^\[/, '.[')
  }

  /** Takes the keys that the row has off the list of missing ones. */
  lookForKeys(row: Value): void {
    const { sightings } = this
    const isInRow = (key: MissingKey): boolean => hasKey(row, key, 0, sightings.rowCount <= ROWS_FOR_GUESS)
    if (sightings.missing.some(isInRow)) sightings.missing = sightings.missing.filter((key) => !isInRow(key))
  }

  private noteComparison(a: unknown, b: unknown): void {
    if ((typeof a === 'string') === (typeof b === 'string') || this.sightings.mixed !== undefined) return
    const [text, other] = (typeof a === 'string' ? [a, b] : [b, a]) as [string, Value]
    if (!isNumber(other)) return
    const shown = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text
    this.sightings.mixed = `the text ${quoted(shown)} with the number ${numberText(other)}`
  }
}

/** Whether a value has the key's path from `depth` on. With `guesses`, a near miss is noted in `key`. */
function hasKey(value: Value | undefined, key: MissingKey, depth: number, guesses: boolean): boolean {
  const step = key.path[depth]!
  if (step === null) {
    if (!isContainer(value)) return false
    for (let at = 0; at < value.size; at++) {
      if (hasKey(childAt(value, at), key, depth + 1, guesses && at < ROWS_FOR_GUESS)) return true
    }
    return false
  }
  if (!(value instanceof Dict)) return false
  if (depth < key.path.length - 1) return hasKey(value.get(step), key, depth + 1, guesses)
  if (value.has(step)) return true
  if (guesses) key.near ??= nearest(step, value.keys())
  return false
}
