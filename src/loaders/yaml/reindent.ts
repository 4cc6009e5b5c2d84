import type { Indent } from '../../printing/options.js'
import type { Value } from '../../tree/value.js'
import { yaml } from './index/reference.js'

/** Comments and spellings stay. */
export function reindentYaml(text: Buffer, _values: readonly Value[], indent: Indent): Buffer {
  const documents = yaml().parseAllDocuments(text.toString(), { schema: 'failsafe', uniqueKeys: false })
  const options = {
    indent: typeof indent === 'number' && indent > 1 ? indent : 2,
    lineWidth: 0,
    flowCollectionPadding: false,
  }
  return Buffer.from(Array.from(documents, (document) => document.toString(options)).join(''))
}
