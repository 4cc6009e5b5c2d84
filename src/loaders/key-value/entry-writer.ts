/** The lines of one new or changed entry. */
import { isSame } from '../../edit/difference.js'
import { alignedPadding, lineEnd } from '../../edit/text/lines.js'
import { lineEndOf, type Piece, type Span } from '../../edit/text/pieces.js'
import { inSameCase } from '../../edit/text/spelling.js'
import { formatPath, markedAtPath, type Path } from '../../tree/path.js'
import type { Scalar, Value } from '../../tree/value.js'
import { encodingTest } from '../saving/encodable.js'
import type { LoadedFile } from '../loader.js'
import { ownSpelling, scalarText, type Dialect, type Setting } from './dialect.js'
import { typed, valueOf, type Entry } from './entries.js'

/** What stands around an entry's key. */
export interface Frame {
  /** The indent, and .env's `export`. */
  readonly lead: string
  readonly separator: string
}

/** The key of the entry at a path, which may end in the position of a list's item. */
export function keyOf(path: Path): string {
  return path.findLast((step) => typeof step === 'string')!
}

export class EntryWriter {
  readonly notes = new Set<string>()
  /** The values that will be read back as another type, since a bare value's text decides its type. */
  readonly retyped: { readonly path: Path; readonly value: Scalar }[] = []
  readonly eol: string
  private readonly canEncode: Setting['canEncode']
  private readonly keepsStrings: boolean

  constructor(
    private readonly dialect: Dialect,
    private readonly source: string,
    file: LoadedFile,
    /** The whole result, which has the marks of its values. */
    private readonly result: Value,
  ) {
    this.eol = lineEndOf(source)
    this.canEncode = encodingTest(file)
    this.keepsStrings = file.context.strings ?? false
  }

  /** `key` and `value` are missing where they stay. With `frame`, the entry is moving in among others. */
  changed(entry: Entry, path: Path, key: string | undefined, value: Value | undefined, frame?: Frame): Piece {
    const { keySpan, valueSpan } = entry
    const { lead, separator } = frame ?? this.frameOf(entry)
    const setting = this.setting(path, lead, entry, true)
    const head = lead + (key === undefined ? this.slice(keySpan) : this.dialect.key(key, setting))
    const rest =
      value === undefined
        ? this.slice({ start: keySpan.end, end: valueSpan.end })
        : this.afterKey(value, separator, setting)
    return [head + rest, { start: valueSpan.end, end: entry.end }]
  }

  added(path: Path, value: Value, { lead, separator }: Frame, model: Entry | undefined): string {
    const setting = this.setting(path, lead, model, false)
    return lead + this.dialect.key(keyOf(path), setting) + this.afterKey(value, separator, setting) + this.eol
  }

  /** The frame for a new key: its model's, padded if its siblings line their separators up. */
  frameFor(key: string, model: Entry | undefined, siblings: readonly Entry[]): Frame {
    if (!model) return { lead: '', separator: this.firstSeparator() }
    const { lead, separator } = this.frameOf(model)
    const [, gap = '', mark = ''] = /^( *)(.*)$/s.exec(separator)!
    if (gap.length <= 1 && siblings.length < 2) return { lead, separator }
    const padding = alignedPadding(this.gapsAfterKeys(siblings), lead.length + key.length)
    return { lead, separator: (padding ?? gap.slice(0, 1)) + mark }
  }

  /** For the first key of a file: as in a setting that is commented out, where the dialect has a choice. */
  private firstSeparator(): string {
    const { separator } = this.dialect
    return separator === '=' ? separator : (/^[#;] ?[\w.-]+(=| = )/m.exec(this.source)?.[1] ?? separator)
  }

  private readonly knownGaps = new WeakMap<readonly Entry[], Span[]>()

  /** In columns. */
  private gapsAfterKeys(entries: readonly Entry[]): Span[] {
    if (!this.knownGaps.has(entries)) {
      const gaps = entries.map((entry) => {
        const start = entry.keySpan.end - entry.start
        return { start, end: start + /^ */.exec(this.frameOf(entry).separator)![0].length }
      })
      this.knownGaps.set(entries, gaps)
    }
    return this.knownGaps.get(entries)!
  }

  private frameOf({ start, keySpan, valueSpan }: Entry): Frame {
    const written = this.slice({ start: keySpan.end, end: valueSpan.start })
    // `key =` with no value on its line has lost the space that it would have had.
    const separator = /[ \t][=:]$/.test(written) && this.endsLine(valueSpan.start) ? `${written} ` : written
    return { lead: this.slice({ start, end: keySpan.start }), separator: separator || this.dialect.separator }
  }

  private endsLine(at: number): boolean {
    return this.source[at] === '\n' || this.source[at] === '\r'
  }

  private afterKey(value: Value, separator: string, setting: Setting): string {
    if (value === null && this.dialect.hasLoneKeys) return ''
    const { path, model, isReplacement } = setting
    const plain = scalarText(value, path, this.dialect.title)
    const text = typeof value === 'boolean' && isReplacement ? inSameCase(model!.text ?? '', value) : plain
    const isString = typeof value === 'string'
    const { written, isQuoted } =
      ownSpelling(markedAtPath(this.result, path), this.dialect) ??
      this.dialect.value(text, {
        ...setting,
        isTyped: !isString && !this.keepsStrings,
        looksTyped: isString && !this.keepsStrings && typed(text) !== text,
      })
    const read = valueOf({ text, isQuoted }, this.keepsStrings)
    if (!isSame(read, value)) {
      if (isString && this.retyped.length === 0)
        this.notes.add(`${formatPath(path)} has no quotes, so it is read as ${text} unless --strings is given`)
      this.retyped.push({ path, value: read })
    }
    const hasBareEnd = /^(\r?\n|$)/.test(written) && separator.trim() !== ''
    return (hasBareEnd ? separator.replace(/[ \t]+$/, '') : separator) + written
  }

  private setting(path: Path, lead: string, model: Entry | undefined, isReplacement: boolean): Setting {
    const { source, eol, canEncode } = this
    const indent = /^[ \t]*/.exec(lead)![0]
    const note = (message: string): void => void this.notes.add(message)
    const valueEnd = isReplacement ? model!.valueSpan.end : source.length
    const tail = source.slice(valueEnd, lineEnd(source, valueEnd)).trimEnd()
    return { path, source, eol, indent, model, isReplacement, tail, isTyped: false, looksTyped: false, canEncode, note }
  }

  private slice({ start, end }: Span): string {
    return this.source.slice(start, end)
  }
}
