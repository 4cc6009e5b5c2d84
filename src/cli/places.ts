/** The sources and folders that a command line names. */
import { settingsTree } from '../config/config.js'
import { isReadInFolder } from '../loaders/formats.js'
import { parseHeader } from '../sources/http/http.js'
import { EXPRESSION_HINT, filesUnder, isStdinPiped, resolveSource, type Folder } from '../sources/resolve.js'
import { fileSource, memorySource, STDIN, type Source } from '../sources/source.js'
import { withWildcardsExpanded } from '../sources/wildcards.js'
import { InputError } from '../support/errors.js'
import { jsonText } from '../tree/json/writer.js'
import type { Request } from './options/request.js'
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

/** A folder stands for its data files. */
export function filesOf(places: readonly (Source | Folder)[], request: Request): Source[] {
  const { console, load, flags } = request
  if (flags.glob) return [...repositorySources(places, request)]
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
