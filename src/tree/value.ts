import { claimMemory, GROWING_SLOT } from '../support/memory.js'
import type { KeyList } from './key-list.js'
import { ExactNumber } from './number.js'
import { attachedSyntax, type Syntax } from './written.js'
import type { Marked, MarkedKey, Marks, Scalar } from './scalar.js'

export type { Scalar }

/** A node of the tree. Values never change; `update.ts` makes new ones that share what is left alone. */
export type Value = Scalar | List | Dict
export type MarkedValue = Value | Marked
export type Container = List | Dict
export type Kind = 'null' | 'boolean' | 'number' | 'string' | 'array' | 'object'

/** The deepest nesting that is loaded, and that every operation on the tree must take. */
export const MAX_DEPTH = 10_000

/** The deepest nesting in the formats whose parsers recurse, such as YAML and TOML. */
export const MAX_TEXT_DEPTH = 500

export abstract class List {
  abstract readonly size: number

  /** Undefined outside `0 ≤ position < size`. Walking positions in order is cheap and builds only what is asked for. */
  abstract at(position: number): Value | undefined

  /** Every item at once. On a large loaded list this builds them all, so prefer `at`. */
  items(): readonly Value[] {
    claimMemory(this.size * GROWING_SLOT)
    const items: Value[] = []
    for (let position = 0; position < this.size; position++) items.push(this.at(position)!)
    return items
  }

  /** As `at`, with the marks of a scalar. `position` must be in range. */
  markedAt(position: number): MarkedValue {
    return this.at(position)!
  }

  markedItems(): readonly MarkedValue[] {
    return markedChildren(this)
  }

  /** Its tag. A list that was made by updates has its origin's. */
  get marks(): Marks | undefined {
    return this.origin === this ? undefined : this.origin.marks
  }

  /** What knows where this list is written, if it was loaded from a text. Ask an edited one's origin. */
  get syntax(): Syntax<Container> | undefined {
    return attachedSyntax.get(this) as Syntax<Container> | undefined
  }

  /** The list that this one was made from by updates, or itself. */
  get origin(): List {
    return this
  }
}

/** An object, with its keys in order. */
export abstract class Dict {
  abstract readonly size: number
  abstract get(key: string): Value | undefined
  /** -1 if there is no such key. */
  abstract positionOf(key: string): number
  /** `position` must be in range. Walking positions in order is cheap. */
  abstract keyAt(position: number): string
  abstract valueAt(position: number): Value

  has(key: string): boolean {
    return this.get(key) !== undefined
  }

  keys(): readonly string[] {
    claimMemory(this.size * GROWING_SLOT)
    const keys: string[] = []
    for (let position = 0; position < this.size; position++) keys.push(this.keyAt(position))
    return keys
  }

  /** Its keys, if it has them at hand in a list that objects of its shape share. `keyListOf` always gives one. */
  get sharedKeys(): KeyList | undefined {
    return undefined
  }

  values(): readonly Value[] {
    claimMemory(this.size * GROWING_SLOT)
    const values: Value[] = []
    for (let position = 0; position < this.size; position++) values.push(this.valueAt(position))
    return values
  }

  *entries(): Generator<[key: string, value: Value]> {
    for (let position = 0; position < this.size; position++) yield [this.keyAt(position), this.valueAt(position)]
  }

  /** As `valueAt`, with the marks of a scalar. */
  markedAt(position: number): MarkedValue {
    return this.valueAt(position)
  }

  getMarked(key: string): MarkedValue | undefined {
    return this.get(key)
  }

  markedValues(): readonly MarkedValue[] {
    return markedChildren(this)
  }

  /** One of its keys, with the marks that it was written with, such as the lack of quotes in `80:`. */
  markedKey(key: string): MarkedKey {
    return this.addedKeyMarks?.get(key) ?? (this.origin === this ? key : this.origin.markedKey(key))
  }

  /** The marks of keys that it does not have from its origin. */
  get addedKeyMarks(): ReadonlyMap<string, Marked<string>> | undefined {
    return undefined
  }

  /** Its tag. An object that was made by updates has its origin's. */
  get marks(): Marks | undefined {
    return this.origin === this ? undefined : this.origin.marks
  }

  /** What knows where this object is written, if it was loaded from a text. Ask an edited one's origin. */
  get syntax(): Syntax<Container> | undefined {
    return attachedSyntax.get(this) as Syntax<Container> | undefined
  }

  /** The object that this one was made from by updates, or itself. */
  get origin(): Dict {
    return this
  }
}

function markedChildren(container: Container): MarkedValue[] {
  claimMemory(container.size * GROWING_SLOT)
  const children = new Array<MarkedValue>(container.size)
  for (let position = 0; position < children.length; position++) children[position] = container.markedAt(position)
  return children
}

export function isContainer(value: MarkedValue | undefined): value is Container {
  return value instanceof Dict || value instanceof List
}

export function isNumber(value: Value | undefined): value is number | ExactNumber {
  return typeof value === 'number' || value instanceof ExactNumber
}

export function kindOf(value: Value): Kind {
  if (typeof value === 'string') return 'string'
  if (typeof value === 'boolean') return 'boolean'
  if (value === null) return 'null'
  if (isNumber(value)) return 'number'
  return value instanceof List ? 'array' : 'object'
}

/** The child at a position of either kind of container. `position` must be in range. */
export function childAt(container: Container, position: number): Value {
  return container instanceof List ? container.at(position)! : container.valueAt(position)
}
