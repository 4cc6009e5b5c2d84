/** Entries that left one container and turn up in another, so that they can take their comments along. */
import { MAX_TEXT_DEPTH } from '../loaders/loader.js'
import { jsonText } from '../tree/json/writer.js'
import { stepAt, type Path } from '../tree/path.js'
import { childAt, Dict, isContainer, type Container, type Value } from '../tree/value.js'
import { align, singly } from './align.js'
import { isSameKind } from './difference.js'
import { ADDED, identityOf } from './match-items.js'

/** A container is known wherever it goes; a scalar only under its old key, or as an item again. */
function signatureOf(key: string | undefined, value: Value): unknown {
  if (isContainer(value) && value.size > 0) return identityOf(value.origin)
  return `${JSON.stringify(key)}:${jsonText(value)}`
}

export class Moves {
  /** The old paths of the deleted entries, last first. They are looked for when something is first added. */
  private deleted: Map<unknown, Path[]> | undefined

  constructor(
    private readonly before: Value,
    private readonly after: Value,
  ) {}

  /** Where a new entry was in the old document. Each place is given out once. An item has no key. */
  take(key: string | undefined, value: Value): Path | undefined {
    return this.places(key, value)?.pop()
  }

  /** Whether an entry was moved into a new object, at any depth of objects. */
  leadInto(dict: Dict): boolean {
    return [...dict.entries()].some(
      ([key, value]) => this.places(key, value)?.length || (value instanceof Dict && this.leadInto(value)),
    )
  }

  private places(key: string | undefined, value: Value): Path[] | undefined {
    if (!this.deleted) {
      this.deleted = new Map()
      this.collect(this.before, this.after, [])
      for (const paths of this.deleted.values()) paths.reverse()
    }
    return this.deleted.size === 0 ? undefined : this.deleted.get(signatureOf(key, value))
  }

  private collect(before: Value, after: Value, path: Path): void {
    if (!isContainer(before) || !isSameKind(before, after) || path.length > MAX_TEXT_DEPTH) return
    const parts = singly(align(before, after as Container)).filter(({ from }) => from !== ADDED)
    const kept = new Map(parts.map(({ from, value }) => [from, value]))
    for (let at = 0; at < before.size; at++) {
      const [step, old, value] = [stepAt(before, at), childAt(before, at), kept.get(at)]
      if (value !== undefined) this.collect(old, value, [...path, step])
      if (kept.has(at)) continue
      const signature = signatureOf(typeof step === 'string' ? step : undefined, old)
      if (!this.deleted!.get(signature)?.push([...path, step])) this.deleted!.set(signature, [[...path, step]])
    }
  }
}
