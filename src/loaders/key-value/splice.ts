/** Splicing a file of keys and values, line by line. */
import { arrangeLines } from '../../edit/text/lines.js'
import { joinText, type Piece, type Span } from '../../edit/text/pieces.js'
import { ownLines } from '../../syntax/ownership.js'
import { EMPTY_DICT } from '../../tree/built.js'
import { ADDED } from '../../tree/changes/parts.js'
import { formatPath, valueAtPath, type Path } from '../../tree/path.js'
import { setIn } from '../../tree/update.js'
import type { Dict, Value } from '../../tree/value.js'
import { bytesLike } from '../loader.js'
import { checkShape, isSectionValue } from './dialect.js'
import type { KeyValueDocument, Syntax } from './document.js'
import type { Entry, Section } from './entries.js'
import { EntryWriter, keyOf } from './entry-writer.js'
import { addedLines, alignLines, listsAsRead, type LinePart } from './lists.js'
import { withoutLentEnds } from './source.js'
import { checkSwallowedLines } from './swallowed-lines.js'
import { lineEntries } from './syntax.js'
import type { Splicer } from '../format.js'

export const spliceKeyValues: Splicer = (file, results, { force }) => {
  const documents = file.documents as readonly KeyValueDocument[]
  const isOneOfSeveral = documents.length > 1
  const expected: Value[] = []
  const notes: string[] = []
  const texts = documents.map(({ value: before, syntax: known }, at) => {
    const syntax = known!
    const after = results[at] === undefined ? EMPTY_DICT : results[at]
    if (results[at] === undefined && isOneOfSeveral) return ''
    checkShape(after, [], syntax.dialect)
    const writer = new EntryWriter(syntax.dialect, syntax.text, file, after)
    const editor = new Editor(syntax, writer, before as Dict, after as Dict)
    const text = joinText(syntax.original, editor.write())
    notes.push(...writer.notes, ...checkSwallowedLines(syntax, editor, file.context.name, force))
    const retyped = writer.retyped.reduce<Value>((root, { path, value }) => setIn(root, path, value), after)
    const read = listsAsRead(retyped as Dict, syntax.dialect)
    if (read.size > 0 || !isOneOfSeveral) expected.push(read)
    return syntax.separator + text
  })
  return {
    text: bytesLike(file.text, withoutLentEnds(texts.join(''), documents[0]!.syntax!, file.text)),
    expected: expected.length > 0 ? expected : [EMPTY_DICT],
    notes,
  }
}

class Editor {
  /** The old entries that are still there, each with its new value if that changed. */
  readonly keptEntries = new Map<Entry, Value | undefined>()
  readonly keptSections = new Set<Section>()
  /** The lines of each entry and section, with its own comments. */
  private readonly extents = new Map<Entry | Section, Span>()
  /** The blocks that make each object of the tree, by its path. */
  private readonly blocksByPath = new Map<string, Section[]>()
  /** The parts of each section whose entries changed. */
  private readonly plans = new Map<Section, LinePart[]>()

  constructor(
    private readonly syntax: Syntax,
    private readonly writer: EntryWriter,
    private readonly before: Dict,
    private readonly after: Dict,
  ) {
    for (const [item, entry] of lineEntries(syntax)) {
      const { start, end } = ownLines(entry)
      // A key beside its header starts past that, and a value may end in a blank line.
      const last = 'entries' in item ? (item.entries.at(-1) ?? item) : item
      this.extents.set(item, { start: Math.min(start, item.start), end: Math.max(end, last.end) })
    }
    for (const section of syntax.sections) {
      const path = this.pathText(section)
      if (!this.blocksByPath.get(path)?.push(section)) this.blocksByPath.set(path, [section])
    }
  }

  write(): Piece {
    const { original, entries, sections, start, end } = this.syntax
    const { eol } = this.writer
    const { entryParts, sectionParts } = this.rootParts()
    const extents = sections.map((section) => this.extents.get(section)!)
    const sectionsStart = extents[0]?.start ?? end
    const sectionsEnd = extents.at(-1)?.end ?? end
    const written = joinText(original, this.block(entries, { start, end: sectionsStart }, entryParts, []))
    const gainsGap = entries.length === 0 ? entryParts.length > 0 || sections.length === 0 : sections.length === 0
    const needsGap = gainsGap && sectionParts.length > 0 && !/(^|\n\r?\n)$/.test(written)
    const head = entryParts.length === 0 && entries.length > 0 ? written.replace(/^(\r?\n)+/, '') : written
    const layout = { extents, slice: this.slice, spacing: sections.length < 2 ? eol : undefined }
    return [
      head,
      needsGap && head !== '' ? eol : '',
      arrangeLines(layout, sectionParts, (part) => this.section(part)),
      { start: sectionsEnd, end },
    ]
  }

  private readonly slice = (start: number, end: number): string => this.syntax.original.slice(start, end)

  private pathText(item: Entry | Section): string {
    return formatPath(this.syntax.paths.get(item)!)
  }

