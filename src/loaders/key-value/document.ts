/** From a file's entries and sections to its tree. */
import type { Span } from '../../edit/text/pieces.js'
import { claimMemory } from '../../support/memory.js'
import { silentReporter } from '../../support/reporter.js'
import { attachSyntax, type EntryNode } from '../../syntax/node-syntax.js'
import { DictBuilder, listOf } from '../../tree/built.js'
import { Marked, type MarkedValue } from '../../tree/marks.js'
import type { Path } from '../../tree/path.js'
import { isContainer, type Container, type Dict, type Scalar, type Value } from '../../tree/value.js'
import type { Document, LoadContext } from '../loader.js'
import { repeatReporter, type OnRepeat } from '../repeats.js'
import { checkShape, isAlwaysList, repeatsAsList, type Dialect } from './dialect.js'
import { valueOf, type Entry, type Outline, type Section } from './entries.js'
import type { SourceText } from './source.js'
import { keyValueRoot } from './syntax.js' // deferred

/** The part of a file's text that is one document. */
interface Extent extends Span {
  /** The line above `start` that parts it from the document before, such as Spring's `#---`. */
  readonly separator: string
  readonly line: number
}

/** Offsets count UTF-16 units from the start of the file, also in a later document. */
export interface Syntax extends Outline, SourceText, Extent {
  readonly dialect: Dialect
  /**
   * Where each entry and section is in the tree. One that is an item of a list has a path that
   * ends in its position. Repeats that make no list share a path: the last entry counts, and sections are merged.
   */
  readonly paths: ReadonlyMap<Entry | Section, Path>
}

export interface KeyValueDocument extends Document {
  readonly syntax?: Syntax
}

const dialects = new WeakMap<Container, Dialect>()

/** The dialect in which a root, or a section that can have lists, was read. It is known for an edit of one too. */
export function dialectOf(value: Value | undefined): Dialect | undefined {
  return isContainer(value) ? dialects.get(value.origin) : undefined
}

/** Throws an `OutputError` for a value that a document's dialect cannot hold at this path. */
export function checkInDocument(value: Value, path: Path, document: Value | undefined): void {
  const dialect = dialectOf(document)
  if (dialect) checkShape(value, path, dialect)
}

export function documentOf(
  source: SourceText,
  outline: Outline,
  named: Dialect,
  context: LoadContext,
  extent: Extent = { separator: '', start: 0, end: source.text.length, line: 1 },
): KeyValueDocument {
  const dialect = context.list ? { ...named, lists: context.list } : named
  const builder = new TreeBuilder(source.text, dialect, context)
  const value = builder.root(outline)
  const { paths } = builder
  const syntax = paths && { ...source, ...outline, ...extent, dialect, paths }
  const withPaths = { ...context, keepsSyntax: true, reporter: silentReporter }
  const findRoot = (): EntryNode =>
    keyValueRoot(value, syntax ?? documentOf(source, outline, named, withPaths, extent).syntax!)
  attachSyntax(value, findRoot, context.keepsSyntax)
  return { value, line: extent.line, syntax }
}

class TreeBuilder {
  readonly paths: Map<Entry | Section, Path> | undefined
  private readonly onRepeat: OnRepeat

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
    private readonly context: LoadContext,
  ) {
    this.paths = context.keepsSyntax ? new Map() : undefined
    this.onRepeat = repeatReporter(text, context, ', unless --list names it')
  }

  root({ entries, sections }: Outline): Dict {
    const root = this.withEntries(entries, [])
    for (const [name, blocks] of byKey(sections)) {
      const items = this.isList(name, blocks.length, true)
        ? blocks.map((block, at) => this.section([block], [name, at]))
        : undefined
      root.set(name, items ? listOf(items) : this.section(blocks, [name]))
    }
    const value = root.build()
    dialects.set(value, this.dialect)
    return value
  }

  private section(blocks: readonly Section[], path: Path): Dict {
    const { dialect } = this
    for (const block of blocks) this.paths?.set(block, path)
    const entries = blocks.length === 1 ? blocks[0]!.entries : blocks.flatMap((block) => block.entries)
    const value = this.withEntries(entries, path).build()
    if (dialect.listKeys || dialect.lists) dialects.set(value, dialect)
    return value
  }

  private withEntries(entries: readonly Entry[], parent: Path): DictBuilder {
    const builder = new DictBuilder()
    for (const [key, repeats] of byKey(entries)) {
      const isList = this.isList(key, repeats.length, false)
      repeats.forEach((entry, at) => this.paths?.set(entry, isList ? [...parent, key, at] : [...parent, key]))
      for (let at = 1; !isList && at < repeats.length; at++) this.onRepeat(key, repeats[at]!.keySpan.start)
      builder.set(key, isList ? listOf(repeats.map((entry) => this.value(entry))) : this.value(repeats.at(-1)!))
    }
    return builder
  }

  private isList(name: string, count: number, isSection: boolean): boolean {
    return count > 1 ? repeatsAsList(this.dialect, name, isSection) : isAlwaysList(this.dialect, name)
  }

  private value(entry: Entry): MarkedValue {
    return withSpelling(valueOf(entry, this.context.strings), entry, this.text, this.dialect.syntax)
  }
}

function byKey<Item extends Entry | Section>(items: readonly Item[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>()
  for (const item of items) {
    claimMemory()
    if (!groups.get(item.key)?.push(item)) groups.set(item.key, [item])
  }
  return groups
}

/** Bare text that every writer would spell just so. */
const USUAL_SPELLING = /^[\w./:-]*$/

/** Quotes decide what a shell or PHP expands, so a copy must be spelled as its original is. */
function withSpelling(value: Scalar, { valueSpan, isQuoted }: Entry, source: string, syntax?: string): MarkedValue {
  const text = source.slice(valueSpan.start, valueSpan.end)
  const isUsual = typeof value === 'boolean' ? text === String(value) : USUAL_SPELLING.test(text)
  if (syntax === undefined || isUsual || text.includes('\n')) return value
  return new Marked(value, { syntax, style: isQuoted ? 'quoted' : 'bare', text })
}
