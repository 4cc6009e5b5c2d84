/** Telling an edit from a query that was typed for one. */
import { OutputError } from '../support/errors.js'
import { ADDED } from '../tree/changes/parts.js'
import { jsonSpanOf } from '../tree/json/views.js'
import { jsonText } from '../tree/json/writer.js'
import { identical } from '../tree/order.js'
import { childAt, Dict, isContainer, List, type Container, type Value } from '../tree/value.js'
import { Walker } from '../tree/walk.js'
import { align } from './align.js'
import { isSameKind } from './difference.js'

/** What is suspect about a result, if anything. */
export function suspicion(before: Value, after: Value | undefined): string | undefined {
  if (after === undefined) return 'drops a document'
  if (!isContainer(before)) return undefined
  if (!isContainer(after)) return 'turns a document into a scalar'
  if (identical(before, after.origin)) return undefined
  const isGathered = before instanceof Dict && after instanceof List && isGatheredFrom(before, after)
  return isGathered || isInside(before, after) ? 'is just a part of the document' : undefined
}

/** Whether a list holds what `keys` or `[.items[].name]` would give: nodes, keys or scalars of the object. */
function isGatheredFrom(root: Dict, list: List): boolean {
  const first = list.at(0)
  if (first === undefined) return false
  if (isContainer(first)) return isInside(root, first)
  if (list.items().some(isContainer)) return false
  const unseen = new Set(list.items().map((item) => jsonText(item)))
  // A missing key gives null.
  unseen.delete('null')
  for (const key of root.keys()) unseen.delete(jsonText(key))
  for (const walker = new Walker(root); unseen.size > 0 && walker.next();) {
    const { value } = walker
    if (value instanceof Dict) for (const key of value.keys()) unseen.delete(jsonText(key))
    else if (!isContainer(value)) unseen.delete(jsonText(value))
  }
  return unseen.size === 0
}

/** A loaded root that can tell its own containers without a walk through all of them. */
export interface Enclosing {
  encloses(container: Container): boolean
}

function isInside(root: Container | (Container & Enclosing), { origin }: Container): boolean {
  if ('encloses' in root) return root.encloses(origin)
  const [outer, inner] = [jsonSpanOf(root), jsonSpanOf(origin)]
  if (outer) return outer.text === inner?.text && inner.node > outer.node
  for (const walker = new Walker(root); walker.next();) if (walker.value === origin) return true
  return false
}

export function checkIsEdit(before: Value, after: Value | undefined): void {
  const reason = suspicion(before, after)
  if (reason === undefined) return
  throw new OutputError(`the result ${reason}, so nothing was written`, {
    hint: "an edit gives the whole document, as '.a.b = 1' does; if you mean this, add --force",
  })
}

/** Whether a result is the document, edited, rather than something else that was made from it. */
export function isEditOf(before: Value, after: Value): boolean {
  if (!isContainer(before) || !isContainer(after)) return identical(before, after)
  if (identical(before, after.origin)) return true
  if (!isSameKind(before, after) || suspicion(before, after)) return false
  return align(before, after).some(
    ({ from, value }) => from !== ADDED && (value === undefined || isSameKind(childAt(before, from), value)),
  )
}
