/** The entries and sections of an INI text, by a dialect's rules. No package on npm reads continued values with positions. */
import { lineEnd } from '../../edit/text/lines.js'
import { claimMemory } from '../../support/memory.js'
import { quoted } from '../../support/words.js'
import type { Entry, Outline, Section } from '../key-value/entries.js'
import type { IniRules } from './dialects.js'
import { HEADER, indentOf, lineAt, LONE_KEY } from './lines.js'
import { VERBATIM } from './quoting.js'

export interface Fault {
  readonly fault: string
  readonly at: number
}

export interface IniOutline extends Outline {
  /** The offsets of the lines for which the dialect has no place. */
  readonly strays: readonly number[]
}

/** A header up to its bracket, where a key follows. */
const HEADER_BEFORE_KEY = /^\s*\[(?:[^\]"]|"(?:[^"\\]|\\.)*")+\](?=\s*[a-z])/i

/** The text's last line must have an end. */
export function outlineOf(text: string, rules: IniRules): IniOutline | Fault {
  const rootEntries: Entry[] = []
  const sections: Section[] = []
  const strays: number[] = []
  let entries = rootEntries
  for (let start = 0; start < text.length;) {
    claimMemory()
    const line = lineAt(text, start)
    const beforeKey = rules.hasKeysBesideHeaders ? HEADER_BEFORE_KEY.exec(line)?.[0] : undefined
    let end = beforeKey ? start + beforeKey.length : lineEnd(text, start)
    const [, opening = '', name, comment] = HEADER.exec(beforeKey ?? line) ?? []
    if (name !== undefined) {
      const keySpan = { start: start + opening.length, end: start + opening.length + name.length }
      sections.push({ start, end, key: name, keySpan, comment, entries: (entries = []) })
    } else if (line.trim() !== '' && !rules.commentLine.test(line)) {
      const entry = entryAt(text, start, line, rules)
      const at = start + line.search(/\S/)
      // To go on past a broken header would put its keys in the section above.
      if (!entry && text[at] === '[') return { fault: "expected ']' at the end of the section's name", at }
      if (entry) entries.push(entry)
      else strays.push(at)
      if (!entry && line.trim() === '}') closeBlock(entries, start, end)
      end = entry?.end ?? end
    }
    start = end
  }
  const rootKeys = new Set(rootEntries.map(({ key }) => key))
  const clash = sections.find(({ key }) => rootKeys.has(key))
  if (!clash) return { entries: rootEntries, sections, strays }
  return { fault: `${quoted(clash.key)} is both a key above the sections and a section`, at: clash.keySpan.start }
}

/** The `}` below Kerberos's `REALM = {` counts among that entry's lines, so that nothing new lands inside the braces. */
function closeBlock(entries: Entry[], braceStart: number, braceEnd: number): void {
  const last = entries.at(-1)
  if (last && last.end <= braceStart && /^\{(?:\n|$)/.test(last.text ?? ''))
    entries[entries.length - 1] = { ...last, end: braceEnd }
}

function entryAt(text: string, start: number, line: string, rules: IniRules): Entry | undefined {
  const keyStart = start + line.search(/\S/)
  if (text[keyStart] === '!') return undefined
  const [, loneKey, loneComment] = LONE_KEY.exec(line) ?? []
  const separator = loneKey === undefined ? line.search(rules.separatorMark) : -1
  const key = separator >= 0 ? line.slice(0, separator).trim() : rules.hasLoneKeys && loneKey
  if (!key) return undefined
  const keySpan = { start: keyStart, end: keyStart + key.length }
  const end = lineEnd(text, start)
  if (separator < 0) {
    const valueSpan = { start: keySpan.end, end: keySpan.end }
    return { start, end, key, keySpan, text: null, valueSpan, isQuoted: false, comment: loneComment }
  }
  const rest = line.slice(separator + 1)
  const more = rules.continuation === 'indent' ? indentedLines(text, end, indentOf(line).length, rules) : undefined
  const first = (more ? VERBATIM : rules.quoting).read(text, start + separator + 1)
  const valueStart = start + separator + 1 + (first.written === '' ? 0 : rest.search(/\S/))
  const valueEnd = more?.valueEnd ?? valueStart + first.written.length
  return {
    start,
    end: lineEnd(text, first.blankLine ?? valueEnd),
    key,
    keySpan,
    text: first.text + (more?.text ?? ''),
    valueSpan: { start: valueStart, end: valueEnd },
    isQuoted: first.isQuoted,
    comment: first.comment,
  }
}

/** The lines from `from` on that are indented deeper than their key. Blank lines between them count; comments do not. */
function indentedLines(
  text: string,
  from: number,
  keyIndent: number,
  { commentLine }: IniRules,
): { text: string; valueEnd: number } | undefined {
  let found: { text: string; valueEnd: number } | undefined
  let blanks = ''
  for (let start = from; start < text.length; start = lineEnd(text, start)) {
    const line = lineAt(text, start)
    if (commentLine.test(line)) continue
    if (line.trim() === '') blanks += '\n'
    else if (indentOf(line).length <= keyIndent) break
    else {
      found = { text: `${found?.text ?? ''}${blanks}\n${line.trim()}`, valueEnd: start + line.trimEnd().length }
      blanks = ''
    }
  }
  return found
}
