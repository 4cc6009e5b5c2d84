/** The one way from an expression to an edited file, for the command line, the TUI and the library. */
import { checkIsEdit } from '../edit/guard.js'
import { writeSafely, type Stamp } from '../edit/write.js'
import { checkEditable, editText, type Edited } from '../loaders/saving/edit-text.js'
import type { LoadedFile } from '../loaders/loader.js'
import type { EditStyle, MarkedResults } from '../loaders/saving/splicer.js'
import { runSteps, type Steps } from '../query/pipeline.js'
import { Halt, type EmitResult, type QueryHost } from '../query/query.js'
import { OutputError, RunError } from '../support/errors.js'
import type { Reporter } from '../support/reporter.js'
import { EMPTY_DICT } from '../tree/built.js'
import { unmarked, type MarkedValue } from '../tree/marks.js'
import { Dict } from '../tree/value.js'
import { canBeStarted, startedFile } from './start-file.js'

export interface EditRequest {
  readonly steps: Steps
  readonly host?: QueryHost
  /** Take a result that drops a document, turns it into a scalar, or is just a part of it. */
  readonly force?: boolean
  /** Whether the document at a position is empty or all comments. Beside a real one, it is left alone. */
  readonly isBlank?: (position: number) => boolean
  /** Told which document the steps run on, for messages, and then that they are done. */
  readonly onDocument?: (position: number | undefined) => void
}

/** The new value of each document. Undefined drops one. */
export function editedDocuments(documents: readonly MarkedValue[], request: EditRequest): MarkedResults {
  const { steps, host, force, isBlank = () => false, onDocument } = request
  const areAllBlank = documents.every((_, position) => isBlank(position))
  const results = documents.map((document, position) => {
    onDocument?.(position)
    if (areAllBlank && position === 0) return firstDocument(request) ?? document
    if (isBlank(position)) return document
    const result = soleResult(steps, document, host)
    if (!force) checkIsEdit(unmarked(document), unmarked(result))
    return result
  })
  onDocument?.(undefined)
  return results
}

/** An edit of a file with no data starts from `{}`. Undefined if it adds nothing. */
function firstDocument({ steps, host, force }: EditRequest): MarkedValue | undefined {
  const result = soleResult(steps, EMPTY_DICT, host)
  if (result === undefined || (result instanceof Dict && result.size === 0)) return undefined
  if (!force) checkIsEdit(EMPTY_DICT, unmarked(result))
  return result
}

/** Throws an `OutputError` if new text cannot take the file's place, because of its format or its packing. */
export function checkWritable({ context, readOnlyPacking }: LoadedFile): void {
  checkEditable(context)
  if (readOnlyPacking === undefined) return
  throw new OutputError(`${context.name} is packed with ${readOnlyPacking}, which is read-only`, {
    hint: 'unpack it first, or write the result to another file',
  })
}

/** The file's text with the results of the steps spliced in and read back. */
export function editedFile(file: LoadedFile, request: EditRequest, style: EditStyle, reporter?: Reporter): Edited {
  const { context, documents } = file
  checkWritable(file)
  const first = documents.length === 0 && canBeStarted(context.format) ? firstDocument(request) : undefined
  if (first !== undefined) return startedFile(file, first, style)
  const isBlank = (position: number): boolean => documents[position]!.isBlank === true
  const values = documents.map(({ value, marked }) => marked ?? value)
  const results = editedDocuments(values, { ...request, isBlank })
  return editText(file, results, { ...style, force: request.force ?? false }, reporter)
}

/** Writes edited text over a file, encoded as that was. With `stamp`, a file that has changed since is left alone. */
export function saveFile(path: string, file: LoadedFile, edited: Pick<Edited, 'text' | 'parts'>, stamp?: Stamp): Stamp {
  return writeSafely(path, (file.isBare && edited.parts) || file.encode(edited.text), stamp)
}

/** The one result of an expression, or undefined if it has none. */
function soleResult(steps: Steps, document: MarkedValue, host: QueryHost | undefined): MarkedValue | undefined {
  let sole: MarkedValue | undefined
  const keep: EmitResult = (_, result) => {
    if (sole !== undefined) {
      throw new OutputError('the expression gives several results for one document', {
        hint: 'to change every item, write (.items[].name) |= … or map(…)',
      })
    }
    sole = result
  }
  try {
    runSteps(steps, document, keep, host)
  } catch (error) {
    if (!(error instanceof Halt)) throw error
    throw new RunError(`the expression halted, so nothing was written: ${error.text.trim()}`)
  }
  return sole
}
