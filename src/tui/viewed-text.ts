/** A value's text for the viewer. */
import { jsonSpanOf } from '../tree/json/views.js'
import { jsonPrefix } from '../tree/json/writer.js'
import { ExactNumber } from '../tree/number.js'
import { childAt, isContainer, MAX_TEXT_DEPTH, type Value } from '../tree/value.js'
import { withChildren } from '../tree/walk.js'
import { valueText } from './typing/typed-value.js'

/** The viewer shows this much of a container's JSON. */
const VIEWED_BYTES = 256 * 1024
/** Each node takes a character and a separator at least, so no more than these can be shown. */
const VIEWED_NODES = VIEWED_BYTES / 2

/** Gives `.inf` and `.nan` the spelling that the tree shows, where JSON would have the largest double and `null`. */
function withNonFiniteSpelled(root: Value): Value {
  let nodesLeft = VIEWED_NODES
  const spelled = (value: Value, depth: number): Value => {
    if (typeof value === 'number' && !Number.isFinite(value)) return new ExactNumber(value, valueText(value))
    if (!isContainer(value) || jsonSpanOf(value) || depth > MAX_TEXT_DEPTH) return value
    const changed = new Map<number, Value>()
    for (let at = 0; at < value.size && nodesLeft-- > 0; at++) {
      const child = childAt(value, at)
      const next = spelled(child, depth + 1)
      if (next !== child) changed.set(at, next)
    }
    if (changed.size === 0) return value
    return withChildren(
      value,
      Array.from({ length: value.size }, (_, at) => changed.get(at) ?? childAt(value, at)),
    )
  }
  return spelled(root, 0)
}

export function viewedText(value: Value, indent: string | undefined): string {
  if (!isContainer(value)) return typeof value === 'string' ? value : valueText(value)
  const text = jsonPrefix(withNonFiniteSpelled(value), VIEWED_BYTES, { indent })
  return text.length > VIEWED_BYTES ? `${text}\n… (the rest is in the tree)` : text
}
