/**
 * Where the entries of a small object lie in its text. The index knows only containers, so entries are found by a walk.
 * The outlines of the objects that were used last are kept, which makes several lookups in one record cost one walk.
 */
import { KeyList } from '../key-list.js'
import type { Value } from '../value.js'
import { END, NEXT, NODE_WORDS, type IndexedText } from './index-format.js'
import { decodeString, isOpening, skipFiller, skipScalar, skipString, spells } from './tokens.js'

/** An object with fewer entries than this has an outline. */
export const OUTLINE_LIMIT = 32

/** An outline has these words for each entry. */
const ENTRY_WORDS = 4
const KEY_START = 0
const VALUE_START = 1
/** The first container that opens at or after the value's start. */
const NEXT_NODE = 2
/** Known once the walk has gone on to the next entry. */
const VALUE_END = 3

const KEPT_OUTLINES = 256
const KEPT_SHAPES = 4096

/** It does not hold the text, which it would keep from being freed. Each method is given that again. */
export class Outline {
  private textId = -1
  private node = -1
  /** How many entries have been found. */
  private reached = 0
  private readonly words: number[] = []

  /** Valid until the next call, which may turn it to another object. */
  static of(text: IndexedText, node: number): Outline {
    const outline = (outlines[(node + 31 * text.id) & (KEPT_OUTLINES - 1)] ??= new Outline())
    if (outline.node !== node || outline.textId !== text.id) {
      outline.textId = text.id
      outline.node = node
      outline.reached = 0
    }
    return outline
  }

  /** -1 if none of the `size` entries has this key. */
  positionOf(text: IndexedText, size: number, key: string): number {
    for (let position = 0; position < size; position++) {
      if (position === this.reached) this.advance(text)
      if (spells(text.bytes, this.words[position * ENTRY_WORDS + KEY_START]!, key)) return position
    }
    return -1
  }

  keyStart(text: IndexedText, position: number): number {
    while (this.reached <= position) this.advance(text)
    return this.words[position * ENTRY_WORDS + KEY_START]!
  }

  valueStart(text: IndexedText, position: number): number {
    while (this.reached <= position) this.advance(text)
    return this.words[position * ENTRY_WORDS + VALUE_START]!
  }

  valueEnd(text: IndexedText, position: number): number {
    const start = this.valueStart(text, position)
    const entry = position * ENTRY_WORDS
    if (position + 1 < this.reached) return this.words[entry + VALUE_END]!
    return isOpening(text.bytes[start]!) ? text.endOf(this.words[entry + NEXT_NODE]!) : skipScalar(text.bytes, start)
  }

  valueAt(text: IndexedText, position: number): Value {
    return text.valueAt(this.valueStart(text, position), this.words[position * ENTRY_WORDS + NEXT_NODE]!)
  }

  /** The keys. Objects of one shape get the same list, and then no key is decoded. */
  keyList(text: IndexedText, size: number): KeyList {
    const { bytes } = text
    const { words } = this
    while (this.reached < size) this.advance(text)
    let hash = size
    for (let entry = 0; entry < size * ENTRY_WORDS; entry += ENTRY_WORDS) {
      const start = words[entry + KEY_START]!
      const length = words[entry + VALUE_START]! - start
      hash = (Math.imul(hash, 1021) + (length << 14) + (bytes[start + 1]! << 7) + bytes[start + (length >> 1)]!) | 0
    }
    const slot = (hash ^ (hash >>> 15)) & (KEPT_SHAPES - 1)
    const shapes = (keptShapes ??= new Array<KeyList | undefined>(KEPT_SHAPES))
    const known = shapes[slot]
    if (known?.names.length === size && this.hasKeys(bytes, known.names)) return known
    const names = new Array<string>(size)
    for (let at = 0; at < size; at++) names[at] = decodeString(bytes, words[at * ENTRY_WORDS + KEY_START]!)
    return (shapes[slot] = new KeyList(names))
  }

  private hasKeys(bytes: Buffer, names: readonly string[]): boolean {
    for (let position = 0; position < names.length; position++) {
      if (!spells(bytes, this.words[position * ENTRY_WORDS + KEY_START]!, names[position]!)) return false
    }
    return true
  }

  /** Finds one more entry. */
  private advance(text: IndexedText): void {
    const { bytes, nodes } = text
    const { words } = this
    const entry = this.reached++ * ENTRY_WORDS
    let at: number
    let nextNode: number
    if (entry === 0) {
      at = text.startOf(this.node) + 1
      nextNode = this.node + 1
    } else {
      const previous = entry - ENTRY_WORDS
      at = words[previous + VALUE_START]!
      nextNode = words[previous + NEXT_NODE]!
      if (isOpening(bytes[at]!)) {
        at = nodes[nextNode * NODE_WORDS + END]!
        nextNode = nodes[nextNode * NODE_WORDS + NEXT]!
      } else at = skipScalar(bytes, at)
      words[previous + VALUE_END] = at
    }
    at = skipFiller(bytes, at)
    words[entry + KEY_START] = at
    words[entry + VALUE_START] = skipFiller(bytes, skipString(bytes, at))
    words[entry + NEXT_NODE] = nextNode
  }
}

const outlines = new Array<Outline | undefined>(KEPT_OUTLINES)
/** Made at its first use, which a small query never comes to. */
let keptShapes: (KeyList | undefined)[] | undefined
