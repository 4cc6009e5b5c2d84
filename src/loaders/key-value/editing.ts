import type { Editing } from '../format.js'
import { checkInDocument, type KeyValueDocument } from './document.js' // deferred
import { spliceKeyValues } from './splice.js' // deferred

export const KEY_VALUE_EDITING: Editing = {
  splice: spliceKeyValues,
  checkValue: checkInDocument,
  // An edit may take away the very line that told the dialect.
  readBackOptions: ({ documents }) => ({ dialect: (documents[0] as KeyValueDocument).syntax!.dialect.name }),
}

export function keyValueText({ syntax }: KeyValueDocument): Buffer | undefined {
  return syntax && Buffer.from(syntax.separator + syntax.original.slice(syntax.start, syntax.end))
}
