/** The main command: printing, editing in place, or the TUI. */
import { editedSourceText } from '../edit/source-text.js'
import type { Console } from './console.js'
import type { ExploreFlags } from './flags.js'
import { modeOf } from './mode.js'
import { filesOf, placesOf } from './places.js'
import { printSources } from './print.js'
import { logRequest, requestOf } from './request.js'

export async function explore(words: readonly string[], flags: ExploreFlags, console: Console): Promise<number> {
  const request = requestOf(flags, console)
  const mode = modeOf(flags)
  if (mode === 'print') return printSources(words, request, editedSourceText)
  if (mode === 'in-place') {
    const { checkInPlaceFlags, editInPlace } = await import('./in-place.js')
    checkInPlaceFlags(request)
    logRequest(request)
    return editInPlace(request, filesOf(placesOf(words, request), console))
  }
  const { browse } = await import('./browse.js')
  return browse(request, () => {
    const places = placesOf(words, request)
    const [only = { folder: '' }] = places
    return places.length <= 1 && 'folder' in only ? only : filesOf(places, console)
  })
}
