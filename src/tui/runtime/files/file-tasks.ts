/** The slow parts of saving a large file. They are done in a worker, which reads the file's text for itself. */
import { writeSafely, type Stamp } from '../../../edit/write.js'
import { formatNamed } from '../../../loaders/formats.js'
import type { LoadContext } from '../../../loaders/loader.js'
import type { EditStyle } from '../../../loaders/saving/splicer.js'
import type { Indent } from '../../../printing/options.js'
import { silentReporter } from '../../../support/reporter.js'
import { listOf, withComments } from '../../../tree/built.js'
import { unmarked, type Comments, type MarkedValue } from '../../../tree/marks.js'
import { markedAtPath, type Path } from '../../../tree/path.js'
import { setIn } from '../../../tree/update.js'
import type { List } from '../../../tree/value.js'
import { withScriptRun } from '../../changes/script.js'
import { toEnd } from '../../../support/pausable.js'
import { asBuffer, inSharedMemory, unpack, type Packed } from '../queries/packing.js'
import { agrees, diffText, editedText, markedRootOf, reread } from './texts.js'

export interface SentEdit {
  readonly text: Uint8Array
  readonly context: Omit<LoadContext, 'format' | 'reporter'> & { readonly format: string }
  /** A list of `[document's number, script]`. A document that is dropped has null for its script. */
  readonly scripts: Packed
  /** The comments that were set in the documents of these numbers. A script leaves out a change of only a comment. */
  readonly comments: readonly { readonly number: number; readonly path: Path; readonly comments: Comments }[]
  readonly style: EditStyle
}

export type FileTask =
  | (SentEdit & { readonly kind: 'edit'; readonly indent?: Indent })
  /** Reads the edited text back. */
  | (SentEdit & { readonly kind: 'check' })
  | { readonly kind: 'diff'; readonly name: string; readonly before: Uint8Array; readonly after: Uint8Array }
  | {
      readonly kind: 'write'
      readonly path: string
      readonly bytes: Uint8Array
      readonly stamp: Stamp | undefined
      readonly originals?: readonly string[]
    }

export interface FileOutcome {
  readonly text?: Uint8Array
  readonly notes?: readonly string[]
  readonly readsAsShown?: boolean
  readonly diff?: string
  readonly stamp?: Stamp
}

/** Throws a `Failure` for the user. */
export function performFileTask(task: FileTask): FileOutcome {
  if (task.kind === 'write') return { stamp: writeSafely(task.path, asBuffer(task.bytes), task.stamp, task.originals) }
  if (task.kind === 'diff') return { diff: diffText(task.name, asBuffer(task.before), asBuffer(task.after)) }
  const context = { ...task.context, format: formatNamed(task.context.format)!, reporter: silentReporter }
  const file = reread({ context, encode: (bytes) => bytes, isBare: true }, asBuffer(task.text))
  const results: (MarkedValue | undefined)[] = file.documents.map(markedRootOf)
  for (const entry of (unpack(task.scripts) as List).items()) {
    const [number, script] = (entry as List).items() as [number, List | null]
    results[number] = script ? toEnd(withScriptRun(results[number]!, script)) : undefined
  }
  for (const { number, path, comments } of task.comments) {
    const commented = withComments(markedAtPath(results[number]!, path)!, comments)
    results[number] = path.length === 0 ? commented : setIn(unmarked(results[number]!), path, commented)
  }
  if (task.kind === 'check') {
    const { documents } = reread(file, editedText(file, results, task.style, undefined, silentReporter))
    return {
      readsAsShown: agrees(
        listOf(results.filter((result) => result !== undefined)),
        listOf(documents.map(markedRootOf)),
      ),
    }
  }
  const notes: string[] = []
  const note = (text: string): void => void notes.push(text)
  return {
    text: inSharedMemory(editedText(file, results, task.style, task.indent, { ...silentReporter, note, warn: note })),
    notes,
  }
}
