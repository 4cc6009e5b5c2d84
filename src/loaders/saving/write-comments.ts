/** The second half of an edit: putting comments into a text that already holds the right data. */
import { joinedPatch, lineEndOf, patchedParts, type Patch } from '../../edit/text/pieces.js'
import { ByteWindow } from '../../sources/byte-window.js'
import { InputError, OutputError } from '../../support/errors.js'
import { silentReporter } from '../../support/reporter.js'
import { UNWRITABLE } from '../../syntax/comment-habits.js'
import { commentEdits, roomFor, spreadOut, type TextEdit } from '../../syntax/comment-writer.js'
import { commentsOf, entryAt, entryAtPath } from '../../syntax/entries.js'
import { isOnlyBrought, movedLines, setLines, type Wanted, type Writing } from '../../syntax/wanted-comments.js'
import { misreadPath } from '../../edit/difference.js'
import { childOf, formatPath, stepAt, valueAtPath, type Path, type Step } from '../../tree/path.js'
import { isContainer, List, type Value } from '../../tree/value.js'
import type { Entry, SourceText } from '../../tree/written.js'
import { bytesLike, MORE, textOf, type Document, type LoadContext } from '../loader.js'

/** What is to be written around an entry, with the container that the entry is in. */
type Task = readonly [...Writing, parent: Value | undefined]

/** Edits of the text that an entry is in. */
type EditsIn = readonly [source: SourceText, edits: readonly TextEdit[]]

/** Each stage works on the text that the one before has made: two make room for the comments, and the last writes them. */
const STAGES: readonly ((tasks: readonly Task[]) => EditsIn[])[] = [
  (tasks) => {
    const crowded = new Set(
      tasks.flatMap(([entry, lines, parent]) =>
        isContainer(parent) && roomFor(entry, lines).length > 0 ? [parent] : [],
      ),
    )
    return [...crowded].flatMap((parent) => {
      const children = Array.from({ length: parent.size }, (_, at) => entryAt(parent, at)).filter(
        (child) => child !== undefined,
      )
      return children.length === 0 ? [] : [[children[0]!.source, spreadOut(children.sort((a, b) => a.start - b.start))]]
    })
  },
  (tasks) => tasks.map(([entry, lines]) => [entry.source, roomFor(entry, lines)]),
  (tasks) => tasks.map(([entry, lines]) => [entry.source, commentEdits(entry, lines)]),
]

/** `wanted` has a list for each document of the text. Throws an `OutputError` if a comment that was set has no place. */
export function writeComments(given: Buffer, wanted: readonly (readonly Wanted[])[], context: LoadContext): Buffer {
  const hasOnlyCr = !given.includes('\n') && given.includes('\r')
  let text = hasOnlyCr ? Buffer.from(textOf(given, context)) : given
  const plain = documentsOf(text, context)
  let documents = plain
  // Comments that were set come last, so that they replace those that an entry has brought along.
  for (const kind of ['movedFrom', 'comments']) {
    for (const editsFor of STAGES) {
      const tasks = wanted.flatMap((some, at) =>
        some.flatMap((one) => (kind in one ? tasksFor(documents[at]!.value, one, context) : [])),
      )
      const patches = patchesOf(editsFor(merged(tasks)), lineEndOf(text))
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

function tasksFor(root: Value, wanted: Wanted, { name, format }: LoadContext): Task[] {
  const path = pathAsRead(root, wanted.path)
  const host = hostOf(root, path)
  const parent = path.length > 0 && !host?.isForChild ? valueAtPath(root, path.slice(0, -1)) : undefined
  if ('movedFrom' in wanted) {
    if (!host) return []
    const { movedFrom } = wanted
    const writing = host.isForChild
      ? setLines(host.entry, commentsOf(movedFrom), true)
      : movedLines(movedFrom, host.entry)
    return [[...writing, parent]]
  }
  const texts = [wanted.comments.above, wanted.comments.beside].filter((text) => typeof text === 'string')
  if (texts.some((text) => UNWRITABLE.test(text)))
    throw new OutputError(`${name}: a comment cannot hold a control character, at ${formatPath(path)}`)
  if (host && (texts.length > 0 || !host.isForChild))
    return [[...setLines(host.entry, wanted.comments, host.isForChild), parent]]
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
function patchesOf(all: readonly EditsIn[], eol: string): Patch[] {
  const patches = all.flatMap(([source, edits]) =>
    edits.map(({ start, end, text }) => ({
      start: source.byteAt(start),
      end: source.byteAt(end),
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
function merged(tasks: readonly Task[]): Task[] {
  const byEntry = new Map<string, Task>()
  for (const [entry, lines, parent] of tasks) {
    const key = `${entry.source.byteAt(entry.start)}-${entry.end}`
    const earlier = byEntry.get(key)?.[1]
    const added = lines.above?.filter((line) => !earlier?.above?.includes(line)) ?? []
    const above = earlier?.above ? [...earlier.above, ...added] : lines.above
    byEntry.set(key, [entry, { ...lines, beside: lines.beside ?? earlier?.beside, above }, parent])
  }
  return [...byEntry.values()]
}
