import { withBuiltInLinks } from '../schema/finding/built-in.js'
import { SchemaDocument } from '../schema/judging/documents.js'
import { Schema } from '../schema/schema.js'
import { entryAtPath, placeOf } from '../syntax/entries.js'
import { fromJS } from '../tree/convert.js'
import { formatPath, type Path } from '../tree/path.js'

export interface SchemaFault {
  /** As jq writes it: `.image.tag`. */
  readonly path: string
  /** The same path, as keys and positions. */
  readonly steps: Path
  readonly message: string
  /** Where the node is written, if the value was loaded from a text. */
  readonly line?: number
  readonly column?: number
}

/**
 * The faults of a value against a JSON Schema; none if it fits. Each may be a tree or plain data. The schema may refer to
 * its own parts and to the meta-schemas: no file is read and nothing is fetched. Throws an `InputError` for a schema that
 * cannot be used.
 */
export function check(value: unknown, schema: unknown): SchemaFault[] {
  const root = fromJS(value)
  const document = withBuiltInLinks(new SchemaDocument(fromJS(schema), 'schema:/', 'the schema'))
  return new Schema(document).faultsOf([root])[0]!.map(({ path, message }) => {
    const entry = entryAtPath(root, path)
    return { path: formatPath(path), steps: path, message, ...(entry && placeOf(entry)) }
  })
}