  /** Entries must stand above the first section, wherever the result has them. */
  private rootParts(): { entryParts: LinePart[]; sectionParts: LinePart[] } {
    const { entries, sections } = this.syntax
    const keys = [...entries, ...sections].map(({ key }) => key)
    const [entryParts, sectionParts]: [LinePart[], LinePart[]] = [[], []]
    for (const part of alignLines(keys, this.before, this.after)) {
      const key = part.key ?? keys[part.from]!
      const isSection = isSectionValue(this.after.get(key)!)
      const wasSection = part.from >= entries.length
      const own = isSection ? sectionParts : entryParts
      if (part.from !== ADDED && isSection === wasSection) {
        own.push({ ...part, from: wasSection ? part.from - entries.length : part.from })
        if (isSection && part.value !== undefined) this.plan(sections[part.from - entries.length]!, part.value as Dict)
      } else if (part.value !== undefined) own.push({ ...part, from: ADDED, key })
    }
    return { entryParts, sectionParts }
  }

  /** A section's name may head several blocks. A kept entry stays in its own, and a new one follows its neighbour. */
  private plan(section: Section, after: Dict): void {
    const blocks = this.blocksByPath.get(this.pathText(section))!
    const before = valueAtPath(this.before, this.syntax.paths.get(section)!) as Dict
    const homes = blocks.flatMap((block) => block.entries.map(({ key }, position) => ({ key, block, position })))
    for (const block of blocks) this.plans.set(block, [])
    let block = blocks[0]!
    const keys = homes.map(({ key }) => key)
    for (const part of alignLines(keys, before, after, blocks.length === 1)) {
      const home = homes[part.from]
      block = home?.block ?? block
      this.plans.get(block)!.push({ ...part, from: home?.position ?? ADDED })
    }
  }

  private section({ from, key, value, item }: LinePart): Piece {
    const { eol } = this.writer
    const name = key === undefined ? undefined : this.syntax.dialect.sectionName!(key, [key])
    if (from === ADDED) {
      const parts = Array.from((value as Dict).entries(), ([key, value]) => addedLines(key, value)).flat()
      return [`[${name}]${eol}`, this.block([], { start: 0, end: 0 }, parts, pathTo([], key!, item))]
    }
    const section = this.syntax.sections[from]!
    const { start, end } = this.extents.get(section)!
    const { keySpan, entries } = section
    const body = { start: section.end, end }
    const plan = this.plans.get(section)
    this.keptSections.add(section)
    if (!plan) for (const entry of entries) this.keptEntries.set(entry, undefined)
    // In git's `[core] bare = true`, the header's line ends with its first entry.
    const losesLineEnd = plan !== undefined && this.syntax.text[section.end - 1] !== '\n' && plan[0]?.from !== 0
    return [
      { start, end: keySpan.start },
      name ?? keySpan,
      { start: keySpan.end, end: section.end },
      losesLineEnd ? eol : '',
      plan ? this.block(entries, body, plan, pathTo([], key ?? section.key, item)) : body,
    ]
  }

  /** The new text of a span that holds these entries, and otherwise only comments and blank lines. */
  private block(entries: readonly Entry[], span: Span, parts: readonly LinePart[], parent: Path): Piece {
    const extents = entries.map((entry) => this.extents.get(entry)!)
    let model = entries[0] ?? this.anyEntry(parent)
    const lines = arrangeLines({ extents, slice: this.slice }, parts, ({ from, key, value, item }: LinePart) => {
      if (from === ADDED) return this.addedEntry(pathTo(parent, key!, item), value!, model, entries)
      const entry = entries[from]!
      this.keptEntries.set(entry, value)
      if (entry.text !== null) model = entry
      if (key === undefined && value === undefined) return extents[from]!
      const { start, end } = extents[from]!
      const line = this.writer.changed(entry, pathTo(parent, key ?? entry.key, item), key, value)
      return [{ start, end: entry.start }, line, { start: entry.end, end }]
    })
    return [
      { start: span.start, end: extents[0]?.start ?? span.end },
      lines,
      { start: extents.at(-1)?.end ?? span.end, end: span.end },
    ]
  }

  /** A model for the first entry of a block. Those in sections are no model for the root, since they may be indented. */
  private anyEntry(parent: Path): Entry | undefined {
    const { entries, sections } = this.syntax
    const inSection = sections.findLast((section) => section.entries.length > 0)?.entries[0]
    const isIndented = inSection !== undefined && inSection.keySpan.start > inSection.start
    return parent.length === 0 && isIndented ? undefined : (inSection ?? entries[0])
  }

  private addedEntry(path: Path, value: Value, model: Entry | undefined, siblings: readonly Entry[]): Piece {
    return this.writer.added(path, value, this.writer.frameFor(keyOf(path), model, siblings), model)
  }
}

function pathTo(parent: Path, key: string, item: number | undefined): Path {
  return item === undefined ? [...parent, key] : [...parent, key, item]
}
