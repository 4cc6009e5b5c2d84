/** The main command: finds the sources, and chooses between printing, editing in place and the TUI. */
import { settingsTree } from '../config/config.js'
import { formatOfFile } from '../loaders/formats.js'
import { parseHeader } from '../sources/http.js'
import { EXPRESSION_HINT, filesUnder, isStdinPiped, resolveSource, type Folder } from '../sources/resolve.js'
import { fileSource, memorySource, STDIN, type Source } from '../sources/source.js'
import { InputError, UsageError } from '../support/errors.js'
import { EMPTY_DICT } from '../tree/built.js'
import { jsonText } from '../tree/json/writer.js'
import { isTerminal, type Console } from './console.js'
import type { ExploreFlags } from './flags.js'
import { print } from './print.js'
import { logRequest, requestOf, type Request } from './request.js'

const PRINTING_FLAGS = ['output', 'expression', 'where', 'compact', 'raw', 'search', 'limit', 'offset', 'tail'] as const

export async function explore(words: readonly string[], flags: ExploreFlags, console: Console): Promise<number> {
  const request = requestOf(flags, console)
  if (flags['in-place'] || flags['dry-run']) {
    const { checkInPlaceFlags, editInPlace } = await import('./in-place.js')
    checkInPlaceFlags(request)
    logRequest(request)
    return editInPlace(request, filesOf(placesOf(words, request), console))
  }
  const isPrinted = PRINTING_FLAGS.some((name) => flags[name] !== undefined)
  const isAskedFor = flags.interactive || flags.pick || flags.snapshot || flags.press !== undefined
  if (isAskedFor || (!isPrinted && !flags['null-input'] && !flags.pager && isTerminal(1))) {
    const { browse } = await import('./browse.js')
    return browse(request, () => {
      const places = placesOf(words, request)
      const [only = { folder: '' }] = places
      return places.length <= 1 && 'folder' in only ? only : filesOf(places, console)
    })
  }
  logRequest(request)
  const places = placesOf(words, request)
  if (places.length === 0 && flags.expression === undefined && !flags['null-input']) {
    throw new UsageError('there is no input', { hint: 'name a file, or pipe data in; see lazy-json --help' })
  }
  const given = flags['null-input'] ? null : places.length === 0 ? EMPTY_DICT : undefined
  const printAll = (): Promise<number> => print(request, filesOf(places, console), given)
  return flags.pager && isTerminal(1) ? (await import('./pager.js')).paged(console, printAll) : printAll()
}

function placesOf(words: readonly string[], { flags, config }: Request): (Source | Folder)[] {
  if (flags.config) return [memorySource(Buffer.from(jsonText(settingsTree(config.settings))), 'config', 'config.json')]
  if (words.length === 0) return isStdinPiped() ? [STDIN] : []
  const headers = (flags.header ?? []).map(parseHeader)
  return words.map((word) => {
    try {
      return resolveSource(word, headers)
    } catch (error) {
      if (!(error instanceof InputError) || words.length === 1 || error.hint === EXPRESSION_HINT) throw error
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
function filesOf(places: readonly (Source | Folder)[], console: Console): Source[] {
  return places.flatMap((place) => {
    if (!('folder' in place)) return [place]
    const files = [...filesUnder(place.folder, (name) => formatOfFile(name) !== undefined)]
    if (files.length === 0) console.note(`${place.folder} has no data files`)
    return files.map((path) => fileSource(path))
  })
}
