/** The calls whose parameters are not all evaluated first: comprehensions, and those of optionals. */
import { Marked } from '../../tree/marks.js'
import { Dict, List } from '../../tree/value.js'
import { asCelError, type CelError } from './errors.js'
import { noOverload, order } from './operators.js'
import { CelMap, isList, isMap, markedEntriesOf, NONE, Optional, sizeOf, type CelValue } from './values.js'

/** The values of the variables in force, by slot. */
export type Frame = CelValue[]
export type Evaluate = (frame: Frame) => CelValue

/** `slots` are those of the macro's variables, and `bodies` its other parameters. */
type Expand = (receiver: CelValue, frame: Frame, slots: readonly number[], bodies: readonly Evaluate[]) => CelValue

export interface Macro {
  /** How many of the parameters are variables, for each number of parameters that it takes. */
  readonly variables: Readonly<Record<number, number>>
  readonly run: Expand
}

export function asBool(value: CelValue): boolean {
  if (typeof value === 'boolean') return value
  return value instanceof Marked ? asBool(value.value) : noOverload('a condition', value)
}

/** Binds each item (or key), or each position and item (or key and value), until `visit` returns true. */
function loop(receiver: CelValue, frame: Frame, [first, second]: readonly number[], visit: () => unknown): void {
  if (isList(receiver)) {
    for (let position = 0, size = sizeOf(receiver); position < size; position++) {
      frame[first!] = position
      frame[second ?? first!] = (
        receiver instanceof List ? receiver.markedAt(position) : receiver[position]
      ) as CelValue
      if (visit() === true) return
    }
  } else if (isMap(receiver)) {
    for (const [key, value] of markedEntriesOf(receiver)) {
      frame[first!] = key
      if (second !== undefined) frame[second] = value
      if (visit() === true) return
    }
  } else noOverload('a comprehension', receiver)
}

/** An error counts only if no item decides the answer. */
function quantifier(decisive: boolean): Expand {
  return (receiver, frame, slots, [test]) => {
    let isDecided = false
    let failure: CelError | undefined
    loop(receiver, frame, slots, () => {
      try {
        isDecided = asBool(test!(frame)) === decisive
      } catch (error) {
        failure = asCelError(error)
      }
      return isDecided
    })
    if (failure && !isDecided) throw failure
    return isDecided === decisive
  }
}

/** Calls `use` with the last body's value, for each item that passes the body before it, if there is one. */
function transform(
  receiver: CelValue,
  frame: Frame,
  slots: readonly number[],
  bodies: readonly Evaluate[],
  use: (result: CelValue) => void,
): void {
  const test = bodies.length > 1 ? bodies[0] : undefined
  const body = bodies.at(-1)!
  loop(receiver, frame, slots, () => void ((!test || asBool(test(frame))) && use(body(frame))))
}

const map: Expand = (receiver, frame, slots, bodies) => {
  const results: CelValue[] = []
  transform(receiver, frame, slots, bodies, (result) => results.push(result))
  return results
}

const filter: Expand = (receiver, frame, slots, [test]) => map(receiver, frame, slots, [test!, () => frame[slots[0]!]!])

const existsOne: Expand = (...given) => (filter(...given) as CelValue[]).length === 1

const sortBy: Expand = (receiver, frame, slots, [key]) => {
  const pairs = map(receiver, frame, slots, [() => [key!(frame), frame[slots[0]!]!]]) as [CelValue, CelValue][]
  return pairs.sort(([a], [b]) => order(a, b)).map(([, item]) => item)
}

function toMap(add: (built: CelMap, key: CelValue, result: CelValue) => void): Expand {
  return (receiver, frame, slots, bodies) => {
    const built = new CelMap(
      receiver instanceof Dict ? receiver : receiver instanceof CelMap ? receiver.madeFrom : undefined,
    )
    transform(receiver, frame, slots, bodies, (result) => add(built, frame[slots[0]!]!, result))
    return built
  }
}

function addEntries(built: CelMap, _: CelValue, entries: CelValue): void {
  if (!isMap(entries)) noOverload('transformMapEntry', entries)
  for (const [key, value] of markedEntriesOf(entries)) built.add(key, value)
}

export function asOptional(value: CelValue): Optional {
  return value instanceof Optional ? value : noOverload('an operation on optionals', value)
}

function ifPresent(wrap: (result: CelValue) => Optional): Expand {
  return (receiver, frame, [slot], [body]) => {
    const { value } = asOptional(receiver)
    if (value === undefined) return NONE
    frame[slot!] = value
    return wrap(body!(frame))
  }
}

const ONE_OR_TWO = { 2: 1, 3: 2 }
const TWO = { 3: 2, 4: 2 }

export const MACROS = new Map<string, Macro>([
  ['all', { variables: ONE_OR_TWO, run: quantifier(false) }],
  ['exists', { variables: ONE_OR_TWO, run: quantifier(true) }],
  ['exists_one', { variables: ONE_OR_TWO, run: existsOne }],
  ['existsOne', { variables: ONE_OR_TWO, run: existsOne }],
  ['map', { variables: { 2: 1, 3: 1 }, run: map }],
  ['filter', { variables: { 2: 1 }, run: filter }],
  ['sortBy', { variables: { 2: 1 }, run: sortBy }],
  ['transformList', { variables: TWO, run: map }],
  ['transformMap', { variables: TWO, run: toMap((built, key, value) => built.add(key, value)) }],
  ['transformMapEntry', { variables: TWO, run: toMap(addEntries) }],
  ['optMap', { variables: { 2: 1 }, run: ifPresent((result) => new Optional(result)) }],
  ['optFlatMap', { variables: { 2: 1 }, run: ifPresent(asOptional) }],
  [
    'or',
    {
      variables: { 1: 0 },
      run: (given, frame, _, [other]) => (asOptional(given).value === undefined ? asOptional(other!(frame)) : given),
    },
  ],
  [
    'orValue',
    {
      variables: { 1: 0 },
      run: (given, frame, _, [other]) =>
        asOptional(given).value === undefined ? other!(frame) : asOptional(given).value!,
    },
  ],
])
