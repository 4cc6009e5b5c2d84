/** Builtins on lists and objects. */
import { trampoline, type Recursion } from '../../../support/trampoline.js'
import { DictBuilder, dictOf, EMPTY_LIST, KeyList, keyListOf, listOf } from '../../../tree/built.js'
import { unmarked, type MarkedValue } from '../../../tree/marks.js'
import { toDouble } from '../../../tree/number.js'
import { compare, equal, sortedKeys } from '../../../tree/order.js'
import { markedStepAt } from '../../../tree/path.js'
import { Dict, isContainer, isNumber, kindOf, List, MAX_DEPTH } from '../../../tree/value.js'
import type { Container, Value } from '../../../tree/value.js'
import { Walker, withChildren } from '../../../tree/walk.js'
import { codePointCount } from '../../code-points.js'
import { childrenOf, failToIterate, index, iterate } from '../access.js'
import { asKey } from '../compile/construction.js'
import { fail, failOn, failOnBoth } from '../errors.js'
import { collect, firstOf, isTruthy, makeFilter, type Emit, type Env, type Filter } from '../filter.js'
import { add, negate, OPERATORS } from '../operators.js'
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
  return trampoline(containing(whole, part, 0))
}

function* containing(whole: Value | undefined, part: Value, depth: number): Recursion<boolean> {
  if (depth > MAX_DEPTH) fail('Containment check too deep')
  if (whole instanceof Dict && part instanceof Dict) {
    for (const [key, wanted] of part.entries()) if (!(yield containing(whole.get(key), wanted, depth + 1))) return false
    return true
  }
  if (whole instanceof List && part instanceof List) {
    for (const wanted of part.items()) {
      let isFound = false
      for (let at = 0; at < whole.size && !isFound; at++) isFound = yield containing(whole.at(at), wanted, depth + 1)
      if (!isFound) return false
    }
    return true
  }
  if (typeof whole === 'string' && typeof part === 'string') return whole.includes(part)
  return whole !== undefined && equal(whole, part)
}

function sum(source: (emit: Emit) => void): MarkedValue {
  let total: MarkedValue = null
  source((value) => (total = add(total, value)))
  return total
}

function map(input: MarkedValue, change: Filter, env: Env): List {
  const results: MarkedValue[] = []
  iterate(input, (child) => collect(change, child, env, results))
  return listOf(results, input instanceof List ? input : undefined)
}

/** Where `change` gives nothing, the child is dropped. */
function mapValues(input: MarkedValue, change: (child: MarkedValue) => MarkedValue | undefined): Container {
  if (!isContainer(input)) failToIterate(input)
  return withKept(input, childrenOf(input).map(change))
}

function withKept(container: Container, children: readonly (MarkedValue | undefined)[]): Container {
  const kept = children.filter((child) => child !== undefined)
  if (container instanceof List || kept.length === children.length) return withChildren(container, kept)
  return dictOf(
    keyListOf(container).with(container.keys().filter((_, at) => children[at] !== undefined)),
    kept,
    container,
  )
}

/** A list keeps every result for an item, and an object the first for each value. */
function walk(change: Filter): Filter {
  function* rebuilt(value: MarkedValue, env: Env): Recursion<MarkedValue> {
    if (!isContainer(value)) return value
    const children: (MarkedValue | undefined)[] = []
    for (const child of childrenOf(value)) {
      const inner = isContainer(child) ? yield rebuilt(child, env) : child
      if (value instanceof List) collect(change, inner, env, children as MarkedValue[])
      else children.push(firstOf(change, inner, env))
    }
    return withKept(value, children)
  }
  const { one, each } = change
  return makeFilter({
    one: one && ((input, env) => one(trampoline(rebuilt(input, env)), env)),
    each: (input, env, emit) => each(trampoline(rebuilt(input, env)), env, emit),
  })
}

function flatten(input: Value, depth: Value = Infinity): List {
  if (compare(depth, 0) < 0) fail('flatten depth must not be negative')
  const items: MarkedValue[] = []
  const walker = new Walker(listOf(childrenOf(input)))
  for (let enters = true; walker.next(enters);) {
    enters = walker.value instanceof List && !equal(depth, walker.depth - 1)
    if (enters) OPERATORS['-'](depth, 1)
    else items.push(walker.marked)
  }
  return listOf(items)
}

function reverse(input: Value): List {
  if (input instanceof List) return listOf(input.markedItems().toReversed(), input)
  const size = toDouble(length(input) as number)
  return size === 0 ? EMPTY_LIST : (index(input, size - 1) as List)
}

const ENTRY_KEYS = new KeyList(['key', 'value'])

function toEntries(input: MarkedValue): List {
  const container = withKeys(unmarked(input))
  const entry = (_: unknown, at: number): Dict =>
    dictOf(ENTRY_KEYS, [markedStepAt(container, at), container.markedAt(at)])
  return listOf(Array.from({ length: container.size }, entry))
}

function fromEntries(entries: MarkedValue, madeFrom?: MarkedValue): Dict {
  const builder = new DictBuilder()
  iterate(entries, (entry) => {
    const name = ['key', 'Key', 'name'].find((name) => isTruthy(index(entry, name))) ?? 'Name'
    builder.set(asKey(index(entry, name)), index(entry, has(unmarked(entry), 'value') ? 'value' : 'Value'))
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
  'combinations/0': `def combinations:
    def extend($chosen): if length > 0 then .[0][] as $item | .[1:] | extend($chosen + [$item]) else $chosen end;
    extend([]);`,
  'combinations/1': 'def combinations(count): [range(count) as $_ | .] | combinations;',
  'INDEX/1': 'def INDEX(key): INDEX(.[]; key);',
  'INDEX/2': 'def INDEX(rows; key): [rows | {key: (key | tostring), value: .}] | from_entries;',
  'JOIN/2': 'def JOIN($table; key): [JOIN($table; .[]; key)];',
  'JOIN/3': 'def JOIN($table; rows; key): rows | [.] + [$table[key]];',
  'JOIN/4': 'def JOIN($table; rows; key; combine): JOIN($table; rows; key) | combine;',
}
