import { trampoline, type Recursion } from '../support/trampoline.js'
import { DictBuilder, listOf } from './built.js'
import { ExactNumber, numberFromText } from './number.js'
import { childAt, isContainer, List, type Dict, type Value } from './value.js'

/** Data as `JSON.stringify` sees it. A bigint keeps its digits, and a tree value stands for itself. */
export function fromJS(data: unknown): Value {
  return convert(data, '', new Set()) ?? null
}

function convert(given: unknown, key: string, ancestors: Set<unknown>): Value | undefined {
  if (given instanceof ExactNumber || isContainer(given as Value)) return given as Value
  const { toJSON } = (given ?? {}) as { toJSON?: unknown }
  const data: unknown = typeof toJSON === 'function' ? toJSON.call(given, key) : given
  if (data === null || typeof data === 'string' || typeof data === 'boolean') return data
  if (typeof data === 'number') return Number.isFinite(data) ? data : null
  if (typeof data === 'bigint') return numberFromText(String(data))
  if (typeof data !== 'object') return undefined
  if (data instanceof Number || data instanceof String || data instanceof Boolean) return fromJS(data.valueOf())
  if (ancestors.has(data)) throw new TypeError(`the data is circular at the key ${JSON.stringify(key)}`)
  ancestors.add(data)
  const value = Array.isArray(data)
    ? listOf(Array.from(data, (item, position) => convert(item, String(position), ancestors) ?? null))
    : convertObject(data, ancestors)
  ancestors.delete(data)
  return value
}

function convertObject(data: object, ancestors: Set<unknown>): Dict {
  const builder = new DictBuilder()
  for (const [key, field] of Object.entries(data)) {
    const value = convert(field, key, ancestors)
    if (value !== undefined) builder.set(key, value)
  }
  return builder.build()
}

/** Plain data, as `JSON.parse` would give it: numbers become doubles, and digit-only keys move to the front. */
export function toJS(value: Value): unknown {
  return trampoline(plain(value))
}

function* plain(value: Value): Recursion<unknown> {
  if (!isContainer(value)) return value instanceof ExactNumber ? value.value : value
  const children: unknown[] = []
  for (let position = 0; position < value.size; position++) {
    const child = childAt(value, position)
    children.push(typeof child === 'object' ? yield plain(child) : child)
  }
  return value instanceof List ? children : Object.fromEntries(value.keys().map((key, at) => [key, children[at]]))
}
