/** The sources and folders that a command line names. */
import { settingsTree } from '../config/config.js'
import { isReadInFolder } from '../loaders/formats.js'
import { parseHeader } from '../sources/http/http.js'
import { EXPRESSION_HINT, filesUnder, isStdinPiped, resolveSource, type Folder } from '../sources/resolve.js'
import { fileSource, memorySource, STDIN, type Source } from '../sources/source.js'
import { withWildcardsExpanded } from '../sources/wildcards.js'
import { InputError } from '../support/errors.js'
import type { Reporter } from '../support/reporter.js'
import { jsonText } from '../tree/json/writer.js'
import { yqWordHint } from './hints/yq-words.js' // deferred
import type { Request } from './options/request.js'
import { MAIN_COMMAND, readManifest } from './startup/manifest.js'
import { COMMAND_MARK } from './startup/route.js'
import { notePassedOver, repositorySources } from './repository.js' // deferred

export function placesOf(words: readonly string[], { flags, config }: Request): (Source | Folder)[] {
  if (flags.config) return [memorySource(Buffer.from(jsonText(settingsTree(config.settings))), 'config', 'config.json')]
  if (words.length === 0 && flags.glob) return [{ folder: '.' }]
  if (words.length === 0) return isStdinPiped() ? [STDIN] : []
  const headers = (flags.header ?? []).map(parseHeader)
  const names = withWildcardsExpanded(words)
  return names.map((word) => {
    try {
      return resolveSource(word, headers)
    } catch (error) {
      const hint = error instanceof InputError ? yqWordHint(word, flags) : undefined
      if (hint) throw new InputError((error as InputError).message, { hint })
      if (!(error instanceof InputError) || names.length === 1 || error.hint === EXPRESSION_HINT) throw error
      // It is reported in its turn, and the others are still read.
      return {
        name: word,
        path: word,
        open: () => {
          throw error
        },
      }
    }
  })
}

/** A file or folder that has a command's name is still a source, which may well come as a surprise. */
export function noteHiddenCommand([first = '']: readonly string[], reporter: Reporter): void {
  if (!/^[a-z]+$/.test(first) || first !== process.argv[2] || first === MAIN_COMMAND) return
  if (!Object.hasOwn(readManifest().commands, first)) return
  reporter.note(
    `${first} is a file or folder here, so it is read; for the command, write lazy-json ${COMMAND_MARK} ${first}`,
  )
}

/** A folder stands for its data files. */
export function filesOf(places: readonly (Source | Folder)[], request: Request): Source[] {
  const sources = request.flags.glob ? [...repositorySources(places, request)] : plainFilesOf(places, request)
  if (sources.length > 1 && request.steps.search !== undefined)
    request.console.note('--search names no file; lazy-json grep TEXT [PATH...] gives the file and line of each hit')
  return sources
}

function plainFilesOf(places: readonly (Source | Folder)[], request: Request): Source[] {
  const { console, load } = request
  const sources = places.flatMap((place) => {
    if (!('folder' in place)) return [place]
    const files = [...filesUnder(place.folder, (name) => isReadInFolder(name, load.format))]
    if (files.length === 0) console.note(`${place.folder} has no data files`)
    return files.map((path) => fileSource(path))
  })
  const folders = places.flatMap((place) => ('folder' in place ? [place.folder] : []))
  if (folders.length > 0 && !console.isQuiet) notePassedOver(folders, sources, request)
  return sources
}
