/** A loaded record with a few entries changed. The others are never decoded, so printing or saving it copies bytes. */
import { ADDED, keep, partWith, type Derivation, type Derived, type Part } from '../changes/parts.js'
import { unmarked, type MarkedValue } from '../marks.js'
import { Dict, type Value } from '../value.js'
import { RecordView } from './record-view.js'
import type { IndexedText } from './index-format.js'

/** Past this many, finding an entry among them costs more than decoding the record once. */
const MOST_AMENDMENTS = 8

/** A link of a chain that is in the order of positions. */
export interface Amendment {
  /** In the loaded record. Added entries have the positions after its last. */
  readonly position: number
  readonly key: string
  /** Undefined for an entry that was deleted. */
  readonly value: MarkedValue | undefined
  readonly next: Amendment | undefined
}

/** There may be millions, so it is its own first amendment, and holds the place of the loaded record but no view on it. */
export class AmendedRecord extends Dict implements Amendment, Derived {
  readonly position: number
  readonly key: string
  readonly value: MarkedValue | undefined
  readonly next: Amendment | undefined

  private constructor(
    private readonly text: IndexedText,
    private readonly node: number,
    readonly size: number,
    first: Amendment,
  ) {
    super()
    this.position = first.position
    this.key = first.key
    this.value = first.value
    this.next = first.next
  }

  /**
   * Sets a key, or deletes one that the object has if `value` is undefined. Gives undefined if the object is no loaded
   * record, or has been amended too often.
   */
  static write(dict: Dict, key: string, value: MarkedValue | undefined): Dict | undefined {
    const base = dict instanceof AmendedRecord ? dict.base : dict
    if (!(base instanceof RecordView)) return undefined
    const earlier = dict instanceof AmendedRecord ? dict : undefined
    let count = 0
    let end = base.size
    let own: Amendment | undefined
    for (let amendment: Amendment | undefined = earlier; amendment; amendment = amendment.next) {
      if (amendment.key === key) own = amendment
      end = Math.max(end, amendment.position + 1)
      count++
    }
    if (count === MOST_AMENDMENTS) return undefined
    const found = !own ? base.positionOf(key) : own.value === undefined ? -1 : own.position
    const size = dict.size + (value === undefined ? -1 : found < 0 ? 1 : 0)
    return new AmendedRecord(base.text, base.node, size, withAmendment(earlier, found < 0 ? end : found, key, value))
  }

  /** The first link of the chain. */
  get amendments(): Amendment {
    return this
  }

  /** The loaded record. */
  get base(): RecordView {
    return new RecordView(this.text, this.node, this.text.sizeOf(this.node))
  }

  get derivation(): Derivation {
    const { base } = this
    return { base, parts: () => this.partsFrom(base.size) }
  }

  private partsFrom(baseSize: number): Part[] {
    const parts: Part[] = []
    let next = 0
    for (let link: Amendment | undefined = this.amendments; link; link = link.next) {
      const { position, key, value } = link
      keep(parts, next, Math.max(0, Math.min(position, baseSize) - next))
      if (value !== undefined) parts.push(position < baseSize ? partWith(position, value) : partWith(ADDED, value, key))
      next = position + 1
    }
    keep(parts, next, Math.max(0, baseSize - next))
    return parts
  }

  /** Whether the loaded record is plain JSON, whose bytes can be copied. */
  get isRegular(): boolean {
    return this.text.isRegular(this.node)
  }

  get(key: string): Value | undefined {
    return unmarked(this.getMarked(key))
  }

  override getMarked(key: string): MarkedValue | undefined {
    const own = this.amendmentOf(key)
    return own ? own.value : this.base.get(key)
  }

  positionOf(key: string): number {
    const own = this.amendmentOf(key)
    const found = !own ? this.base.positionOf(key) : own.value === undefined ? -1 : own.position
    let position = found
    for (let link: Amendment | undefined = this.amendments; link && link.position < found; link = link.next) {
      if (link.value === undefined) position--
    }
    return position
  }

  keyAt(position: number): string {
    const entry = this.entryAt(position)
    return typeof entry === 'number' ? this.base.keyAt(entry) : entry.key
  }

  valueAt(position: number): Value {
    return unmarked(this.markedAt(position))
  }

  override markedAt(position: number): MarkedValue {
    const entry = this.entryAt(position)
    return typeof entry === 'number' ? this.base.valueAt(entry) : entry.value!
  }

  override get origin(): Dict {
    return this.base
  }

  /**
   * The positions of the amended entries, if every other entry has the same place and the same bytes in `other`, which
   * must be of the same size.
   */
  positionsApartFrom(other: RecordView): number[] | undefined {
    const { base } = this
    const positions: number[] = []
    let from = 0
    let to = 0
    for (let link: Amendment | undefined = this.amendments; ; link = link.next) {
      const kept = Math.min(link?.position ?? base.size, base.size) - from
      if (kept > 0 && !base.hasSameEntries(from, kept, other, to)) return undefined
      if (!link) return positions
      to += Math.max(0, kept)
      from = link.position + 1
      if (link.value !== undefined) positions.push(to++)
    }
  }

  /** A key that was deleted and set again has two, and the later one holds. */
  private amendmentOf(key: string): Amendment | undefined {
    let own: Amendment | undefined
    for (let link: Amendment | undefined = this.amendments; link; link = link.next) if (link.key === key) own = link
    return own
  }

  /** The amendment at a position, or else the entry's position in the loaded record. */
  private entryAt(position: number): Amendment | number {
    for (let link: Amendment | undefined = this.amendments; link && link.position <= position; link = link.next) {
      if (link.value === undefined) position++
      else if (link.position === position) return link
    }
    return position
  }
}

function withAmendment(
  chain: Amendment | undefined,
  position: number,
  key: string,
  value: MarkedValue | undefined,
): Amendment {
  if (!chain || chain.position >= position) {
    return { position, key, value, next: chain?.position === position ? chain.next : chain }
  }
  const next = withAmendment(chain.next, position, key, value)
  return { position: chain.position, key: chain.key, value: chain.value, next }
}
