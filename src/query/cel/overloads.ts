/** Functions by signature, and the choice among them by the types of the values at run time. */
import { unmarked } from '../../tree/marks.js'
import { noOverload } from './operators.js'
import { DURATION, exactOf, itemsOf, markedItemsOf, TIMESTAMP, typeOf, type CelList, type CelValue } from './values.js'

/**
 * By signature, as in `string.indexOf(string, index)` or `math.abs(int)`. The handler gets the receiver first. It gets
 * an `int` or `uint` as a bigint, an `index` (an int) and a `double` (any number) as a number, and a `list` as an array.
 * It gets no marks, except on an `any` (a `dyn`) and in `items` (a `list`), which are for what it passes along.
 */
export type Functions = Readonly<Record<string, (...parameters: never[]) => CelValue>>

export interface Overload {
  /** `math.abs`; for a method, `.indexOf`. */
  readonly name: string
  readonly types: readonly string[]
  readonly handler: Functions[string]
}

const ALIASES: Record<string, string> = {
  index: 'int',
  items: 'list',
  timestamp: TIMESTAMP,
  duration: DURATION,
  optional: 'optional_type',
  null: 'null_type',
}
/** `optional.` is a namespace, so the methods of an optional are those of `optional_type`. */
const RECEIVERS = /^(any|bool|bytes|double|duration|dyn|int|items|list|map|optional_type|string|timestamp|uint)\.(\w+)$/

export function parseSignature(signature: string, handler: Functions[string]): Overload | undefined {
  const [, name, listed] = /^\s*([\w.]+)\((.*?)\)/.exec(signature.replace(/<[^().]*>/g, '')) ?? []
  if (name === undefined) return undefined
  const types = listed!.match(/[\w.]+/g) ?? []
  const [, receiver, method] = RECEIVERS.exec(name) ?? []
  return receiver ? { name: `.${method}`, types: [receiver, ...types], handler } : { name, types, handler }
}

function fits(value: CelValue, wanted: string): boolean {
  if (wanted === 'dyn' || wanted === 'any') return true
  const type = typeOf(value)
  return wanted === type || ALIASES[wanted] === type || (wanted === 'double' && type === 'int')
}

function unwrap(value: CelValue, type: string): unknown {
  if (type === 'int' || type === 'uint') return BigInt(exactOf(value)!)
  if (type === 'index' || type === 'double') return Number(exactOf(value))
  if (type === 'list') return itemsOf(value as CelList)
  if (type === 'items') return markedItemsOf(value as CelList)
  return type === 'any' ? value : unmarked(value)
}

/** Calls the first overload that fits. */
export function dispatch(overloads: readonly Overload[], values: readonly CelValue[]): CelValue {
  for (const { types, handler } of overloads) {
    if (!types.every((type, position) => fits(values[position]!, type))) continue
    return handler(...(values.map((value, position) => unwrap(value, types[position]!)) as never[]))
  }
  noOverload(overloads[0]!.name.replace(/^\./, ''), ...values)
}
