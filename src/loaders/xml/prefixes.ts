/** Readers that know namespaces refuse a prefix that no enclosing element declares. */
import type { Path, Step } from '../../tree/path.js'
import { Dict, List, type Value } from '../../tree/value.js'
import { cannotHold } from '../saving/cannot-hold.js'
import { isAttributeKey } from './shape.js'
import { ATTRIBUTE_MARK } from './nodes.js'

const ALWAYS_DECLARED = ['xml', 'xmlns']
const DECLARATION = `${ATTRIBUTE_MARK}xmlns:`

/** Throws an `OutputError` for the first such prefix. One that `old` left undeclared too is not the edit's doing. */
export function checkPrefixes(document: Value, old?: Value): void {
  const faults = faultsIn(document)
  const oldFaults = faults.size > 0 && old !== undefined ? faultsIn(old) : undefined
  for (const [prefix, path] of faults) {
    if (oldFaults?.has(prefix)) continue
    if (prefix.includes(':')) throw cannotHold('XML', 'a name with these colons', path)
    const hint = `declare it on this element or above, with a key "${DECLARATION}${prefix}"`
    throw cannotHold('XML', `the undeclared prefix ${prefix}:`, path, hint)
  }
}

/** The first place of each undeclared prefix, and of each whole name whose colons make no prefix, such as `a:b:c`. */
function faultsIn(document: Value): Map<string, Path> {
  const faults = new Map<string, Path>()
  const path: Step[] = []
  const visit = (step: Step, key: string, value: Value, outer: readonly string[]): void => {
    path.push(step)
    if (value instanceof List) value.items().forEach((item, at) => visit(at, key, item, outer))
    else {
      const keys = value instanceof Dict ? value.keys() : []
      const own = keys.filter((name) => name.startsWith(DECLARATION)).map((name) => name.slice(DECLARATION.length))
      const declared = own.length === 0 ? outer : [...outer, ...own]
      if (key.includes(':')) {
        const name = isAttributeKey(key) ? key.slice(1) : key
        const prefix = /^([^:]+):[^:]+$/.exec(name)?.[1] ?? name
        if (!declared.includes(prefix) && !faults.has(prefix)) faults.set(prefix, [...path])
      }
      keys.forEach((name, at) => visit(name, name, (value as Dict).valueAt(at), declared))
    }
    path.pop()
  }
  for (const [name, root] of (document as Dict).entries()) visit(name, name, root, ALWAYS_DECLARED)
  return faults
}
