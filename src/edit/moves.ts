/** Entries that left one container and turn up in another, so that they can take their comments along. */
import { ADDED, singly } from '../tree/changes/parts.js'
import { jsonText } from '../tree/json/writer.js'
import { identical } from '../tree/order.js'
import { stepAt, valueAtPath, type Path, type Step } from '../tree/path.js'
import { childAt, Dict, isContainer, MAX_TEXT_DEPTH, type Container, type Value } from '../tree/value.js'
import { align } from './align.js'
import { isSameKind } from './difference.js'
import { identityOf } from './match/match-items.js'

/** How many entries inside deleted containers are remembered. */
const MAX_LIFTED = 10_000

export interface Copy {
  /** The loaded document that holds the original, and the original's path in it. */
  readonly document: Value
  readonly path: Path
  /** The key that the copy was given. An item has none. */
  readonly key?: string
}

interface Gone {
  readonly path: Path
  readonly value: Value
}

/** A container is known wherever it goes; a scalar only under its old key, or as an item again. */
function signatureOf(key: string | undefined, value: Value): unknown {
  if (isContainer(value) && value.size > 0) return identityOf(value.origin)
  return `${JSON.stringify(key)}:${jsonText(value)}`
}

export class Moves {
  /** By signature, the old paths of the entries that were deleted or copied, last first. Found when one is first asked for. */
  private sources: Map<unknown, Path[]> | undefined

  constructor(
    private readonly before: Value,
    private readonly after: Value,
    private readonly copies: readonly Copy[] = [],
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
    this.sources ??= this.findSources()
    return this.sources.size === 0 ? undefined : this.sources.get(signatureOf(key, value))
  }

  private findSources(): Map<unknown, Path[]> {
    const sources = new Map<unknown, Path[]>()
    const add = (key: Step | undefined, value: Value, path: Path): void => {
      const signature = signatureOf(typeof key === 'string' ? key : undefined, value)
      if (!sources.get(signature)?.push(path)) sources.set(signature, [path])
    }
    const gone: Gone[] = []
    collect(this.before, this.after, [], gone)
    // What was inside a deleted container may have been lifted out of it. The loop appends those entries to the list that
    // it is going through, so outer ones come first.
    const limit = gone.length + MAX_LIFTED
    for (const { path, value } of gone) {
      add(path.at(-1), value, path)
      if (!isContainer(value) || gone.length + value.size > limit || path.length > MAX_TEXT_DEPTH) continue
      for (let at = 0; at < value.size; at++) gone.push(goneChild(value, at, path))
    }
    for (const { document, path, key } of this.copies)
      if (identical(document, this.before)) add(key, valueAtPath(this.before, path)!, path)
    for (const paths of sources.values()) paths.reverse()
    return sources
  }
}

function goneChild(parent: Container, at: number, path: Path): Gone {
  return { path: [...path, stepAt(parent, at)], value: childAt(parent, at) }
}

/** Whether one of a container's children is `child`, or an edit of it. */
function hasChild(parent: Container, child: Container): boolean {
  const children = parent instanceof Dict ? parent.values() : parent.items()
  return children.some((one) => isContainer(one) && identical(one.origin, child.origin))
}

/** Adds to `gone` the entries under `before` that `after` no longer has. */
function collect(before: Value, after: Value, path: Path, gone: Gone[]): void {
  if (!isContainer(before) || !isContainer(after) || path.length > MAX_TEXT_DEPTH) return
  if (!isSameKind(before, after)) {
    // A list that becomes an object, as by INDEX, or the reverse, leaves all its entries. One that is wrapped does not.
    if (before.size <= MAX_LIFTED && !hasChild(before, after) && !hasChild(after, before))
      for (let at = 0; at < before.size; at++) gone.push(goneChild(before, at, path))
    return
  }
  const parts = singly(align(before, after)).filter(({ from }) => from !== ADDED)
  const kept = new Map(parts.map(({ from, value }) => [from, value]))
  for (let at = 0; at < before.size; at++) {
    const value = kept.get(at)
    if (value !== undefined) collect(childAt(before, at), value, [...path, stepAt(before, at)], gone)
    if (!kept.has(at)) gone.push(goneChild(before, at, path))
  }
}
