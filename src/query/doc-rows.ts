/** The short form in which the tables of functions are written. */
import type { Kind } from '../tree/value.js'
import type { FunctionDoc } from './query.js'

type Row = readonly [signature: string, description: string, example: string, results: string]

/** Without `suits`, the rows suit any input. */
export function docRows(suits: readonly Kind[] | undefined, rows: readonly Row[]): FunctionDoc[] {
  return rows.map(([signature, description, expression, results]) => ({
    name: signature.replace(/\(.*/, ''),
    signature,
    description,
    ...(suits && { suits }),
    example: [expression, results],
  }))
}

/** CEL methods, which are named without their receiver. `suits` is empty for a receiver that data never holds. */
export function methodRows(suits: readonly Kind[], rows: readonly Row[]): FunctionDoc[] {
  return docRows(suits, rows).map((doc) => ({ ...doc, name: doc.name.replace(/^\w+\./, '') }))
}
