/** Finding the rows of an envelope, such as an API's `{total: 2, items: […]}`. */
import { childAt, Dict, List, type Value } from '../../tree/value.js'
import { holdsRecords } from './columns.js'
import type { Row } from './row.js'

const USUAL_NAMES = /^(items|data|results?|records|rows|entries|values?|hits|nodes|edges|features|content|list)$/i
/** `{data: {viewer: {nodes: […]}}}` is as deep as envelopes go. */
const DEEPEST = 4
/** An object with more keys than this is data, and no envelope. */
const MOST_KEYS = 24

function isListOfRecords(value: Value): boolean {
  return value instanceof List && value.size > 0 && childAt(value, 0) instanceof Dict
}

/** The lists of records that are nearest to the given objects. */
function nearestLists(envelopes: readonly Row[], depth: number): Row[] {
  const children = envelopes
    .filter(({ value, itemCount }) => value instanceof Dict && itemCount <= MOST_KEYS && !holdsRecords(value))
    .flatMap((envelope) => Array.from({ length: envelope.itemCount }, (_, at) => envelope.item(at)))
  const lists = children.filter(({ value }) => isListOfRecords(value))
  return lists.length > 0 || children.length === 0 || depth === DEEPEST ? lists : nearestLists(children, depth + 1)
}

/** The only list of records near a document's root, or the only one with a usual name. Undefined if there is a doubt. */
export function obviousList(root: Row): Row | undefined {
  const lists = nearestLists([root], 1)
  const named = lists.length > 1 ? lists.filter(({ step }) => USUAL_NAMES.test(String(step))) : lists
  return named.length === 1 ? named[0] : undefined
}
