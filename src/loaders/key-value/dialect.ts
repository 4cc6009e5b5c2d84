/** What a format of keys and values says about its own spelling. */
import { spellingOf } from '../../tree/number.js'
import { marksOf, type MarkedValue } from '../../tree/marks.js'
import type { Path } from '../../tree/path.js'
import { Dict, isContainer, List, type Value } from '../../tree/value.js'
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
  /** What stays behind the value on its line, such as ` # why`. */
  readonly tail: string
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
  /** As `--dialect` takes it. */
  readonly name: string
  readonly title: string
  /** Names the marks of its values. Without this, a value's spelling says nothing more than its text. */
  readonly syntax?: string
  /** What may start a comment. A file that has none gets the first. */
  readonly commentMarks: readonly string[]
  /** Whether a comment may follow a value on its line. */
  readonly takesCommentBeside: boolean
  /** Between a key and its value, in a file that shows no other. */
  readonly separator: string
  /** Whether a key may stand alone, for null. */
  readonly hasLoneKeys?: boolean
  /** The keys whose repeats are a list. Of any other key the last one counts. */
  readonly listKeys?: RegExp
  /** The sections whose repeats are a list. Other sections of one name are one object. */
  readonly listSections?: RegExp
  /** The names that `--list` gave: lists even where there is one. */
  readonly lists?: readonly string[]
  /** Only a format with sections has this. */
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
    const hint =
      value instanceof Dict
        ? 'merge its keys into its parent, as --flatten does for -o env and -o properties, or use tojson'
        : 'make it text: join(",")'
    throw cannotHold(title, kindInWords(value), path, hint)
  }
  if (typeof value === 'number' && !Number.isFinite(value)) throw cannotHold(title, String(value), path)
  return typeof value === 'string' || typeof value === 'boolean' ? String(value) : spellingOf(value)
}

/** Whether `--list` names this key or section. `--list hosts` also names PHP's `hosts[]`. */
export function isAlwaysList({ lists }: Dialect, name: string): boolean {
  return lists !== undefined && (lists.includes(name) || lists.includes(name.replace(/\[\]$/, '')))
}

/** Whether the repeats of a key, or of a section, are a list. */
export function repeatsAsList(dialect: Dialect, name: string, isSection: boolean): boolean {
  return isAlwaysList(dialect, name) || (isSection ? dialect.listSections : dialect.listKeys)?.test(name) === true
}

/** Whether an entry of the root is written under headers: an object, or a list of objects. */
export function isSectionValue(value: Value): boolean {
  return (value instanceof List ? value.at(0) : value) instanceof Dict
}

/** Throws an `OutputError` for a value whose shape a file cannot have at this path. */
export function checkShape(value: Value, path: Path, dialect: Dialect): void {
  const { title, sectionName, hasLoneKeys } = dialect
  const name = path.at(-1)
  const mayBeSection = sectionName !== undefined && path.length === (typeof name === 'number' ? 2 : 1)
  if (path.length === 0 || (mayBeSection && value instanceof Dict)) {
    for (const [key, field] of rootOf(value, title).entries()) checkShape(field, [...path, key], dialect)
  } else if (value instanceof List && typeof name === 'string') {
    const areSections = mayBeSection && isSectionValue(value)
    const isEmptied = value.size === 0 && mayBeSection && repeatsAsList(dialect, name, true)
    if (!isEmptied && !repeatsAsList(dialect, name, areSections)) {
      const otherwise = areSections ? '' : '; or make it text: join(",")'
      throw cannotHold(title, 'a list', path, `if its program reads every repeat, add --list ${name}${otherwise}`)
    }
    if (value.items().some((item) => item instanceof Dict !== areSections) && mayBeSection)
      throw cannotHold(title, 'a list of both sections and values', path)
    value.items().forEach((item, at) => checkShape(item, [...path, at], dialect))
  } else if (value !== null || !hasLoneKeys) scalarText(value, path, title)
}

/** Throws an `OutputError` for characters that no file of settings can hold. */
export function checkCharacters(text: string, path: Path, title: string): void {
  if (text.includes('\0')) throw cannotHold(title, 'the character U+0000', path)
  if (!text.isWellFormed()) throw cannotHold(title, 'half of a surrogate pair', path)
}
