/** INI, in the main as Python's configparser reads it. No package on npm reads continued values with positions. */
import { lineEnd } from '../../edit/text/lines.js'
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { placeInText } from '../../support/place.js'
import { quoted } from '../../support/words.js'
import { refuseForeign } from '../detection/foreign.js'
import {
  documentOf,
  withLineEnd,
  type Entry,
  type KeyValueDocument,
  type Outline,
  type Section,
} from '../key-value/entries.js'
import { textOf, wholeInput, type LoadContext, type Loading } from '../loader.js'
import { GIT_DIALECT, gitValueAt, isGitConfig } from './git.js'
import { INI_DIALECT } from './write.js'
import { COMMENT_LINE, HEADER, indentOf, lineValue, LONE_KEY, separatorIndex } from './lines.js'

export interface Fault {
  readonly fault: string
  readonly at: number
}

export function* loadIni(window: ByteWindow, context: LoadContext): Loading<KeyValueDocument> {
  const bytes = yield* wholeInput(window)
  refuseForeign(bytes, context)
  const text = withLineEnd(textOf(bytes, context))
  const isGit = isGitConfig(context.name)
  const outline = outlineOf(text, isGit)
  if ('fault' in outline)
    throw new InputError(`invalid INI: ${outline.fault}`, { place: placeInText(context.name, text, outline.at) })
  yield [documentOf(text, outline, context, (isGit ? GIT_DIALECT : INI_DIALECT).syntax)]
}

/** The text's last line must have an end. */
export function outlineOf(text: string, isGit = false): Outline | Fault {
  const rootEntries: Entry[] = []
  const sections: Section[] = []
  let entries = rootEntries
  for (let start = 0; start < text.length;) {
    const line = lineAt(text, start)
    let end = lineEnd(text, start)
    const [, opening = '', name, comment] = HEADER.exec(line) ?? []
    if (name !== undefined) {
      const keySpan = { start: start + opening.length, end: start + opening.length + name.length }
      sections.push({ start, end, key: name, keySpan, comment, entries: (entries = []) })
    } else if (line.trim() !== '' && !COMMENT_LINE.test(line)) {
      const entry = entryAt(text, start, line, isGit)
      if ('fault' in entry) return entry
      entries.push(entry)
      end = entry.end
    }
    start = end
  }
  const rootKeys = new Set(rootEntries.map(({ key }) => key))
  const clash = sections.find(({ key }) => rootKeys.has(key))
  if (!clash) return { entries: rootEntries, sections }
  return { fault: `${quoted(clash.key)} is both a key above the sections and a section`, at: clash.keySpan.start }
}

function lineAt(text: string, start: number): string {
  const end = text.indexOf('\n', start)
  return text.slice(start, text[end - 1] === '\r' ? end - 1 : end)
}

function entryAt(text: string, start: number, line: string, isGit: boolean): Entry | Fault {
  const keyStart = start + line.search(/\S/)
  const loneKey = LONE_KEY.exec(line)
  const separator = loneKey && separatorIndex(loneKey[1]!) < 0 ? -1 : separatorIndex(line)
  if (separator < 0 && !loneKey) {
    const isHeader = text[keyStart] === '['
    return { fault: isHeader ? "expected ']' at the end of the section's name" : "expected '=' or ':'", at: keyStart }
  }
  const key = separator < 0 ? loneKey![1]! : line.slice(0, separator).trim()
  if (key === '') return { fault: 'this line has no key', at: keyStart }
  const keySpan = { start: keyStart, end: keyStart + key.length }
  const end = lineEnd(text, start)
  if (separator < 0) {
    const valueSpan = { start: keySpan.end, end: keySpan.end }
    return { start, end, key, keySpan, text: null, valueSpan, isQuoted: false, comment: loneKey![2] }
  }
  const rest = line.slice(separator + 1)
  const more = isGit ? undefined : continuation(text, end, indentOf(line).length)
  const inGit = isGit ? gitValueAt(text, start + separator + 1) : undefined
  const first = inGit ?? (more ? { written: rest.trim(), text: rest.trim(), isQuoted: false } : lineValue(rest))
  const valueStart = start + separator + 1 + (first.written === '' ? 0 : rest.search(/\S/))
  const valueEnd = more?.valueEnd ?? valueStart + first.written.length
  return {
    start,
    end: lineEnd(text, valueEnd),
    key,
    keySpan,
    text: first.text + (more?.text ?? ''),
    valueSpan: { start: valueStart, end: valueEnd },
    isQuoted: first.isQuoted,
    comment: first.comment,
  }
}

/** The lines from `from` on that are indented deeper than their key. Blank lines between them count; comments do not. */
function continuation(text: string, from: number, keyIndent: number): { text: string; valueEnd: number } | undefined {
  let found: { text: string; valueEnd: number } | undefined
  let blanks = ''
  for (let start = from; start < text.length; start = lineEnd(text, start)) {
    const line = lineAt(text, start)
    if (COMMENT_LINE.test(line)) continue
    if (line.trim() === '') blanks += '\n'
    else if (indentOf(line).length <= keyIndent) break
    else {
      found = { text: `${found?.text ?? ''}${blanks}\n${line.trim()}`, valueEnd: start + line.trimEnd().length }
      blanks = ''
    }
  }
  return found
}
