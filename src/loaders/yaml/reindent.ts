import type { Indent } from '../../printing/options.js'
import { claimMemory } from '../../support/memory.js'
import type { Value } from '../../tree/value.js'
import { yaml } from './index/reference.js'

/** What the `yaml` package takes for everyday text, all in one call. */
const HEAP_PER_BYTE = 100

/** Comments and spellings stay. */
export function reindentYaml(text: Buffer, _values: readonly Value[], indent: Indent): Buffer {
  claimMemory(text.length * HEAP_PER_BYTE)
  const documents = yaml().parseAllDocuments(text.toString(), { schema: 'failsafe', uniqueKeys: false })
  const options = {
    indent: typeof indent === 'number' && indent > 1 ? indent : 2,
    lineWidth: 0,
    flowCollectionPadding: false,
  }
  return Buffer.from(Array.from(documents, (document) => document.toString(options)).join(''))
}
