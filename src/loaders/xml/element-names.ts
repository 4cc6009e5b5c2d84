/** What `--list` can name. */
import { isAttributeKey } from './shape.js'
import { TEXT_KEY } from './nodes.js'
import type { Value } from '../../tree/value.js'
import { Walker } from '../../tree/walk.js'

/** Names repeat, so the start of a large document has nearly all of them. */
const SAMPLE_NODES = 20_000

/** The names of the elements below the root. */
export function elementNamesIn([document = null]: readonly Value[]): string[] {
  const names = new Set<string>()
  const walker = new Walker(document)
  for (let seen = 0; seen < SAMPLE_NODES && walker.next(); seen++) {
    const step = walker.step()
    if (walker.depth > 1 && typeof step === 'string' && !isAttributeKey(step) && step !== TEXT_KEY) names.add(step)
  }
  return [...names]
}
