/** Splicing a file of keys and values, line by line. */
import { Moves, type Copy } from '../../edit/moves.js'
import { arrangeLines } from '../../edit/text/lines.js'
import { joinText, type Piece, type Span } from '../../edit/text/pieces.js'
import { EMPTY_DICT } from '../../tree/built.js'
import { ADDED } from '../../tree/changes/parts.js'
import { formatPath, valueAtPath, type Path } from '../../tree/path.js'
import { setIn } from '../../tree/update.js'
import type { Dict, Value } from '../../tree/value.js'
import { bytesLike } from '../loader.js'
import type { Splicer } from '../saving/splicer.js'
import { commentsStart } from './comments.js'
import { checkShape, isSectionValue } from './dialect.js'
import type { KeyValueDocument, Syntax } from './document.js'
import { inOrder, type Entry, type Section } from './entries.js'
import { EntryWriter, keyOf } from './entry-writer.js'
import { addedLines, alignLines, listsAsRead, type LinePart } from './lists.js'
import { withoutLentEnds } from './source.js'
import { checkSwallowedLines } from './swallowed-lines.js'

export const spliceKeyValues: Splicer = (file, results, { copies, force }) => {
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
    const editor = new Editor(syntax, writer, before as Dict, after as Dict, copies)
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
  private readonly moves: Moves
  /** Where each entry and section starts, with its own comments. */
  private readonly tops = new Map<Entry | Section, number>()
  /** The blocks that make each object of the tree, by its path. */
  private readonly blocksByPath = new Map<string, Section[]>()
  /** Made when an entry first moves. */
  private entriesByPath: Map<string, Entry> | undefined
  /** The parts of each section whose entries changed. */
  private readonly plans = new Map<Section, LinePart[]>()

  constructor(
    private readonly syntax: Syntax,
    private readonly writer: EntryWriter,
    private readonly before: Dict,
    private readonly after: Dict,
    copies?: readonly Copy[],
  ) {
    this.moves = new Moves(before, after, copies)
    const { text, sections, dialect } = syntax
    let floor = syntax.start
    for (const item of inOrder(syntax)) {
      const top = commentsStart(text, item.start, floor, dialect.commentLine)
      const isHeading = floor === 0 && text.slice(0, top).trim() === ''
      this.tops.set(item, isHeading ? item.start : top)
      floor = item.end
    }
    for (const section of sections) {
      const path = this.pathText(section)
      if (!this.blocksByPath.get(path)?.push(section)) this.blocksByPath.set(path, [section])
    }
  }

  write(): Piece {
    const { original, entries, sections, start, end } = this.syntax
    const { eol } = this.writer
    const { entryParts, sectionParts } = this.rootParts()
    const extents = sections.map((section) => this.sectionExtent(section))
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

  private sectionExtent(section: Section): Span {
    return { start: this.tops.get(section)!, end: (section.entries.at(-1) ?? section).end }
  }

  private section({ from, key, value, item }: LinePart): Piece {
    const { eol } = this.writer
    const name = key === undefined ? undefined : this.syntax.dialect.sectionName!(key, [key])
    if (from === ADDED) {
      const parts = Array.from((value as Dict).entries(), ([key, value]) => addedLines(key, value)).flat()
      return [`[${name}]${eol}`, this.block([], { start: 0, end: 0 }, parts, pathTo([], key!, item))]
    }
    const section = this.syntax.sections[from]!
    const { start, end } = this.sectionExtent(section)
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
    const extents = entries.map((entry) => ({ start: this.tops.get(entry)!, end: entry.end }))
    let model = entries[0] ?? this.anyEntry(parent)
    const lines = arrangeLines({ extents, slice: this.slice }, parts, ({ from, key, value, item }: LinePart) => {
      if (from === ADDED) return this.addedEntry(pathTo(parent, key!, item), value!, model, entries)
      const entry = entries[from]!
      this.keptEntries.set(entry, value)
      if (entry.text !== null) model = entry
      if (key === undefined && value === undefined) return extents[from]!
      const comments = { start: extents[from]!.start, end: entry.start }
      return [comments, this.writer.changed(entry, pathTo(parent, key ?? entry.key, item), key, value)]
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
    const key = keyOf(path)
    const frame = this.writer.frameFor(key, model, siblings)
    const moved = this.entryAt(this.moves.take(typeof path.at(-1) === 'string' ? key : undefined, value))
    if (!moved) return this.writer.added(path, value, frame, model)
    this.keptEntries.set(moved, undefined)
    // A value of several lines is indented against its key, so it is spelled anew.
    const respelled = moved.text?.includes('\n') ? value : undefined
    const comments = { start: this.tops.get(moved)!, end: moved.start }
    return [comments, this.writer.changed(moved, path, key === moved.key ? undefined : key, respelled, frame)]
  }

  private entryAt(path: Path | undefined): Entry | undefined {
    if (!path) return undefined
    const { entries, sections } = this.syntax
    this.entriesByPath ??= new Map(
      [...entries, ...sections.flatMap((section) => section.entries)].map((entry) => [this.pathText(entry), entry]),
    )
    return this.entriesByPath.get(formatPath(path))
  }
}

function pathTo(parent: Path, key: string, item: number | undefined): Path {
  return item === undefined ? [...parent, key] : [...parent, key, item]
}
