/** Builtins on lists and objects. */
import { DictBuilder, dictOf, EMPTY_LIST, KeyList, keyListOf, listOf, trimmed } from '../../../tree/built.js'
import { unmarked, type MarkedValue } from '../../../tree/marks.js'
import { toDouble } from '../../../tree/number.js'
import { compare, equal, sortedKeys } from '../../../tree/order.js'
import { markedStepAt } from '../../../tree/path.js'
import { Dict, isContainer, isNumber, kindOf, List } from '../../../tree/value.js'
import type { Container, Value } from '../../../tree/value.js'
import { Walker, withChildren } from '../../../tree/walk.js'
import { codePointCount } from '../../code-points.js'
import { childrenOf, failToIterate, index, iterate } from '../values/access.js'
import { asKey } from '../compile/construction.js'
import { Containment, containsScalar } from '../values/containment.js'
import { fail, failOn, failOnBoth } from '../errors.js'
import { collect, firstOf, isTruthy, makeFilter, type Emit, type Env, type Filter } from '../filter.js'
import { negate, OPERATORS, sum } from '../values/operators.js'
import { higherOrder, pure, type Builtins } from './builtin.js'

export function length(value: Value): Value {
  if (isContainer(value)) return value.size
  if (typeof value === 'string') return codePointCount(value)
  if (isNumber(value)) return toDouble(value) < 0 || Object.is(toDouble(value), -0) ? negate(value) : value
  return value === null ? 0 : failOn(value, 'has no length')
}

function withKeys(value: Value): Container {
  return isContainer(value) ? value : failOn(value, 'has no keys')
}

function keys(container: Container, isSorted: boolean): List {
  if (container instanceof Dict)
    return listOf((isSorted ? sortedKeys(container) : container.keys()).map((key) => container.markedKey(key)))
  return listOf(Array.from({ length: container.size }, (_, position) => position))
}

function has(container: Value, key: Value): boolean {
  if (container instanceof Dict && typeof key === 'string') return container.has(key)
  if (container instanceof List && isNumber(key)) return toDouble(key) > -1 && toDouble(key) < container.size
  return container === null ? false : fail(`Cannot check whether ${kindOf(container)} has a ${kindOf(key)} key`)
}

function contains(whole: Value, part: Value): boolean {
  const isSameKind = kindOf(whole) === kindOf(part) && (typeof whole !== 'boolean' || whole === part)
  if (!isSameKind) failOnBoth(whole, part, 'cannot have their containment checked')
  return isContainer(part) ? new Containment().holds(whole, part) : containsScalar(whole, part)
}

function map(input: MarkedValue, change: Filter, env: Env): List {
  if (!isContainer(input)) failToIterate(input)
  const madeFrom = input instanceof List ? input : undefined
  const { one } = change
  const results = one ? new Array<MarkedValue>(input.size) : []
  for (let position = 0; position < input.size; position++) {
    if (one) results[position] = one(input.markedAt(position), env)
    else collect(change, input.markedAt(position), env, results)
  }
  return listOf(one ? results : trimmed(results), madeFrom)
}

/** Where `change` gives nothing, the child is dropped. */
function mapValues(input: MarkedValue, change: (child: MarkedValue) => MarkedValue | undefined): Container {
  if (!isContainer(input)) failToIterate(input)
  return withKept(input, childrenOf(input).map(change))
}

function withKept(container: Container, children: readonly (MarkedValue | undefined)[]): Container {
  const kept = children.includes(undefined)
    ? children.filter((child) => child !== undefined)
    : trimmed(children as MarkedValue[])
  if (container instanceof List || kept.length === children.length) return withChildren(container, kept)
  return dictOf(
    keyListOf(container).with(container.keys().filter((_, at) => children[at] !== undefined)),
    kept,
    container,
  )
}

/** A container whose children `walk` is changing. */
interface Walked {
  readonly container: Container
  readonly children: readonly MarkedValue[]
  readonly results: (MarkedValue | undefined)[]
  readonly outer: Walked | undefined
  position: number
}

/**
 * Changes all below the root, from the leaves up. A list keeps every result for an item, and an object the first for
 * each value. A container in which nothing changed stays itself, and so can still be copied from its bytes.
 */
function walkBelow(root: MarkedValue, change: Filter, env: Env): MarkedValue {
  if (!isContainer(root)) return root
  const enter = (container: Container, outer?: Walked): Walked => ({
    container,
    children: childrenOf(container),
    results: [],
    outer,
    position: 0,
  })
  for (let walked = enter(root); ;) {
    const { container, children, results, outer } = walked
    let value = children[walked.position++]
    if (isContainer(value)) {
      walked = enter(value, walked)
      continue
    }
    if (value === undefined) {
      const isSame =
        results.length === children.length && results.every((result, at) => Object.is(result, children[at]))
      value = isSame ? container : withKept(container, results)
      if (!outer) return value
      walked = outer
    }
    if (walked.container instanceof List) collect(change, value, env, walked.results as MarkedValue[])
    else walked.results.push(firstOf(change, value, env))
  }
}

