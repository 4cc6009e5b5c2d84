/** `--in-place --validate`: an edit must add no fault against the file's schema. */
import { loadText } from '../../loaders/input.js'
import type { Document, LoadedFile } from '../../loaders/loader.js'
import { printable } from '../../printing/cells.js'
import { DocumentsCheck } from '../../schema/documents-check.js'
import { SchemaFinder } from '../../schema/finding/finder.js'
import { schemaSettings } from '../../schema/finding/settings.js'
import { newFaults } from '../../schema/new-faults.js'
import type { Fault } from '../../schema/schema.js'
import { OutputError } from '../../support/errors.js'
import { counted } from '../../support/words.js'
import { formatPath } from '../../tree/path.js'
import type { Request } from '../options/request.js'
import { placeOfPath } from './problems.js'

const MOST_SHOWN = 20
const finders = new WeakMap<Request, SchemaFinder>()

/** Throws if `text`, the file's new text, has faults that the file has not. Their lines are those of the new text. */
export async function refuseNewFaults(request: Request, path: string, file: LoadedFile, text: Buffer): Promise<void> {
  const { console, config, flags, steps } = request
  if (!finders.has(request)) finders.set(request, new SchemaFinder(schemaSettings(config, flags), console))
  const finder = finders.get(request)!
  const { format } = file.context
  let hasSchema = false
  const faultsOf = async (documents: readonly Document[]): Promise<Fault[]> => {
    const check = new DocumentsCheck(finder, { fileName: path }, (error) => {
      throw error
    })
    const faults =
      documents.length > 0 ? await check.faultsOf(documents, format) : [await check.faultsOfNothing(format)]
    hasSchema ||= check.hasSchema
    return faults.flatMap((found, position) => found.map((fault) => ({ ...fault, path: [position, ...fault.path] })))
  }
  const { documents } = loadText(text.toString(), { ...file.context, format: format.name, encoding: undefined }, path)
  const after = await faultsOf(documents)
  const added = after.length > 0 ? newFaults(await faultsOf(file.documents), after) : []
  const fetchNote = finder.fetchNote()
  if (!hasSchema)
    console.warn(`${path} has no schema, so the edit was not validated${fetchNote ? `; ${fetchNote}` : ''}`)
  else if (finder.lacksSchema) console.note(fetchNote!)
  if (added.length === 0) return
  for (const {
    path: [position, ...inside],
    message,
  } of added.slice(0, MOST_SHOWN)) {
    const { line, column } = placeOfPath(documents[position as number] ?? { value: null, line: 1 }, inside)
    console.say(`${printable(`${path}:${line}:${column}: ${formatPath(inside, steps.pathStyle)}: ${message}`)}\n`)
  }
  throw new OutputError(`the edit would add ${counted(added.length, 'fault')} to ${path}, so nothing was written`)
}
