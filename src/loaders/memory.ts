/** The YAML, TOML and CSV parsers build a syntax tree many times the size of the text. Running out of heap aborts Node. */
import { InputError } from '../support/errors.js'
import { lazyModule } from '../support/package.js'
import { formatBytes } from '../support/words.js'
import type { LoadContext } from './loader.js'

const v8 = lazyModule<typeof import('node:v8')>('node:v8')

const ALWAYS_FITS = 1024 * 1024
/** A colon, equals sign, comma or dash that may stand for a node. Quoted text is passed over. */
const MARK = /"[^"\n]*"|'[^'\n]*'|([=,]|[:-](?=\s))/g

/** Refuses a text that cannot fit. `bytesPerMark` is the least heap that its parser takes for each node. */
export function refuseWithoutMemory(text: string, bytesPerMark: number, context: LoadContext): void {
  if (text.length < ALWAYS_FITS) return
  const limit = v8().getHeapStatistics().heap_size_limit
  if (text.length * bytesPerMark < limit) return
  let marks = 0
  for (const [, mark] of text.matchAll(MARK)) {
    if (mark !== undefined && ++marks * bytesPerMark >= limit) throw outOfMemory(limit, context)
  }
}

/** Refuses a document that is known to need this much heap, if there is less. */
export function refuseWithoutRoom(bytes: number, context: LoadContext): void {
  if (bytes < ALWAYS_FITS) return
  const limit = v8().getHeapStatistics().heap_size_limit
  if (bytes >= limit) throw outOfMemory(limit, context)
}

function outOfMemory(limit: number, { name, format }: LoadContext): InputError {
  return new InputError(
    `${name}: this ${format.title} document needs more memory than Node's heap limit of ${formatBytes(limit)}`,
    { hint: 'raise the limit with NODE_OPTIONS=--max-old-space-size=MEGABYTES' },
  )
}
