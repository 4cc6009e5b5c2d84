/** Splicing a file of keys and values, line by line. */
import { alignWritten } from '../../edit/align.js'
import { arrangeLines } from '../../edit/text/lines.js'
import { Moves, type Copy } from '../../edit/moves.js'
import { joinText, type Piece, type Span } from '../../edit/text/pieces.js'
import { EMPTY_DICT } from '../../tree/built.js'
import { ADDED, type Part } from '../../tree/changes/parts.js'
import { formatPath, type Path } from '../../tree/path.js'
import { setIn } from '../../tree/update.js'
import { Dict, type Value } from '../../tree/value.js'
import { bytesLike } from '../loader.js'
import type { Splicer } from '../saving/splicer.js'
import { commentsStart } from './comments.js'
import { checkShape, type Dialect } from './dialect.js'
import type { Entry, KeyValueDocument, Section } from './entries.js'
import { EntryWriter } from './entry-writer.js'

type Syntax = NonNullable<KeyValueDocument['syntax']>

export function keyValueSplicer(dialect: Dialect): Splicer {
  return (file, [after = EMPTY_DICT], { copies }) => {
    const { value: before, syntax } = file.documents[0] as KeyValueDocument
    checkShape(after, [], dialect)
    const writer = new EntryWriter(dialect, syntax!.text, file, after)
    const editor = new Editor(dialect, syntax!, writer, before as Dict, after as Dict, copies)
    const text = joinText(syntax!.text, editor.write())
    const isEndLent = file.text.length > 0 && !/[\r\n]/.test(file.text.toString('latin1', file.text.length - 1))
    return {
      text: bytesLike(file.text, isEndLent ? text.replace(/\r?\n$/, '') : text),
      expected: [writer.retyped.reduce<Value>((root, { path, value }) => setIn(root, path, value), after)],
      notes: [...writer.notes],
    }
  }
}

class Editor {
  private readonly moves: Moves
  /** Where each entry and section starts, with its own comments. */
  private readonly tops = new Map<Entry | Section, number>()
  private readonly sectionsByName = new Map<string, Section[]>()
  /** Made when an entry first moves. */
  private entriesByPath: Map<string, Entry> | undefined
  /** The parts of each section whose entries changed. */
  private readonly plans = new Map<Section, Part[]>()

  constructor(
    private readonly dialect: Dialect,
    private readonly syntax: Syntax,
    private readonly writer: EntryWriter,
    private readonly before: Dict,
    private readonly after: Dict,
    copies?: readonly Copy[],
  ) {
    this.moves = new Moves(before, after, copies)
    const { text, entries, sections } = syntax
    let floor = 0
    for (const item of [...entries, ...sections.flatMap((section) => [section, ...section.entries])]) {
      const top = commentsStart(text, item.start, floor, dialect.commentLine)
      const isHeading = floor === 0 && text.slice(0, top).trim() === ''
      this.tops.set(item, isHeading ? item.start : top)
      floor = item.end
    }
    for (const section of sections)
      if (!this.sectionsByName.get(section.key)?.push(section)) this.sectionsByName.set(section.key, [section])
  }

  write(): Piece {
    const { text, entries, sections } = this.syntax
    const { eol } = this.writer
    const { entryParts, sectionParts } = this.rootParts()
    const extents = sections.map((section) => this.sectionExtent(section))
    const sectionsStart = extents[0]?.start ?? text.length
    const sectionsEnd = extents.at(-1)?.end ?? text.length
    const written = joinText(text, this.block(entries, { start: 0, end: sectionsStart }, entryParts, []))
    const gainsGap = entries.length === 0 ? entryParts.length > 0 || sections.length === 0 : sections.length === 0
    const needsGap = gainsGap && sectionParts.length > 0 && !/(^|\n\r?\n)$/.test(written)
    const head = entryParts.length === 0 && entries.length > 0 ? written.replace(/^(\r?\n)+/, '') : written
    const layout = { extents, slice: this.slice, spacing: sections.length < 2 ? eol : undefined }
    return [
      head,
      needsGap && head !== '' ? eol : '',
      arrangeLines(layout, sectionParts, (part) => this.section(part)),
      { start: sectionsEnd, end: text.length },
    ]
  }

  private readonly slice = (start: number, end: number): string => this.syntax.text.slice(start, end)

