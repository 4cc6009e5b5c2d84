/** The one way from an expression to an edited file, for the command line, the TUI and the library. */
import { checkIsEdit } from '../edit/guard.js'
import { writeSafely, type Stamp } from '../edit/write.js'
import { checkEditable, editText, type Edited } from '../loaders/edit-text.js'
import type { LoadedFile } from '../loaders/loader.js'
import type { EditStyle, Results } from '../loaders/splicer.js'
import { runSteps, type Steps } from '../query/pipeline.js'
import { Halt, type QueryHost } from '../query/query.js'
import { OutputError, RunError } from '../support/errors.js'
import type { Reporter } from '../support/reporter.js'
import type { Value } from '../tree/value.js'

export interface EditRequest {
  readonly steps: Steps
  readonly host?: QueryHost
  /** Take a result that drops a document, turns it into a scalar, or is just a part of it. */
  readonly force?: boolean
  /** Told which document the steps run on, for messages, and then that they are done. */
  readonly onDocument?: (position: number | undefined) => void
}

/** The new value of each document. Undefined drops one. */
export function editedDocuments(documents: readonly Value[], { steps, host, force, onDocument }: EditRequest): Results {
  const results = documents.map((document, position) => {
    onDocument?.(position)
    const result = soleResult(steps, document, host)
    if (!force) checkIsEdit(document, result)
    return result
  })
  onDocument?.(undefined)
  return results
}

/** The file's text with the results of the steps spliced in and read back. */
export function editedFile(file: LoadedFile, request: EditRequest, style: EditStyle, reporter?: Reporter): Edited {
  checkEditable(file.context)
  const documents = file.documents.map(({ value }) => value)
  return editText(file, editedDocuments(documents, request), style, reporter)
}

/** Writes edited text over a file, encoded as that was. With `stamp`, a file that has changed since is left alone. */
export function saveFile(path: string, file: LoadedFile, edited: Pick<Edited, 'text' | 'parts'>, stamp?: Stamp): Stamp {
  return writeSafely(path, (file.isBare && edited.parts) || file.encode(edited.text), stamp)
}

/** The one result of an expression, or undefined if it has none. */
function soleResult(steps: Steps, document: Value, host: QueryHost | undefined): Value | undefined {
  let sole: Value | undefined
  const keep = (result: Value): void => {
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
