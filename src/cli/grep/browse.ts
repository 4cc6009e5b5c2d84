/** `lazy-json grep -i`: the hits as a list in the TUI. */
import { downloaded } from '../../loaders/input.js'
import { hitLine } from '../../render/hit-line.js'
import { chunksOf } from '../../sources/byte-stream.js'
import type { Folder } from '../../sources/resolve.js'
import { localCopy, type Source } from '../../sources/source.js'
import { UsageError } from '../../support/errors.js'
import type { ListedNode } from '../../tui/setup.js'
import { browse } from '../browse.js'
import type { Console } from '../console/console.js'
import type { GrepFlags } from './flags.js'
import { grepWithoutTui, rowOf, withGrep } from './run.js'

const PRINT_ONLY_FLAGS = ['output', 'pager', 'compact', 'columns'] as const

export function runGrep(words: readonly string[], flags: GrepFlags, console: Console): Promise<number> {
  return (
    grepWithoutTui(words, flags, console) ??
    withGrep(words, flags, console, async ({ request, search, places, listsFiles }) => {
      const clash = PRINT_ONLY_FLAGS.find((name) => flags[name] !== undefined)
      if (clash) throw new UsageError(`--${clash} cannot go with the TUI`)
      const nodes = new Map<string, ListedNode>()
      await search.run(
        await Promise.all(places.map((place) => rereadable(place, console))),
        (hit, source, document) => {
          const label = listsFiles ? source.name : hitLine(rowOf(hit, source, request))
          nodes.set(label, { source, path: [document, ...(hit.path ?? [])] })
        },
      )
      if (nodes.size === 0) return console.note('there are no hits')
      // The steps have found the hits, and must not narrow the files that are opened.
      const { expression, where, limit, ...others } = request.flags
      await browse({ ...request, flags: others, steps: { pathStyle: request.steps.pathStyle } }, () => ({
        noun: 'hit',
        nodes,
      }))
    })
  )
}

/** A pipe gives its bytes only once, so they are kept for when a hit is opened. */
async function rereadable(place: Source | Folder, console: Console): Promise<Source | Folder> {
  if ('folder' in place || place.path !== undefined) return place
  if (place.isRemote) return downloaded(place, console)
  const chunks: Buffer[] = []
  for await (const chunk of chunksOf(place.open(false))) chunks.push(chunk)
  return localCopy(place, Buffer.concat(chunks))
}
