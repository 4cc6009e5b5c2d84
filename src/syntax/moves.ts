/** Entries that left one container and turn up in another, so that they can take their text and their comments along. */
import { align } from '../edit/align.js'
import { isSameKind } from '../edit/difference.js'
import { identityOf } from '../edit/match/match-items.js'
import { ADDED } from '../tree/changes/parts.js'
import { jsonText } from '../tree/json/writer.js'
import { identical } from '../tree/order.js'
import { stepAt, valueAtPath, type Path, type Step } from '../tree/path.js'
import { childAt, Dict, isContainer, MAX_TEXT_DEPTH, type Container, type Value } from '../tree/value.js'

/** How many entries inside deleted containers are remembered. */
const MAX_LIFTED = 10_000

export interface Copy {
  /** The loaded document that holds the original, and the original's path in it. */
  readonly document: Value
  readonly path: Path
  /** The key that the copy was given. An item has none. */
  readonly key?: string
}

interface Node {
  readonly path: Path
  readonly value: Value
}

/** The outermost entries that only the old document has, and those that only the new one has. */
interface Turnover {
  readonly gone: Node[]
  readonly added: Node[]
}

/** A container is known wherever it goes; a scalar only under its old key, or as an item again. */
function signatureOf(step: Step | undefined, value: Value): unknown {
  if (isContainer(value) && value.size > 0) return identityOf(value.origin)
  return `${JSON.stringify(typeof step === 'string' ? step : undefined)}:${jsonText(value)}`
}

export class Moves {
  private foundTurnover: Turnover | undefined
  /** By signature, the old paths of the entries that were deleted or copied, last first. Found when one is first asked for. */
  private sources: Map<unknown, Path[]> | undefined

  constructor(
    private readonly before: Value,
    private readonly after: Value,
    private readonly copies: readonly Copy[] = [],
  ) {}

  /** Where a new entry was in the old document. Each place is given out once. An item has no key. */
  take(key: Step | undefined, value: Value): Path | undefined {
    return this.places(key, value)?.pop()
  }

  /** Whether an entry was moved into a new object, at any depth of objects. */
  leadInto(dict: Dict): boolean {
    return [...dict.entries()].some(
      ([key, value]) => this.places(key, value)?.length || (value instanceof Dict && this.leadInto(value)),
    )
  }

  /** Every entry that moved, with its path in the old document and in the new one. */
  arrivals(): { from: Path; to: Path }[] {
    const { gone, added } = this.turnover
    const found: { from: Path; to: Path }[] = []
    const visit = ({ path, value }: Node): void => {
      const from = this.take(path.at(-1), value)
      if (from) found.push({ from, to: path })
      // A container that is as it was loaded keeps its text, and the comments in that.
      const isKept = isContainer(value) && value.syntax !== undefined
      if (!isKept && path.length <= MAX_TEXT_DEPTH) childrenOf(value, path).forEach(visit)
    }
    if (gone.length + this.copies.length > 0) added.forEach(visit)
    return found
  }

  private get turnover(): Turnover {
    if (!this.foundTurnover) collect(this.before, this.after, [], [], (this.foundTurnover = { gone: [], added: [] }))
    return this.foundTurnover
  }

  private places(key: Step | undefined, value: Value): Path[] | undefined {
    this.sources ??= this.findSources()
    return this.sources.size === 0 ? undefined : this.sources.get(signatureOf(key, value))
  }

  private findSources(): Map<unknown, Path[]> {
    const sources = new Map<unknown, Path[]>()
    const add = (key: Step | undefined, value: Value, path: Path): void => {
      const signature = signatureOf(key, value)
      if (!sources.get(signature)?.push(path)) sources.set(signature, [path])
    }
    const gone = [...this.turnover.gone]
    // What was inside a deleted container may have been lifted out of it. The loop appends those entries to the list that
    // it is going through, so outer ones come first.
    const limit = gone.length + MAX_LIFTED
    for (const { path, value } of gone) {
      add(path.at(-1), value, path)
      if (isContainer(value) && gone.length + value.size <= limit && path.length <= MAX_TEXT_DEPTH)
        gone.push(...childrenOf(value, path))
    }
    for (const { document, path, key } of this.copies)
      if (identical(document, this.before)) add(key, valueAtPath(this.before, path)!, path)
    for (const paths of sources.values()) paths.reverse()
    return sources
  }
}

function childNode(parent: Container, at: number, path: Path): Node {
  return { path: [...path, stepAt(parent, at)], value: childAt(parent, at) }
}

function childrenOf(parent: Value, path: Path): Node[] {
  return isContainer(parent) ? Array.from({ length: parent.size }, (_, at) => childNode(parent, at, path)) : []
}

/** Whether one of a container's children is `child`, or an edit of it. */
function hasChild(parent: Container, child: Value): boolean {
  const children = parent instanceof Dict ? parent.values() : parent.items()
  return isContainer(child) && children.some((one) => isContainer(one) && identical(one.origin, child.origin))
}

/** `before` stands at `oldPath` in the old document, and is continued by `after`, at `path` in the new one. */
function collect(before: Value, after: Value, oldPath: Path, path: Path, turnover: Turnover): void {
  if (!isContainer(after) || path.length > MAX_TEXT_DEPTH) return
  if (!isContainer(before) || !isSameKind(before, after)) {
    // A list that becomes an object, as by INDEX, or the reverse, leaves all its entries. One that is wrapped does not.
    const isDissolved =
      isContainer(before) && before.size <= MAX_LIFTED && !hasChild(before, after) && !hasChild(after, before)
    if (isDissolved) turnover.gone.push(...childrenOf(before, oldPath))
    if (after.size <= MAX_LIFTED && !after.syntax) turnover.added.push(...childrenOf(after, path))
    return
  }
  const isKept = new Uint8Array(before.size)
  const changed = new Map<number, number>()
  let to = 0
  for (const { from, count, value } of align(before, after)) {
    if (from === ADDED) turnover.added.push(childNode(after, to, path))
    else isKept.fill(1, from, from + count)
    if (from !== ADDED && isContainer(value)) changed.set(from, to)
    to += count
  }
  for (let from = 0; from < before.size; from++) {
    if (!isKept[from]) turnover.gone.push(childNode(before, from, oldPath))
    if (!changed.has(from)) continue
    const [old, now] = [childNode(before, from, oldPath), childNode(after, changed.get(from)!, path)]
    collect(old.value, now.value, old.path, now.path, turnover)
  }
}
