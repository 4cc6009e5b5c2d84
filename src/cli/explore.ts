/** The main command: printing, editing in place, or the TUI. */
import type { Console } from './console/console.js'
import { exploreWithoutTui } from './explore-without-tui.js'
import { withoutLineSuffix } from './line-suffix.js'
import type { ExploreFlags } from './options/flags.js'
import { filesOf, noteHiddenCommand, placesOf } from './places.js'
import { requestOf } from './options/request.js'

export async function explore(words: readonly string[], flags: ExploreFlags, console: Console): Promise<number> {
  const status = exploreWithoutTui(words, flags, console)
  if (status !== undefined) return status
  const { words: names, line } = withoutLineSuffix(words)
  const request = { ...requestOf(flags, console), firstLine: line }
  noteHiddenCommand(words, console)
  const { browse } = await import('./browse.js')
  return browse(request, () => {
    const places = placesOf(names, request)
    const [only = { folder: '' }] = places
    if (places.length > 1 || !('folder' in only)) return filesOf(places, request)
    if (!flags.glob) return only
    return { noun: 'file', nodes: new Map(filesOf(places, request).map((source) => [source.name, { source }])) }
  })
}
