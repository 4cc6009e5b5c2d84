/** What a format of keys and values says about its own spelling. */
import { numberText } from '../../tree/number.js'
import { marksOf, type MarkedValue } from '../../tree/marks.js'
import type { Path } from '../../tree/path.js'
import { Dict, isContainer, type Value } from '../../tree/value.js'
import { cannotHold, kindInWords } from '../saving/cannot-hold.js'
import type { Entry } from './entries.js'

/** Where a value is about to be written. */
export interface Setting {
  readonly path: Path
  /** The whole text of the file. */
  readonly source: string
  readonly eol: string
  /** The indent of the key. */
  readonly indent: string
  /** The entry whose value it replaces, or else a neighbour. */
  readonly model?: Entry
  readonly isReplacement: boolean
  /** A number or a boolean, which quotes would turn into text. */
  readonly isTyped: boolean
  /** Text that would be read as a number or a boolean, if it had no quotes. */
  readonly looksTyped: boolean
  canEncode(character: string): boolean
  note(message: string): void
}

export interface Spelled {
  readonly written: string
  readonly isQuoted: boolean
}

export interface Dialect {
  readonly title: string
  /** Names the marks of its values. Without this, a value's spelling says nothing more than its text. */
  readonly syntax?: string
  /** Matches a whole line that is a comment. */
  readonly commentLine: RegExp
  /** Between a key and its value, in a file that shows no other. */
  readonly separator: string
  /** Only a format with sections has this. It also has keys that stand alone, for null. */
  sectionName?(name: string, path: Path): string
  /** These throw an `OutputError` for what cannot be written. */
  key(key: string, setting: Setting): string
  value(text: string, setting: Setting): Spelled
}

/** A value as a file of this dialect spelled it, if it came from one. */
export function ownSpelling(value: MarkedValue | undefined, { syntax }: Dialect): Spelled | undefined {
  const marks = marksOf(value)
  if (marks?.text === undefined || marks.syntax !== syntax) return undefined
  return { written: marks.text, isQuoted: marks.style === 'quoted' }
}

export function rootOf(value: Value, title: string): Dict {
  if (value instanceof Dict) return value
  throw cannotHold(title, `${kindInWords(value)} as its root`, [], "put it under a key: -e '{name: .}'")
}

/** The text of a string, a number or a boolean. Anything else is an `OutputError`. */
export function scalarText(value: Value, path: Path, title: string): string {
  if (value === null) throw cannotHold(title, 'null', path, 'delete it, with del(.. | nulls), or make it ""')
  if (isContainer(value)) {
    const hint = value instanceof Dict ? 'merge its keys into its parent, or use tojson' : 'make it text: join(",")'
    throw cannotHold(title, kindInWords(value), path, hint)
  }
  if (typeof value === 'number' && !Number.isFinite(value)) throw cannotHold(title, String(value), path)
  return typeof value === 'string' || typeof value === 'boolean' ? String(value) : numberText(value)
}

/** Throws an `OutputError` for a value whose shape a file cannot have at this path. */
export function checkShape(value: Value, path: Path, dialect: Dialect): void {
  const { title, sectionName } = dialect
  const holdsEntries = path.length === 0 || (path.length === 1 && value instanceof Dict && sectionName)
  if (holdsEntries) {
    for (const [key, field] of rootOf(value, title).entries()) checkShape(field, [...path, key], dialect)
  } else if (value !== null || !sectionName) scalarText(value, path, title)
}
