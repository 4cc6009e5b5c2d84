/**
 * A key that is indented by mistake, or that follows a stray backslash, is read as more of the value above it. An edit of
 * that value would then delete a setting that the user never named.
 */
import { OutputError } from '../../support/errors.js'
import { formatPlace, placeInText } from '../../support/place.js'
import { formatPath } from '../../tree/path.js'
import type { Value } from '../../tree/value.js'
import type { Syntax } from './document.js'
import type { Entry, Section } from './entries.js'

/** A header, or a name with `=` and a value. A requirement such as `kettle==1.0` and an option such as `--port=80` are neither. */
const SETTING =
  /(?<=\n[ \t]*)(?=\S)(?:(\[[^\]\n]+\])(?=[ \t]*(?:\r?\n|$))|(\p{L}(?:[\p{L}\w.-]| (?!-))*)=[ \t]*[^=\s])/gu

export interface Kept {
  /** The old entries that are still there, each with its new value if that changed. */
  readonly keptEntries: ReadonlyMap<Entry, Value | undefined>
  readonly keptSections: ReadonlySet<Section>
}

/** Throws an `OutputError` if such a line would go and `force` is false. Otherwise gives the note to say, if any. */
export function checkSwallowedLines(syntax: Syntax, kept: Kept, name: string, force: boolean | undefined): string[] {
  if (force) return []
  const blocks = [
    { entries: syntax.entries, isKept: true },
    ...syntax.sections.map((section) => ({ entries: section.entries, isKept: kept.keptSections.has(section) })),
  ]
  for (const { entries, isKept } of blocks) {
    for (const entry of entries) {
      const value = kept.keptEntries.get(entry)
      if (value === undefined && kept.keptEntries.has(entry)) continue
      const at = droppedSetting(syntax.text, entry, typeof value === 'string' ? value : '', isKept)
      if (at === undefined) continue
      const place = placeInText(name, syntax.text, at)
      const fault = `looks like a setting of its own, but continues ${formatPath(syntax.paths.get(entry)!)}`
      if (force === undefined) return [`${formatPlace(place)} ${fault}, and is dropped with the old value`]
      throw new OutputError(`this line ${fault} and would be dropped; --force or :w! allows that`, {
        place,
        hint: 'if the line was not meant to continue that value, mend the file, or name its rules with --dialect',
      })
    }
  }
  return []
}

/** The offset of the first such line whose name the new text lacks. The keys of a deleted section are meant to go. */
function droppedSetting(text: string, { valueSpan }: Entry, fresh: string, countsKeys: boolean): number | undefined {
  const written = text.slice(valueSpan.start, valueSpan.end)
  if (!written.includes('\n')) return undefined
  const packed = fresh.replace(/\s+(?==)/g, '')
  for (const { 1: header, 2: key, index } of written.matchAll(SETTING)) {
    const isDropped = header ? !fresh.includes(header) : countsKeys && !packed.includes(`${key!.trimEnd()}=`)
    if (isDropped) return valueSpan.start + index
  }
  return undefined
}
