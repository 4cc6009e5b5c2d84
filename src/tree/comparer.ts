/** Comparing the same values many times, as a sort does. */
import { keyListOf } from './built.js'
import { compare, compareKeys } from './order.js'
import { Dict, List, type Value } from './value.js'

/** Compares two of the values, by their positions. */
export type Comparer = (a: number, b: number) => number

/** Fewer values than this are compared too seldom to be worth decoding. */
const FEW_VALUES = 16
/** So many children of each container are decoded. They settle nearly every comparison. */
const MOST_DECODED = 8
/** The decoded children lie in one array, which must stay well below the largest that V8 allows. */
const MOST_CELLS = 50_000_000

export function comparerOf(values: readonly Value[]): Comparer {
  const compareWhole: Comparer = (a, b) => compare(values[a]!, values[b]!)
  if (values.length < FEW_VALUES) return compareWhole
  if (values.every((value) => value instanceof List)) {
    return byFirstChildren(values, (list, rank) => list.at(rank)!, compareWhole)
  }
  if (!values.every((value) => value instanceof Dict)) return compareWhole
  const orders = values.map((dict) => keyListOf(dict).sorted)
  const byValues = byFirstChildren(values, (dict, rank, at) => dict.valueAt(orders[at]!.positions[rank]!), compareWhole)
  if (orders.every((order) => order === orders[0])) return byValues
  return (a, b) => compareKeys(orders[a]!.names, orders[b]!.names) || byValues(a, b)
}

/** `childOf` gives the child that is compared first, second and so on, of the container at a position. */
function byFirstChildren<Kind extends List | Dict>(
  containers: readonly Kind[],
  childOf: (container: Kind, rank: number, position: number) => Value,
  compareWhole: Comparer,
): Comparer {
  const width = Math.min(
    MOST_DECODED,
    Math.floor(MOST_CELLS / containers.length),
    containers.reduce((largest, { size }) => Math.max(largest, size), 0),
  )
  const sizes = new Uint32Array(containers.length)
  const cells: Value[] = []
  containers.forEach((container, position) => {
    sizes[position] = container.size
    for (let rank = 0; rank < width; rank++)
      cells.push(rank < container.size ? childOf(container, rank, position) : null)
  })
  return (a, b) => {
    const shared = Math.min(sizes[a]!, sizes[b]!)
    for (let rank = 0; rank < shared; rank++) {
      if (rank === width) return compareWhole(a, b)
      const order = compare(cells[a * width + rank]!, cells[b * width + rank]!)
      if (order !== 0) return order
    }
    return sizes[a]! - sizes[b]!
  }
}
