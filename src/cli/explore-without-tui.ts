/** The main command's modes that need no screen: printing, and editing in place. */
import { fetchForHints } from '../schema/finding/for-hints.js' // deferred
import type { Console } from './console/console.js'
import type { ExploreFlags } from './options/flags.js'
import { readManifest } from './startup/manifest.js'
import { modeOf } from './options/mode.js'
import { filesOf, noteHiddenCommand, placesOf } from './places.js'
import { printSources } from './print.js'
import type { Attempt } from './startup/quick-path.js'
import { logRequest, requestOf, type Request } from './options/request.js'
import { allowRestart } from './startup/restart.js'

/** Undefined, with nothing done, if the flags ask for the TUI. */
export function exploreWithoutTui(words: readonly string[], flags: ExploreFlags, console: Console): Attempt {
  if (flags.version) {
    console.out.write(`lazy-json ${readManifest().version}\n`)
    return 0
  }
  const mode = modeOf(flags)
  if (mode === 'tui') return undefined
  // The TUI needs the main thread, and has a worker with a large stack for its queries.
  allowRestart()
  const request = requestOf(flags, console)
  noteHiddenCommand(words, console)
  if (mode === 'print' && /^https?:\/\//i.test(flags.schema ?? ''))
    return fetchForHints(flags.schema!, console).then(() => printSources(words, request))
  return mode === 'print' ? printSources(words, request) : editSources(words, request)
}

async function editSources(words: readonly string[], request: Request): Promise<number> {
  const { checkInPlaceFlags, editInPlace } = await import('./in-place.js')
  checkInPlaceFlags(request)
  logRequest(request)
  return editInPlace(request, filesOf(placesOf(words, request), request))
}
