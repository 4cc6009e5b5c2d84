/** What a value means as an element, and what XML cannot hold. */
import { dictFromEntries, DictBuilder, EMPTY_DICT, listOf } from '../../tree/built.js'
import { numberText } from '../../tree/number.js'
import type { Path } from '../../tree/path.js'
import { Dict, isContainer, isNumber, List, MAX_TEXT_DEPTH, type Scalar, type Value } from '../../tree/value.js'
import { OutputError } from '../../support/errors.js'
import { cannotHold, kindInWords } from '../saving/cannot-hold.js'
import { ATTRIBUTE_MARK, codePointName, FORBIDDEN_CHARACTER, NAME, SPACE_KEY, TEXT_KEY } from './nodes.js'

const TITLE = 'XML'

/** An element's value, taken apart. */
export interface Shape {
  /** Under their keys, with the mark. */
  readonly attributes: Dict
  readonly children: Dict
  readonly text: string
}

export function isAttributeKey(key: string): boolean {
  return key.startsWith(ATTRIBUTE_MARK)
}

/** A number or a boolean is its text, and null is none. */
export function textOfScalar(value: Scalar): string {
  return isNumber(value) ? numberText(value) : String(value ?? '')
}

/** The value must have passed `checkElement`. */
export function shapeOf(value: Value): Shape {
  if (!isContainer(value)) return { attributes: EMPTY_DICT, children: EMPTY_DICT, text: textOfScalar(value) }
  const entries = [...(value as Dict).entries()]
  const isChild = ([key, field]: [string, Value]): boolean =>
    !isAttributeKey(key) && key !== TEXT_KEY && itemsOf(field).size > 0
  return {
    attributes: dictFromEntries(entries.filter(([key]) => isAttributeKey(key))),
    children: dictFromEntries(entries.filter(isChild)),
    text: textOfScalar(((value as Dict).get(TEXT_KEY) ?? null) as Scalar),
  }
}

/** The elements of one name: one element and a list of one are the same text. */
export function itemsOf(value: Value): List {
  return value instanceof List ? value : listOf([value])
}

interface CheckOptions {
  /** Spares what was read from this document. */
  readonly isLoaded?: (value: Value) => boolean
  /** The characters that the document's version cannot hold, if that is not 1.0. */
  readonly forbidden?: RegExp
}

let wholeName: RegExp | undefined

function checkName(name: string, path: Path): void {
  wholeName ??= new RegExp(`^${NAME}$`, 'u')
  if (!wholeName.test(name))
    throw cannotHold(TITLE, 'this name', path, 'a name starts with a letter or _, and has no spaces or symbols')
}

function checkText(value: Value, path: Path, { forbidden = FORBIDDEN_CHARACTER }: CheckOptions): void {
  if (isContainer(value)) throw cannotHold(TITLE, `${kindInWords(value)} in an attribute or as text`, path)
  if (typeof value === 'number' && !Number.isFinite(value)) throw cannotHold(TITLE, String(value), path)
  if (typeof value !== 'string') return
  const character = forbidden.exec(value)?.[0]
  if (character) throw cannotHold(TITLE, `the character ${codePointName(character)}`, path)
  if (!value.isWellFormed()) throw cannotHold(TITLE, 'half of a surrogate pair', path)
}

/** Throws an `OutputError` for a value that XML cannot hold at this path. */
export function checkValue(value: Value, path: Path, options: CheckOptions = {}): void {
  const step = path.at(-1)
  if (step === undefined) checkRoot(value)
  else if (step === TEXT_KEY) return checkText(value, path, options)
  else if (typeof step === 'number') {
    if (value instanceof List) throw cannotHold(TITLE, 'a list in a list', path, 'put it under a key: {item: .}')
  } else if (isAttributeKey(step)) {
    checkName(step.slice(1), path)
    if (value === null) throw cannotHold(TITLE, 'null in an attribute', path, 'delete it, or make it ""')
    return checkText(value, path, options)
  } else checkName(step, path)

  if (!isContainer(value)) return checkText(value, path, options)
  if (options.isLoaded?.(value)) return
  if (path.length > MAX_TEXT_DEPTH && path.filter((one) => typeof one === 'string').length >= MAX_TEXT_DEPTH)
    throw new OutputError(`XML cannot hold nesting of more than ${MAX_TEXT_DEPTH} levels`)
  if (value instanceof List) value.items().forEach((item, at) => checkValue(item, [...path, at], options))
  else for (const [key, field] of value.entries()) checkValue(field, [...path, key], options)
}

function checkRoot(value: Value): void {
  if (!(value instanceof Dict)) {
    const hint = `name the elements: -e '${value instanceof List ? '{root: {item: .}}' : '{root: .}'}'`
    throw cannotHold(TITLE, `${kindInWords(value)} as its root`, [], hint)
  }
  const hint = "a document is one element: -e '{root: .}'"
  if (value.size !== 1) throw cannotHold(TITLE, `a root with ${value.size} keys`, [], hint)
  const key = value.keyAt(0)
  if (isAttributeKey(key) || key === TEXT_KEY) throw cannotHold(TITLE, 'this key outside an element', [key], hint)
  const { size } = itemsOf(value.valueAt(0))
  if (size !== 1) throw cannotHold(TITLE, `${size} root elements`, [key], hint)
}

/** Whether `xml:space="preserve"` holds in an element, given whether it does in the parent. */
export function keepsSpaceIn(element: Value, parentKeepsSpace: boolean): boolean {
  const own = element instanceof Dict ? element.get(SPACE_KEY) : undefined
  return own === undefined ? parentKeepsSpace : own === 'preserve'
}

/** The value that an element is read as, once it has been written. */
export function asRead(
  value: Value,
  listNames: readonly string[],
  isLoaded: (value: Value) => boolean,
  parentKeepsSpace = false,
): Value {
  if (isLoaded(value)) return value
  const { attributes, children, text } = shapeOf(value)
  const keepsSpace = keepsSpaceIn(value, parentKeepsSpace)
  const builder = new DictBuilder()
  for (const [key, field] of attributes.entries()) builder.set(key, textOfScalar(field as Scalar))
  for (const [name, field] of children.entries()) {
    const items = itemsOf(field)
      .items()
      .map((item) => asRead(item, listNames, isLoaded, keepsSpace))
    builder.set(name, items.length > 1 || listNames.includes(name) ? listOf(items) : items[0]!)
  }
  const readText = keepsSpace && (text.trim() !== '' || children.size === 0) ? text : text.trim()
  if (builder.size === 0) return readText || null
  return (readText === '' ? builder : builder.set(TEXT_KEY, readText)).build()
}
