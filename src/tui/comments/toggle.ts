/** `gc`. Only the text knows what is commented out, so the text is edited, read again, and checked against the old data. */
import { addedPaths } from '../../edit/additions.js'
import { joinedPatch, lineEndOf, patchedParts } from '../../edit/text/pieces.js'
import { InputError, UsageError } from '../../support/errors.js'
import { waysToBringBack } from '../../syntax/commented-out/bring-back.js'
import { commentingOut } from '../../syntax/commented-out/comment-out.js'
import { placeOf } from '../../syntax/entries.js'
import { formatPath, type Path } from '../../tree/path.js'
import type { Container, List } from '../../tree/value.js'
import type { Replacement, SourceText } from '../../tree/written.js'
import { AS_IN_THE_FILE } from '../panes/arrangement.js'
import { Row, rowAt } from '../panes/row.js'
import { spotOnLine, type Spot } from './on-line.js'
import { commentRowsOf, entryOf, type CommentRow } from './row-comments.js'

/** The text of one source, and a way to see all documents as they would be with another. */
export interface Toggled<Read extends { documents: List }> {
  readonly text: Buffer
  readonly documents: List
  /** Throws an `InputError` for a text that cannot be read. */
  read(text: Buffer): Read
}

export interface Outcome<Read> extends Spot {
  readonly reread: Read
  /** In words. */
  readonly done: string
}

/** A comment line, as it can be found again after other edits have moved it. */
export interface ChosenLine {
  readonly index: number
  readonly text: string
}

/** Throws a `UsageError` that says why, if nothing can be done. */
export function toggleComment<Read extends { documents: List }>(
  file: Toggled<Read>,
  path: Path,
  chosen: ChosenLine | undefined,
): Outcome<Read> {
  const row = rowAt(Row.top(file.documents, AS_IN_THE_FILE), path)
  if (row.level !== path.length) throw new UsageError('this entry is not in the text that a save would write')
  if (!isWrittenInPlace(row)) throw new UsageError('this comes from an alias; change it at its anchor')
  const lines = commentRowsOf(row)
  if (chosen) {
    const line = [lines[chosen.index], ...lines].find((other) => other?.text === chosen.text)
    if (!line) throw new UsageError('that comment is not in the text that a save would write')
    return broughtBack(file, line)
  }
  const example = lines.find(
    ({ kind, source, comment, start }) =>
      kind === 'example' && waysToBringBack(source, comment, start, true).length > 0,
  )
  return example && isEmpty(row) ? broughtBack(file, example) : commentedOut(file, row)
}

function isEmpty({ value }: Row): boolean {
  return value === null || (value as Partial<Container>).size === 0
}

function isWrittenInPlace(row: Row): boolean {
  const [own, outer] = [entryOf(row), row.level > 1 ? entryOf(row.owner!) : undefined]
  if (!own?.source.commentStyle?.nesting || !outer) return true
  return own.start >= outer.start && own.end <= outer.end && isWrittenInPlace(row.owner!)
}

function edited(text: Buffer, source: SourceText, edits: readonly Replacement[]): Buffer {
  const eol = lineEndOf(text)
  const patches = edits
    .toSorted((a, b) => a.start - b.start)
    .map(({ start, end, text }) => ({
      start: source.byteAt(start),
      end: source.byteAt(end),
      bytes: Buffer.from(text.replaceAll('\n', eol)),
    }))
  return Buffer.concat(patchedParts(text, joinedPatch(text, patches)))
}

function tryRead<Read extends { documents: List }>(file: Toggled<Read>, text: Buffer): Read | InputError {
  try {
    return file.read(text)
  } catch (error) {
    if (error instanceof InputError) return error
    throw error
  }
}

function commentedOut<Read extends { documents: List }>(file: Toggled<Read>, row: Row): Outcome<Read> {
  if (row.level < 2) throw new UsageError('a whole document cannot be commented out; choose an entry in it')
  const edits = commentingOut(row.owner!.value as Container, row.position, entryOf(row.owner!))
  const entry = entryOf(row)!
  const read = tryRead(file, edited(file.text, entry.source, edits))
  if (read instanceof InputError) throw new UsageError(`without this entry the file would not parse: ${read.message}`)
  const [before, after] = [file.documents, read.documents]
  if (before.size !== after.size || !addedPaths(after, before)?.length)
    throw new UsageError('commenting this out would change other data too')
  const document = row.path[0] as number
  const { line } = placeOf(entry)
  // A line may have been put in above the entry.
  const spots = [line, line + 1].map((one) => spotOnLine(after, document, one))
  const spot = spots.find(({ comment }) => comment >= 0) ?? spots[0]!
  return { ...spot, reread: read, done: `commented out ${formatPath(row.path.slice(1))}` }
}

function broughtBack<Read extends { documents: List }>(file: Toggled<Read>, line: CommentRow): Outcome<Read> {
  const { source, comment, start, kind } = line
  const tried = new Set<string>()
  let reason: string | undefined
  for (const edits of waysToBringBack(source, comment, start, kind === 'example')) {
    if (tried.size === tried.add(JSON.stringify(edits)).size) continue
    const read = tryRead(file, edited(file.text, source, edits))
    const isRead = !(read instanceof InputError) && read.documents.size === file.documents.size
    const added = isRead ? addedPaths(file.documents, read.documents) : undefined
    if (isRead && added?.length)
      return { path: added[0]!, comment: -1, reread: read, done: `brought back ${formatPath(added[0]!.slice(1))}` }
    reason = read instanceof InputError ? read.message : 'it would repeat a key, or change data that is there'
  }
  throw new UsageError(
    reason ? `this cannot be brought back here: ${reason}` : 'nothing in this comment parses as data here',
  )
}