function walk(change: Filter): Filter {
  const { one, each } = change
  return makeFilter({
    one: one && ((input, env) => one(walkBelow(input, change, env), env)),
    each: (input, env, emit) => each(walkBelow(input, change, env), env, emit),
  })
}

function flatten(input: Value, depth: Value = Infinity): List {
  if (compare(depth, 0) < 0) fail('flatten depth must not be negative')
  const items: MarkedValue[] = []
  const walker = new Walker(listOf(childrenOf(input)))
  for (let enters = true; walker.next(enters);) {
    enters = walker.value instanceof List && (depth === Infinity || !equal(depth, walker.depth - 1))
    if (enters) OPERATORS['-'](depth, 1)
    else items.push(walker.marked)
  }
  return listOf(items)
}

/** The last list varies fastest. */
function combinations(lists: MarkedValue, emit: Emit): void {
  const count = toDouble(length(unmarked(lists)) as number)
  const choices: (readonly MarkedValue[])[] = []
  // An empty list leaves no combination, and what follows it is not looked at.
  while (choices.length < count) {
    const items = childrenOf(index(lists, choices.length))
    if (items.length === 0) return
    choices.push(items)
  }
  const chosen = choices.map(() => 0)
  for (;;) {
    emit(listOf(chosen.map((position, list) => choices[list]![position]!)))
    let list = count - 1
    for (; list >= 0 && ++chosen[list]! === choices[list]!.length; list--) chosen[list] = 0
    if (list < 0) return
  }
}

function reverse(input: Value): List {
  if (input instanceof List) return listOf(input.markedItems().toReversed(), input)
  const size = toDouble(length(input) as number)
  return size === 0 ? EMPTY_LIST : (index(input, size - 1) as List)
}

const ENTRY_KEYS = new KeyList(['key', 'value'])

function toEntries(input: MarkedValue): List {
  const container = withKeys(unmarked(input))
  const entries = new Array<Dict>(container.size)
  for (let at = 0; at < entries.length; at++)
    entries[at] = dictOf(ENTRY_KEYS, [markedStepAt(container, at), container.markedAt(at)])
  return listOf(entries)
}

/** The first that is set names an entry. */
const KEY_FIELDS = ['key', 'Key', 'name', 'Name']

function fromEntries(entries: MarkedValue, madeFrom?: MarkedValue): Dict {
  const builder = new DictBuilder()
  iterate(entries, (entry) => {
    let key: MarkedValue = null
    for (let at = 0; at < KEY_FIELDS.length && !isTruthy(key); at++) key = index(entry, KEY_FIELDS[at]!)
    builder.set(asKey(key), index(entry, has(unmarked(entry), 'value') ? 'value' : 'Value'))
  })
  return builder.build(madeFrom instanceof Dict ? madeFrom : undefined)
}

export const COLLECTIONS: Builtins = {
  'length/0': pure(length),
  'type/0': pure(kindOf),
  'keys/0': pure((input) => keys(withKeys(input), true)),
  'keys_unsorted/0': pure((input) => keys(withKeys(input), false)),
  'has/1': pure(has),
  'in/1': pure((key, container) => has(container, key)),
  'contains/1': pure(contains),
  'inside/1': pure((part, whole) => contains(whole, part)),
  'add/0': pure((input) => sum((emit) => iterate(input, emit))),
  'add/1': higherOrder(({ each }) => makeFilter({ one: (input, env) => sum((emit) => each(input, env, emit)) })),
  'map/1': higherOrder((change) => makeFilter({ one: (input, env) => map(input, change, env) })),
  'map_values/1': higherOrder((change) =>
    makeFilter({ one: (input, env) => mapValues(input, (child) => firstOf(change, child, env)) }),
  ),
  'walk/1': higherOrder(walk),
  'flatten/0': pure(flatten),
  'flatten/1': pure(flatten),
  'reverse/0': pure(reverse),
  'to_entries/0': pure(toEntries),
  'from_entries/0': pure(fromEntries),
  'with_entries/1': higherOrder((change) =>
    makeFilter({ one: (input, env) => fromEntries(map(toEntries(input), change, env), input) }),
  ),
  'transpose/0': 'def transpose: . as $rows | [range(map(length) | max // 0) as $column | $rows | map(.[$column])];',
  'combinations/0': () => makeFilter({ each: (input, _, emit) => combinations(input, emit) }),
  'combinations/1': 'def combinations(count): [range(count) as $_ | .] | combinations;',
  'INDEX/1': 'def INDEX(key): INDEX(.[]; key);',
  'INDEX/2': 'def INDEX(rows; key): [rows | {key: (key | tostring), value: .}] | from_entries;',
  'JOIN/2': 'def JOIN($table; key): [JOIN($table; .[]; key)];',
  'JOIN/3': 'def JOIN($table; rows; key): rows | [.] + [$table[key]];',
  'JOIN/4': 'def JOIN($table; rows; key; combine): JOIN($table; rows; key) | combine;',
}
