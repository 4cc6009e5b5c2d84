/** `lazy-json check`. */
import { resolve } from 'node:path'
import { DocumentsCheck } from '../../schema/documents-check.js'
import { SchemaFinder } from '../../schema/finding/finder.js'
import { schemaSettings } from '../../schema/finding/settings.js'
import { Failure } from '../../support/errors.js'
import { silentReporter } from '../../support/reporter.js'
import { counted } from '../../support/words.js'
import type { Console } from '../console/console.js'
import { requestOf, type Request } from '../options/request.js'
import { placesOf } from '../places.js'
import { repositorySources } from '../repository.js'
import type { CheckFlags } from './flags.js'
import { problemsIn } from './problems.js'
import { reportOf } from './report.js'

const [FINE, FAULTS, TROUBLE] = [0, 1, 2]

export async function runCheck(
  words: readonly string[],
  { output = 'text', ...flags }: CheckFlags,
  console: Console,
): Promise<number> {
  try {
    return await check(words, output, requestOf(flags, console))
  } catch (error) {
    console.fail(error)
    return TROUBLE
  }
}

async function check(words: readonly string[], output: string, request: Request): Promise<number> {
  const { console, flags, config, load } = request
  const finder = new SchemaFinder(schemaSettings(config, flags), console)
  const named = placesOf(words, request)
  const places = named.length > 0 ? named : [{ folder: '.' }]
  if (flags.schema !== undefined) await finder.schemaFor({}, undefined)
  const report = reportOf(output, request)
  const troubles = new Set<string>()
  /** Many files may share a schema that cannot be read, and it is reported for the first. */
  const onTrouble = (error: Failure, file?: string): void => {
    if (!troubles.has(error.message)) console.fail(error, file)
    troubles.add(error.message)
  }
  // What a loader merely notes, such as an empty file, would bury the faults of a whole repository.
  const reporter = { ...silentReporter, warn: console.warn.bind(console), progress: console.progress.bind(console) }
  const isOfInterest = (_: string, path: string): boolean =>
    flags.schema === undefined || resolve(path) !== resolve(flags.schema)
  let [files, filesWithSchema, faults] = [0, 0, 0]
  for (const source of repositorySources(places, request, { onError: onTrouble, isOfInterest })) {
    const documents = new DocumentsCheck(finder, source, (error) => onTrouble(error, source.name))
    try {
      for await (const problems of problemsIn(source, load, documents, reporter)) {
        for (const problem of problems) report.add(source.name, problem)
        faults += problems.length
        if (problems.length > 0) console.out.flush()
      }
      files++
      if (documents.hasSchema) filesWithSchema++
    } catch (error) {
      if (!(error instanceof Failure)) throw error
      onTrouble(error)
    }
  }
  report.end()
  const fetchNote = finder.fetchNote()
  if (fetchNote) console.note(fetchNote)
  console.note(
    `checked ${counted(files, 'file')}, ${filesWithSchema} with a schema: ${faults > 0 ? counted(faults, 'fault') : 'no faults'}`,
  )
  return troubles.size > 0 ? TROUBLE : faults > 0 ? FAULTS : FINE
}
