/** An element whose end tag is still to come, and the value that it gathers. The shape is xmltodict's. */
import { dictOf, listOf, markedDictOf, sharedKeyList } from '../../tree/built.js'
import type { Marks } from '../../tree/marks.js'
import type { Value } from '../../tree/value.js'
import { spaceStart } from './layout.js'
import { TEXT_KEY, type Attribute, type Node } from './nodes.js'
import type { ContentPart } from '../../tree/scalar.js'

const NOTHING: readonly never[] = []
const GROUPED: Marks = { syntax: 'xml', order: 'by-name' }

/** An array that grew by `push` has spare room, which would double the size of a document of small elements. */
export function compact<Item>(items: readonly Item[] = NOTHING): readonly Item[] {
  return items.length === 0 ? NOTHING : items.slice()
}

interface PlacedChild {
  readonly name: string
  /** Where it is in the document. */
  readonly start: number
  /** How much of its parent's text stands before it. */
  readonly textLength: number
}

export class OpenElement {
  contentStart = 0
  /** Unless `keepsSpace`, it starts with the first stretch that is not blank. */
  text = ''
  /** An array is the elements of one name so far. */
  private entries: Map<string, Value | Value[]> | undefined
  private children: PlacedChild[] | undefined
  private nameCount = 0
  private isInterleaved = false

  /** `keepsSpace` is whether `xml:space="preserve"` holds. `syntax` is given only if positions are kept. */
  constructor(
    readonly name: string,
    readonly start: number,
    public keepsSpace: boolean,
    readonly syntax?: { readonly attributes: Attribute[]; readonly nodes: Node[] },
  ) {}

  has(key: string): boolean {
    return this.entries?.has(key) ?? false
  }

  addAttribute(key: string, value: string): void {
    ;(this.entries ??= new Map()).set(key, value)
  }

  addChild({ name, start }: OpenElement, value: Value, isAlwaysList: boolean): void {
    const known = (this.entries ??= new Map()).get(name)
    this.children ??= []
    if (known === undefined) this.nameCount++
    else this.isInterleaved ||= this.children.at(-1)!.name !== name
    this.children.push({ name, start, textLength: this.text.length })
    if (Array.isArray(known)) known.push(value)
    else if (known !== undefined) this.entries.set(name, [known, value])
    else this.entries.set(name, isAlwaysList ? [value] : value)
  }

  /** `document` is the whole text. Space that stands alone among children is layout, even where space is kept. */
  value(document: string): Value {
    const trimmed = this.text.trim()
    const text = this.keepsSpace && (trimmed !== '' || !this.children) ? this.text : trimmed
    if (!this.entries) return text === '' ? null : text
    if (text !== '') this.entries.set(TEXT_KEY, text)
    const keys = sharedKeyList([...this.entries.keys()])
    const values = [...this.entries.values()].map((value) => (Array.isArray(value) ? listOf(compact(value)) : value))
    const marks = this.children && this.marksOfOrder(this.children, text !== '', document)
    return marks ? markedDictOf(keys, values, marks) : dictOf(keys, values)
  }

  private marksOfOrder(children: readonly PlacedChild[], hasText: boolean, document: string): Marks | undefined {
    if (hasText) return { syntax: 'xml', order: this.mixedContent(children, document) }
    if (this.isInterleaved) return { syntax: 'xml', order: children.map(({ name }) => name) }
    return this.nameCount > 1 ? GROUPED : undefined
  }

  private mixedContent(children: readonly PlacedChild[], document: string): ContentPart[] {
    const content: ContentPart[] = []
    let taken = 0
    for (const { name, start, textLength } of children) {
      // `text` lacks the space between the children that come before its first word.
      const before =
        textLength > 0
          ? this.text.slice(taken, textLength)
          : document.slice(spaceStart(document, start, 0), start).replace(/\r\n?/g, '\n')
      if (before !== '') content.push({ text: before })
      content.push(name)
      taken = textLength
    }
    if (taken < this.text.length) content.push({ text: this.text.slice(taken) })
    return content
  }
}
