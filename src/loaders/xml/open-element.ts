/** An element whose end tag is still to come, and the value that it gathers. The shape is xmltodict's. */
import { dictOf, KeyList, listOf } from '../../tree/built.js'
import type { Value } from '../../tree/value.js'
import { TEXT_KEY, type Attribute, type Node } from './syntax.js'

const NOTHING: readonly never[] = []

/** An array that grew by `push` has spare room, which would double the size of a document of small elements. */
export function compact<Item>(items: readonly Item[] = NOTHING): readonly Item[] {
  return items.length === 0 ? NOTHING : items.slice()
}

export class OpenElement {
  contentStart = 0
  text = ''
  /** An array is the elements of one name so far. */
  private entries: Map<string, Value | Value[]> | undefined

  /** `syntax` is given only if positions are kept. */
  constructor(
    readonly name: string,
    readonly start: number,
    readonly syntax?: { readonly attributes: Attribute[]; readonly nodes: Node[] },
  ) {}

  has(key: string): boolean {
    return this.entries?.has(key) ?? false
  }

  add(key: string, value: Value, isAlwaysList = false): void {
    const known = (this.entries ??= new Map()).get(key)
    if (Array.isArray(known)) known.push(value)
    else if (known !== undefined) this.entries.set(key, [known, value])
    else this.entries.set(key, isAlwaysList ? [value] : value)
  }

  value(): Value {
    const text = this.text.trim()
    if (!this.entries) return text === '' ? null : text
    if (text !== '') this.entries.set(TEXT_KEY, text)
    const values = [...this.entries.values()].map((value) => (Array.isArray(value) ? listOf(compact(value)) : value))
    return dictOf(new KeyList([...this.entries.keys()]), values)
  }
}
