/** The second half of an edit: putting comments into a text that already holds the right data. */
import { joinedPatch, lineEndOf, patchedParts, type Patch } from '../../edit/text/pieces.js'
import { ByteWindow } from '../../sources/byte-window.js'
import { InputError, OutputError } from '../../support/errors.js'
import { silentReporter } from '../../support/reporter.js'
import { UNWRITABLE } from '../../syntax/comment-habits.js'
import { commentEdits, roomFor, type CommentLines, type TextEdit } from '../../syntax/comment-writer.js'
import { entryAtPath } from '../../syntax/entries.js'
import { isOnlyBrought, movedLines, setLines, type Wanted, type Writing } from '../../syntax/wanted-comments.js'
import { misreadPath } from '../../edit/difference.js'
import { childOf, formatPath, stepAt, valueAtPath, type Path, type Step } from '../../tree/path.js'
import { isContainer, List, type Value } from '../../tree/value.js'
import type { Entry } from '../../tree/written.js'
import { bytesLike, MORE, textOf, type Document, type LoadContext } from '../loader.js'

/** `wanted` has a list for each document of the text. Throws an `OutputError` if a comment that was set has no place. */
export function writeComments(given: Buffer, wanted: readonly (readonly Wanted[])[], context: LoadContext): Buffer {
  const hasOnlyCr = !given.includes('\n') && given.includes('\r')
  let text = hasOnlyCr ? Buffer.from(textOf(given, context)) : given
  const plain = documentsOf(text, context)
  let documents = plain
  // Comments that were set come last, so that they replace those that an entry has brought along.
  for (const kind of ['movedFrom', 'comments']) {
    for (const editsFor of [roomFor, commentEdits]) {
      const writings = wanted.flatMap((some, at) =>
        some.flatMap((one) => (kind in one ? writingsFor(documents[at]!.value, one, context) : [])),
      )
      const patches = patchesOf(writings, editsFor, lineEndOf(text))
      if (patches.length === 0) continue
      text = Buffer.concat(patchedParts(text, joinedPatch(text, patches)))
      documents = checkedDocuments(text, plain, context)
    }
  }
  return hasOnlyCr ? bytesLike(given, text.toString()) : text
}

function documentsOf(text: Buffer, context: LoadContext): Document[] {
  const quiet = { ...context, reporter: silentReporter, keepsSyntax: true, start: undefined }
  return [...context.format.read(ByteWindow.of(text, context.name), quiet)].flatMap((batch) =>
    batch === MORE ? [] : batch,
  )
}

/** No comment may change the data, whatever its text and wherever it was put. */
function checkedDocuments(text: Buffer, expected: readonly Document[], context: LoadContext): Document[] {
  const refusal = (reason: string): OutputError =>
    new OutputError(`${context.name}: ${context.format.title} cannot hold a comment there: ${reason}`)
  let read: Document[]
  try {
    read = documentsOf(text, context)
  } catch (error) {
    throw error instanceof InputError ? refusal(`it would not read back (${error.message})`) : error
  }
  if (read.length !== expected.length) throw refusal('it would start another document')
  for (const [at, { value }] of expected.entries()) {
    const path = misreadPath(value, read[at]!.value)
    if (path) throw refusal(`it would change ${formatPath(path)}`)
  }
  return read
}

function writingsFor(root: Value, wanted: Wanted, { name, format }: LoadContext): Writing[] {
  const path = pathAsRead(root, wanted.path)
  const host = hostOf(root, path)
  if ('movedFrom' in wanted) return host && !host.isForChild ? [movedLines(wanted.movedFrom, host.entry)] : []
  const texts = [wanted.comments.above, wanted.comments.beside].filter((text) => typeof text === 'string')
  if (texts.some((text) => UNWRITABLE.test(text)))
    throw new OutputError(`${name}: a comment cannot hold a control character, at ${formatPath(path)}`)
  if (host && (texts.length > 0 || !host.isForChild)) return [setLines(host.entry, wanted.comments, host.isForChild)]
  if (texts.length === 0 || isOnlyBrought(wanted)) return []
  throw new OutputError(`${name}: ${format.title} has no place for a comment at ${formatPath(path)}`)
}

/** In XML and INI, a list of one item is written as that item, and may be read back so; and the reverse. */
function pathAsRead(root: Value, path: Path): Path {
  const steps: Step[] = []
  let value: Value | undefined = root
  for (const step of path) {
    if (step === 0 && !(value instanceof List)) continue
    for (const one of typeof step === 'string' && value instanceof List ? [0, step] : [step]) {
      steps.push(one)
      value = childOf(value, one)
    }
  }
  return steps
}

/** The entry that takes a node's comments: its own; its first child's, if it has no text of its own; or one around it. */
function hostOf(root: Value, path: Path): { entry: Entry; isForChild: boolean } | undefined {
  let entry = entryAtPath(root, path)
  for (let value; entry?.takesNoComments && entry.isScattered && isContainer((value = valueAtPath(root, path)));) {
    path = [...path, stepAt(value, 0)]
    entry = entryAtPath(root, path)
  }
  const own = entry
  while ((!entry || entry.takesNoComments) && path.length > 0) entry = entryAtPath(root, (path = path.slice(0, -1)))
  return entry?.source.commentStyle && !entry.takesNoComments ? { entry, isForChild: entry !== own } : undefined
}

/** In the order of the text. Where an alias makes two paths one entry, their edits overlap, and the first is made. */
function patchesOf(
  writings: readonly Writing[],
  editsFor: (entry: Entry, lines: CommentLines) => TextEdit[],
  eol: string,
): Patch[] {
  const patches = merged(writings).flatMap(([entry, lines]) =>
    editsFor(entry, lines).map(({ start, end, text }) => ({
      start: entry.source.byteAt(start),
      end: entry.source.byteAt(end),
      bytes: Buffer.from(text.replace(/\r?\n/g, eol)),
    })),
  )
  const apart: Patch[] = []
  for (const patch of patches.sort((a, b) => a.start - b.start || a.end - b.end)) {
    const last = apart.at(-1)
    const isRepeat = last?.start === patch.start && last.end === patch.end && last.bytes.equals(patch.bytes)
    if (!isRepeat && patch.start >= (last?.end ?? 0)) apart.push(patch)
  }
  return apart
}

/** Several nodes may have one host, as the attributes of an element do. The lines above it are then those of them all. */
function merged(writings: readonly Writing[]): Writing[] {
  const byEntry = new Map<string, Writing>()
  for (const [entry, lines] of writings) {
    const key = `${entry.source.byteAt(entry.start)}-${entry.end}`
    const earlier = byEntry.get(key)?.[1]
    const added = lines.above?.filter((line) => !earlier?.above?.includes(line)) ?? []
    const above = earlier?.above ? [...earlier.above, ...added] : lines.above
    byEntry.set(key, [entry, { ...lines, beside: lines.beside ?? earlier?.beside, above }])
  }
  return [...byEntry.values()]
}
