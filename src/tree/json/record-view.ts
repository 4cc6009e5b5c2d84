import { isSameRange } from '../../support/byte-ranges.js'
import type { KeyList } from '../key-list.js'
import { Dict, type Container, type Value } from '../value.js'
import type { Syntax } from '../written.js'
import { Outline } from './outline.js'
import { decodeString, skipFiller } from './tokens.js'
import type { IndexedText } from './index-format.js'

const SPACE = 0x20

/** A view on an object with few entries. There may be millions, so it holds nothing but its place. */
export class RecordView extends Dict {
  constructor(
    readonly text: IndexedText,
    readonly node: number,
    readonly size: number,
  ) {
    super()
  }

  override get syntax(): Syntax<Container> | undefined {
    return this.text.syntax
  }

  get outline(): Outline {
    return Outline.of(this.text, this.node)
  }

  /** Where an entry's key starts. */
  startOf(position: number): number {
    const { text } = this
    return position === 0 ? skipFiller(text.bytes, text.startOf(this.node) + 1) : this.outline.keyStart(text, position)
  }

  /** Where an entry's value ends. That of the last is found from the closing brace, and a comment before that is included. */
  endOf(position: number): number {
    const { text } = this
    if (position < this.size - 1) return this.outline.valueEnd(text, position)
    let end = text.endOf(this.node) - 1
    while (text.bytes[end - 1]! <= SPACE) end--
    return end
  }

  /** Whether a run of entries has the same bytes as one of another record. */
  hasSameEntries(from: number, count: number, other: RecordView, otherFrom: number): boolean {
    const start = this.startOf(from)
    const end = this.endOf(from + count - 1)
    const otherStart = other.startOf(otherFrom)
    const otherEnd = other.endOf(otherFrom + count - 1)
    return (
      end - start === otherEnd - otherStart && isSameRange(this.text.bytes, start, end, other.text.bytes, otherStart)
    )
  }

  get(key: string): Value | undefined {
    const { outline, text } = this
    const position = outline.positionOf(text, this.size, key)
    return position < 0 ? undefined : outline.valueAt(text, position)
  }

  override getMarked(key: string): Value | undefined {
    return this.get(key)
  }

  override has(key: string): boolean {
    return this.positionOf(key) >= 0
  }

  positionOf(key: string): number {
    return this.outline.positionOf(this.text, this.size, key)
  }

  keyAt(position: number): string {
    return decodeString(this.text.bytes, this.outline.keyStart(this.text, position))
  }

  valueAt(position: number): Value {
    return this.outline.valueAt(this.text, position)
  }

  override get sharedKeys(): KeyList {
    return this.outline.keyList(this.text, this.size)
  }

  override keys(): readonly string[] {
    return this.sharedKeys.names
  }

  override values(): readonly Value[] {
    const values = new Array<Value>(this.size)
    for (let position = 0; position < values.length; position++) values[position] = this.valueAt(position)
    return values
  }

  override markedValues(): readonly Value[] {
    return this.values()
  }

  override markedKey(key: string): string {
    return key
  }
}
