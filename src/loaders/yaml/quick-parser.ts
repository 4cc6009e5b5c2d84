/**
 * js-yaml, which parses many times faster than the `yaml` package but keeps too little for an edit. It takes only
 * everyday, valid text. The rest is left to `yaml`, so that there is one reading of odd input, and one wording of errors.
 */
import type { Event, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml'
import { lazyModule } from '../../support/package.js'
import type { NodeKinds, YamlNode } from './nodes.js'
import { CORE } from './scalars.js'

const jsYaml = lazyModule<typeof import('js-yaml')>('js-yaml')

const ABSENT = -1
const UNUSUAL = Symbol('unusual YAML')
/** Where the two parsers are known to differ. */
const DISPUTED = [
  /\r(?!\n)|\ufeff/, // a lone carriage return, or a byte-order mark within the text
  /^[ ?-]*\t/m, // a tab where an indent could be
  /^ +---/m, // an indented document marker
  /\\\r?\n *\r?\n/, // a blank line after an escaped line end
]
const SIMPLE_TAG = /^!!?[\w:./-]+$/

type Kind = 'scalar' | 'alias' | 'map' | 'list'
type QuickNode = YamlNode & { readonly kind: Kind }

const isKind = (kind: Kind) => (node: YamlNode | null) => (node as QuickNode | null)?.kind === kind
export const QUICK_KINDS: NodeKinds = { isScalar: isKind('scalar'), isAlias: isKind('alias'), isMap: isKind('map') }

/** The root of each document, or undefined if the text is not for this parser. */
export function quickRoots(text: string): YamlNode[] | undefined {
  if (text.endsWith(' ') || DISPUTED.some((pattern) => pattern.test(text))) return undefined
  const library = jsYaml()
  try {
    return new EventReader(library, text, library.parseEvents(text, {})).roots()
  } catch (error) {
    if (error === UNUSUAL || error instanceof library.YAMLException) return undefined
    throw error
  }
}

class EventReader {
  private next = 0

  constructor(
    private readonly library: typeof import('js-yaml'),
    private readonly text: string,
    private readonly events: readonly Event[],
  ) {}

  roots(): YamlNode[] {
    const roots: YamlNode[] = []
    while (this.next < this.events.length) {
      const opening = this.events[this.next++]!
      if (opening.type !== this.library.EVENT_DOCUMENT || opening.directives.length > 0 || opening.explicitEnd)
        throw UNUSUAL
      const root = this.node()
      if (root.kind === 'scalar' || !this.closes()) throw UNUSUAL
      roots.push(root)
    }
    return roots
  }

  private closes(): boolean {
    if (this.events[this.next]!.type !== this.library.EVENT_POP) return false
    this.next++
    return true
  }

  private node(isItem = false): QuickNode {
    const { library } = this
    const event = this.events[this.next++]!
    switch (event.type) {
      case library.EVENT_SCALAR:
        return this.scalar(event)
      case library.EVENT_ALIAS:
        return { kind: 'alias', range: [event.anchorStart - 1], source: this.anchorOf(event)! }
      case library.EVENT_SEQUENCE:
        return this.list(event)
      case library.EVENT_MAPPING:
        return this.map(event, isItem)
      default:
        throw UNUSUAL
    }
  }

  private scalar(event: ScalarEvent): QuickNode {
    const isPlain = event.style === this.library.SCALAR_STYLE_PLAIN
    const source = this.library.getScalarValue(this.text, event)
    const isBlock = event.style >= this.library.SCALAR_STYLE_LITERAL_BLOCK
    if (isBlock && source.trim() === '' && source.includes(' ')) throw UNUSUAL
    return {
      kind: 'scalar',
      range: [isPlain ? event.valueStart : event.valueStart - 1],
      source,
      type: isPlain ? 'PLAIN' : undefined,
      anchor: this.anchorOf(event),
      tag: this.tagOf(event),
    }
  }

  private list(event: SequenceEvent): QuickNode {
    const items: YamlNode[] = []
    while (!this.closes()) items.push(this.node(true))
    return { kind: 'list', range: [event.start], items, anchor: this.anchorOf(event), tag: this.tagOf(event) }
  }

  private map(event: MappingEvent, isItem: boolean): QuickNode {
    const items: { key: YamlNode; value: YamlNode }[] = []
    while (!this.closes()) {
      const key = this.node()
      if (key.kind !== 'scalar' || key.range[0] < 0) throw UNUSUAL
      const mayShareLine = event.style === this.library.COLLECTION_STYLE_FLOW || (isItem && items.length === 0)
      if (!mayShareLine && !this.startsLine(key.range[0])) throw UNUSUAL
      items.push({ key, value: this.node() })
    }
    return { kind: 'map', range: [event.start], items, anchor: this.anchorOf(event), tag: this.tagOf(event) }
  }

  /** js-yaml lets some invalid lines with two keys through, such as `a: !tag b: c`. */
  private startsLine(offset: number): boolean {
    while (this.text[offset - 1] === ' ') offset--
    return offset === 0 || this.text[offset - 1] === '\n'
  }

  private anchorOf({ anchorStart, anchorEnd }: { anchorStart: number; anchorEnd: number }): string | undefined {
    return anchorStart === ABSENT ? undefined : this.text.slice(anchorStart, anchorEnd)
  }

  private tagOf({ tagStart, tagEnd }: { tagStart: number; tagEnd: number }): string | undefined {
    if (tagStart === ABSENT) return undefined
    const tag = this.text.slice(tagStart, tagEnd)
    if (!SIMPLE_TAG.test(tag)) throw UNUSUAL
    return tag.replace(/^!!/, CORE)
  }
}
