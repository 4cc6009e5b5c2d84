/**
 * Where commented-out YAML belongs when it becomes data again. People put the marks in any column, so the place is one
 * of those that the data around has open:
 *
 *     resources: {}       under the empty entry above
 *     # limits: …
 *
 *     ## e.g:             under the empty entry below. The comment documents that entry, so it stays as well
 *     ## - name: A
 *     env: []
 *
 *     image:              among the entries of the block whose indent is nearest
 *       tag: v1
 *     #  pullPolicy: Always
 */
import { indentOf, lineAt, linesFrom, runAround, type TextLine } from '../../syntax/commented-out/lines.js'
import type { Entry, Replacement, SourceText } from '../../tree/written.js'
import { commentLineOf, entriesAmong, keyOf, type CommentedEntry, type CommentLine } from './commented-entries.js'

const INDENT_STEP = 2
const COMMENT = /^\s*#/
const DOCUMENT_MARK = /^(?:---|\.\.\.)(?:\s|$)/
/** The groups are the indent with any dashes, the key with its colon and properties, the value, and the comment. */
const EMPTY_ENTRY =
  /^([ -]*?)((?:"[^"]*"|'[^']*'|[^\s#-][^#]*?):(?: +[!&]\S+)*)? *(\{ ?\}|\[ ?\]|~|null|""|'')?( +#.*)?\s*$/
const SENTENCE = /: [^"'[{]\S*(?: +[^\s#]\S*){3}/
const INTRODUCTION = /^(?:e\.?g\.?|examples?|for example)[.:,]?$|\b(?:e\.g\.?|examples?)\b.*:$/i

/** An entry that an example can fill. */
interface Empty {
  readonly line: TextLine
  readonly key: string | undefined
  /** The column of its key, or else of its brackets. */
  readonly column: number
  /** Its line without the value and the comment. */
  readonly head: string
  readonly value: string
  readonly comment: string
}

/** A block that is open at the comments. */
interface Level {
  readonly column: number
  readonly isList: boolean
}

interface Surroundings {
  readonly source: SourceText
  readonly run: readonly CommentLine[]
  readonly above: Empty | undefined
  /** Only if it follows the comments at once. */
  readonly below: Empty | undefined
  readonly levels: readonly Level[]
}

export function bringingBack(source: SourceText, offset: number, isExample: boolean): Replacement[][] {
  const run = runAround(source, lineAt(source, offset), (text) => COMMENT.test(text)).map(commentLineOf)
  const [previous, next] = [dataLine(source, run[0]!, -1), dataLine(source, run.at(-1)!, 1)]
  const around: Surroundings = {
    source,
    run,
    above: emptyOn(source, previous),
    below: next?.start === source.lineEnd(run.at(-1)!.start) ? emptyOn(source, next) : undefined,
    levels: levelsAt(source, run[0]!, next),
  }
  return [true, false].flatMap((takesPlainText) => {
    const entries = entriesAmong(run, takesPlainText)
    const chosen = entries.find(({ lines }) => lines.at(-1)!.end >= offset) ?? entries.at(-1)
    return chosen ? waysFor(chosen, entries, around, isExample) : []
  })
}

function waysFor(
  chosen: CommentedEntry,
  all: CommentedEntry[],
  around: Surroundings,
  isExample: boolean,
): Replacement[][] {
  const { run, above, below, levels } = around
  const root = chosen.lines[0]!
  const isList = chosen.key === undefined
  const fitting = levels.filter((level) => level.isList === isList)
  const column = columnOf(root, fitting)
  const named = isList ? undefined : waysByName(chosen, column, around, isExample)
  if (named) return named

  const isSibling = ({ key, lines }: CommentedEntry): boolean =>
    (key === undefined) === isList && lines[0]!.depth === root.depth && (isList || key !== below?.key)
  const siblings = all.filter((entry) => entry === chosen || isSibling(entry))
  const choices = siblings.length > 1 ? [siblings, [chosen]] : [[chosen]]
  const lineBefore = run.findLast(({ start, content }) => start < siblings[0]!.lines[0]!.start && content !== '')
  const isIntroduced = INTRODUCTION.test(lineBefore?.content ?? '')
  const isAtLevel = fitting.some((level) => level.column === column)
  const [over, under] = [above, below].map((empty) => (empty && canHold(empty, isList) ? empty : undefined))

  if (over && isExample) return choices.map((entries) => fillingAbove(over, entries, column, around.source))
  if (under?.key && (isIntroduced || (isList && !isAtLevel && column <= under.column + INDENT_STEP)))
    return choices.map((entries) => fillingBelow(under, entries))
  if (over && !isAtLevel && (isList || over.key === undefined || column > over.column))
    return choices.map((entries) => fillingAbove(over, entries, column, around.source))
  const [nearest] = fitting.toSorted((a, b) => Math.abs(a.column - column) - Math.abs(b.column - column))
  return nearest ? [inPlace(chosen, nearest.column)] : []
}

/** An example may repeat the key of its entry, and that of the entry's parent too. Undefined if this one does not. */
function waysByName(
  chosen: CommentedEntry,
  column: number,
  { source, above, below }: Surroundings,
  isExample: boolean,
): Replacement[][] | undefined {
  const root = chosen.lines[0]!
  const isAt = (empty: Empty): boolean => column === empty.column || root.column === empty.column
  // `proxyUrl: The address of a proxy, if any.` describes its entry.
  const describes = chosen.lines.length === 1 && SENTENCE.test(root.content)
  if (above && above.key === chosen.key && (isAt(above) || (isExample && above.value.startsWith('['))))
    return describes ? [] : [replacing(above, chosen, source, true)]
  if (!below || !isAt(below)) return undefined
  if (below.key === chosen.key) return describes ? [] : [replacing(below, chosen, source, false)]
  const inner = entriesAmong(chosen.lines.slice(1), true).find(({ key }) => key === below.key)
  return inner && parentKey(source, below) === chosen.key ? [replacing(below, inner, source, false)] : undefined
}

function parentKey(source: SourceText, { line, column }: Empty): string | undefined {
  let other = dataLine(source, line, -1)
  while (other && indentOf(other.text) >= column) other = dataLine(source, other, -1)
  return other && keyOf(other.text.trimStart())
}

function canHold({ value }: Empty, isList: boolean): boolean {
  return /^(?:~|null|)$/.test(value) || value.startsWith(isList ? '[' : '{')
}

function fillingAbove(empty: Empty, entries: CommentedEntry[], column: number, source: SourceText): Replacement[] {
  const inner = empty.key === undefined ? empty.column : column > empty.column ? column : empty.column + INDENT_STEP
  return [opened(empty, source), ...entries.flatMap((entry) => inPlace(entry, inner))]
}

function fillingBelow({ line, head, comment, column }: Empty, entries: CommentedEntry[]): Replacement[] {
  const added = entries.flatMap((entry) => inPlace(entry, column + INDENT_STEP).map(({ text }) => `\n${text}`))
  return [{ ...line, text: head + comment + added.join('') }]
}

/** The column that a line was probably in. Its mark stands there, or else in the first column, with the indent after it. */
function columnOf({ column, depth }: CommentLine, levels: readonly Level[]): number {
  if (depth - column <= 1) return column
  const meant = [depth - 1, depth, depth + 1].find((one) =>
    levels.some((level) => level.column === one && one > column),
  )
  return meant ?? (column === 0 ? depth - (depth % INDENT_STEP) : column)
}

function inPlace({ lines }: CommentedEntry, column: number): Replacement[] {
  const shift = column - lines[0]!.depth
  return lines.map(({ start, end, depth, content }) => ({
    start,
    end,
    text: content && ' '.repeat(Math.max(0, depth + shift)) + content,
  }))
}

/** `resources: {}` becomes `resources:`. Brackets that have a line of their own take it with them. */
function opened({ line, head, comment }: Empty, source: SourceText): Replacement {
  const text = head + comment
  return /\S/.test(text) ? { ...line, text } : { start: line.start, end: source.lineEnd(line.start), text: '' }
}

/** An example that repeats the key of its entry takes that entry's place. */
function replacing(empty: Empty, entry: CommentedEntry, source: SourceText, isMoved: boolean): Replacement[] {
  const [first, ...rest] = inPlace(entry, empty.column) as [Replacement, ...Replacement[]]
  const text = empty.head.slice(0, empty.column) + first.text.trimStart() + empty.comment
  if (!isMoved) return [{ ...empty.line, text: [text, ...rest.map((line) => line.text)].join('\n') }]
  const end = source.lineEnd(first.start)
  return [{ ...empty.line, text }, { start: first.start, end, text: '' }, ...rest]
}

/** The nearest line above or below that holds data of this document. */
function dataLine(source: SourceText, from: TextLine, direction: 1 | -1): TextLine | undefined {
  for (const line of linesFrom(source, from, direction)) {
    if (DOCUMENT_MARK.test(line.text)) break
    if (/\S/.test(line.text) && !COMMENT.test(line.text)) return line
  }
  return undefined
}

function emptyOn(source: SourceText, line: TextLine | undefined): Empty | undefined {
  const [, lead, keyPart, value = '', comment = ''] = EMPTY_ENTRY.exec(line?.text ?? '#') ?? []
  if (!line || lead === undefined || (keyPart === undefined && !/^[[{]/.test(value))) return undefined
  const column = keyPart === undefined ? line.text.indexOf(value) : lead.length
  const next = value === '' ? dataLine(source, line, 1)?.text : undefined
  const hasChildren = next !== undefined && indentOf(next) + Number(/^\s*-(?: |$)/.test(next)) > column
  const head = (lead + (keyPart ?? '')).trimEnd()
  return hasChildren ? undefined : { line, key: keyPart && keyOf(keyPart), column, head, value, comment }
}

/** Those that a line starts: `- name: a` starts a list in its first column, and a mapping in its third. */
function levelsOn({ text }: TextLine): Level[] {
  const lead = /^ *(?:-(?: +|$))*/.exec(text)![0]
  const lists = [...lead.matchAll(/-/g)].map(({ index }) => ({ column: index, isList: true }))
  return /^[^\s#[{][^#]*:(?: |$)|^["'].*["']:/.test(text.slice(lead.length))
    ? [...lists, { column: lead.length, isList: false }]
    : lists
}

/** A new entry cannot stand in a block that is outside that of the next line, since it would take that line in. */
function levelsAt(source: SourceText, comment: TextLine, next: TextLine | undefined): Level[] {
  // A list may have the column of its key, and is then the deeper of the two.
  const rank = ({ column, isList }: Level): number => 2 * column + Number(isList)
  const following = next ? levelsOn(next).slice(0, 1) : []
  const least = following[0] ? rank(following[0]) : 0
  const levels: Level[] = []
  let limit = Infinity
  for (let line = dataLine(source, comment, -1); line && limit > least; line = dataLine(source, line, -1)) {
    const open = levelsOn(line).filter((level) => rank(level) < limit)
    levels.push(...open.reverse().filter((level) => rank(level) >= least))
    limit = Math.min(limit, ...open.map(rank))
  }
  return [...levels, ...following]
}

/**
 * Completes the edits that comment out an entry of a block. `emptied` is the kind of its container, if that has
 * no other entry, and `parent` is that container's entry.
 */
export function commentingOut(
  edits: readonly Replacement[],
  entry: Entry,
  emptied?: 'list' | 'object',
  parent?: Entry,
): Replacement[] {
  const { source } = entry
  const [first, ...rest] = edits as [Replacement, ...Replacement[]]
  const sharesLine = first.text.includes('\n')
  if (!emptied) {
    // Directly below an empty entry, the lines would be taken for its example.
    const above = entry.follows === 'entry' ? emptyOn(source, lineAt(source, entry.floor)) : undefined
    const gap = above && source.raw(above.line.end, first.start)
    const end = above && !/^["']/.test(above.value) && !/\n\s*\n/.test(gap!) ? above.line.end : undefined
    return end === undefined ? [...edits] : [{ start: end, end, text: '\n' }, ...edits]
  }
  // With nothing in it, a block would be null.
  const brackets = emptied === 'list' ? '[]' : '{}'
  const afterKey = parent?.besideAt[0]
  if (sharesLine) return [{ ...first, text: first.text.replace('\n', ` ${brackets}\n`) }, ...rest]
  if (afterKey !== undefined) return [{ start: afterKey, end: afterKey, text: ` ${brackets}` }, ...edits]
  return [{ ...first, text: `${' '.repeat(entry.lines!.indent)}${brackets}\n${first.text}` }, ...rest]
}
