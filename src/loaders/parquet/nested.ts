/** Lists, maps and structs, put together from the levels of their leaf columns, as the Dremel paper describes. */
import type { SchemaTree } from 'hyparquet'
import { bareText } from '../../printing/summary.js'
import { claimItem } from '../../support/memory.js'
import { dictFromEntries, dictOf, KeyList, listOf } from '../../tree/built.js'
import type { Dict, List, Value } from '../../tree/value.js'
import { distinctNames } from '../tables/names.js'
import type { Chunk, Page } from './chunk.js'

/** Steps through the entries of one leaf. */
class LeafCursor {
  private page: Page | undefined
  private pageNumber = -1
  private count = 0
  private entry = 0
  private valuePosition = 0

  constructor(private readonly chunk: Chunk) {}

  /** Of the entry that is next. */
  get definitionLevel(): number {
    if (!this.hasEntry()) throw new Error('it has fewer values than rows')
    return this.page!.definitionLevels[this.entry] ?? 0
  }

  /** Of the entry that is next. The end counts as the start of a row. */
  get repetitionLevel(): number {
    return this.hasEntry() ? (this.page!.repetitionLevels[this.entry] ?? 0) : 0
  }

  /** Passes an entry that stands for a null or an empty list. */
  skip(): void {
    if (this.hasEntry()) this.entry++
  }

  take(): Value {
    if (!this.hasEntry()) throw new Error('it has fewer values than rows')
    this.entry++
    return this.page!.value(this.valuePosition++)
  }

  private hasEntry(): boolean {
    if (this.entry < this.count) return true
    const place = this.chunk.place(this.pageNumber + 1)
    if (!place) return false
    this.page = this.chunk.decode(place)
    this.pageNumber++
    this.count = place.count
    this.entry = this.valuePosition = 0
    return true
  }
}

/** Each call gives the next value. */
type Read = () => Value

/** The levels at which a field's parent is there. */
interface Levels {
  readonly definition: number
  readonly repetition: number
}

/** Gives the cells of a top-level field, row after row. `path` leads to it from the root. */
export function nestedReader(path: SchemaTree[], chunkOf: (leafPath: SchemaTree[]) => Chunk): Read {
  const leaves: LeafCursor[] = []

  /** The field at the end of `path`. `contentOf` reads it once it is known to be there. */
  function field(path: SchemaTree[], parent: Levels, contentOf = content): Read {
    const { repetition_type: repetition = 'REQUIRED' } = path.at(-1)!.element
    const levels = {
      definition: parent.definition + (repetition === 'REQUIRED' ? 0 : 1),
      repetition: parent.repetition + (repetition === 'REPEATED' ? 1 : 0),
    }
    const firstLeaf = leaves.length
    const read = contentOf(path, levels)
    const own = leaves.slice(firstLeaf)
    const [leader] = own
    if (repetition === 'REQUIRED' || !leader) return read
    const skipIfAbsent = (): boolean => {
      if (leader.definitionLevel >= levels.definition) return false
      for (const leaf of own) leaf.skip()
      return true
    }
    if (repetition === 'OPTIONAL') return () => (skipIfAbsent() ? null : read())
    return () => {
      const items: Value[] = []
      if (skipIfAbsent()) return listOf(items)
      do claimItem(items.push(read()))
      while (leader.repetitionLevel === levels.repetition)
      return listOf(items)
    }
  }

  function content(path: SchemaTree[], levels: Levels): Read {
    const { element, children } = path.at(-1)!
    if (element.type !== undefined && children.length === 0) {
      const leaf = new LeafCursor(chunkOf(path))
      leaves.push(leaf)
      return () => leaf.take()
    }
    const type = element.logical_type?.type ?? element.converted_type
    const [only] = children
    const repeated = children.length === 1 && only!.element.repetition_type === 'REPEATED' ? only : undefined
    if (repeated && (type === 'MAP' || type === 'MAP_KEY_VALUE') && repeated.children.length === 2) {
      const readPairs = field([...path, repeated], levels, struct)
      return () => mapOf(readPairs() as List)
    }
    if (repeated && (type === 'LIST' || type === 'MAP'))
      return field([...path, repeated], levels, isOnlyWrapper(repeated, element.name) ? unwrapped : content)
    return struct(path, levels)
  }

  function struct(path: SchemaTree[], levels: Levels): Read {
    const { children } = path.at(-1)!
    const keys = keysOf(children)
    const reads = children.map((child) => field([...path, child], levels))
    return () =>
      dictOf(
        keys,
        reads.map((read) => read()),
      )
  }

  function unwrapped(path: SchemaTree[], levels: Levels): Read {
    return field([...path, path.at(-1)!.children[0]!], levels)
  }

  return field(path, { definition: 0, repetition: 0 })
}

export function keysOf(fields: readonly SchemaTree[]): KeyList {
  return new KeyList(distinctNames(fields.map(({ element }) => element.name)))
}

/** Whether a list's repeated group only wraps the item. In older files, the group is the item. */
function isOnlyWrapper({ element, children }: SchemaTree, listName: string): boolean {
  if (children.length !== 1 || children[0]!.element.repetition_type === 'REPEATED') return false
  return element.name !== 'array' && element.name !== `${listName}_tuple`
}

/** A key that is no string becomes its JSON. Of a repeated key the last value counts, as the specification says. */
function mapOf(pairs: List): Dict {
  return dictFromEntries(pairs.items().map((pair) => [bareText((pair as Dict).valueAt(0)), (pair as Dict).valueAt(1)]))
}