  /** Entries must stand above the first section, wherever the result has them. */
  private rootParts(): { entryParts: Part[]; sectionParts: Part[] } {
    const { entries, sections } = this.syntax
    const keys = [...entries, ...sections].map(({ key }) => key)
    const [entryParts, sectionParts]: [Part[], Part[]] = [[], []]
    for (const part of alignWritten(keys, this.before, this.after)) {
      const key = part.key ?? keys[part.from]!
      const value = this.after.get(key)!
      const isSection = value instanceof Dict
      const wasSection = part.from >= entries.length
      const own = isSection ? sectionParts : entryParts
      if (part.from !== ADDED && isSection === wasSection) {
        own.push({ ...part, from: wasSection ? part.from - entries.length : part.from })
        if (isSection && part.value !== undefined) this.plan(keys[part.from]!, value)
      } else if (part.value !== undefined) own.push({ from: ADDED, count: 1, key, value })
    }
    return { entryParts, sectionParts }
  }

  /** A section's name may head several blocks. A kept entry stays in its own, and a new one follows its neighbour. */
  private plan(name: string, after: Dict): void {
    const blocks = this.sectionsByName.get(name)!
    const homes = blocks.flatMap((block) => block.entries.map(({ key }, position) => ({ key, block, position })))
    for (const block of blocks) this.plans.set(block, [])
    let block = blocks[0]!
    const keys = homes.map(({ key }) => key)
    for (const part of alignWritten(keys, this.before.get(name) as Dict, after)) {
      const home = homes[part.from]
      block = home?.block ?? block
      this.plans.get(block)!.push({ ...part, from: home?.position ?? ADDED })
    }
  }

  private sectionExtent(section: Section): Span {
    return { start: this.tops.get(section)!, end: (section.entries.at(-1) ?? section).end }
  }

  private section({ from, key, value }: Part): Piece {
    const name = key === undefined ? undefined : this.dialect.sectionName!(key, [key])
    if (from === ADDED) {
      const parts = Array.from((value as Dict).entries(), ([key, value]) => ({ from: ADDED, count: 1, key, value }))
      return [`[${name}]${this.writer.eol}`, this.block([], { start: 0, end: 0 }, parts, [key!])]
    }
    const section = this.syntax.sections[from]!
    const { start, end } = this.sectionExtent(section)
    const { keySpan } = section
    const body = { start: section.end, end }
    const plan = this.plans.get(section)
    return [
      { start, end: keySpan.start },
      name ?? keySpan,
      { start: keySpan.end, end: section.end },
      plan ? this.block(section.entries, body, plan, [key ?? section.key]) : body,
    ]
  }

  /** The new text of a span that holds these entries, and otherwise only comments and blank lines. */
  private block(entries: readonly Entry[], span: Span, parts: readonly Part[], parent: Path): Piece {
    const extents = entries.map((entry) => ({ start: this.tops.get(entry)!, end: entry.end }))
    let model = entries[0] ?? this.anyEntry(parent)
    const lines = arrangeLines({ extents, slice: this.slice }, parts, ({ from, key, value }) => {
      if (from === ADDED) return this.addedEntry([...parent, key!], value!, model, entries)
      const entry = entries[from]!
      if (entry.text !== null) model = entry
      if (key === undefined && value === undefined) return extents[from]!
      const comments = { start: extents[from]!.start, end: entry.start }
      return [comments, this.writer.changed(entry, [...parent, key ?? entry.key], key, value)]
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
    const key = String(path.at(-1))
    const frame = this.writer.frameFor(key, model, siblings)
    const moved = this.entryAt(this.moves.take(key, value))
    if (!moved) return this.writer.added(path, value, frame, model)
    // A value of several lines is indented against its key, so it is spelled anew.
    const respelled = moved.text?.includes('\n') ? value : undefined
    const comments = { start: this.tops.get(moved)!, end: moved.start }
    return [comments, this.writer.changed(moved, path, key === moved.key ? undefined : key, respelled, frame)]
  }

  private entryAt(path: Path | undefined): Entry | undefined {
    if (!path) return undefined
    const { entries, sections } = this.syntax
    const under = (parent: Path, own: readonly Entry[]): [string, Entry][] =>
      own.map((entry) => [formatPath([...parent, entry.key]), entry])
    this.entriesByPath ??= new Map([...under([], entries), ...sections.flatMap((one) => under([one.key], one.entries))])
    return this.entriesByPath.get(formatPath(path))
  }
}
