/** Builtins that steer results: they choose, count, repeat and stop. All work inside `path(f)`. */
import { checkListSize } from '../../../tree/built.js'
import { unmarked, allUnmarked, type MarkedValue } from '../../../tree/marks.js'
import { toDouble } from '../../../tree/number.js'
import { compare } from '../../../tree/order.js'
import { isContainer, isNumber, kindOf, type Value } from '../../../tree/value.js'
import { Walker } from '../../../tree/walk.js'
import { failToIterate, iterate } from '../values/access.js'
import { iterateLocated } from '../compile/indexing.js'
import { fail, JqError } from '../errors.js'
import {
  controlFilter,
  eachCombination,
  firstOf,
  IDENTITY_FILTER,
  isTruthy,
  makeFilter,
  untilStopped,
} from '../filter.js'
import type { Emit, Env, Filter } from '../filter.js'
import { OPERATORS, order } from '../values/operators.js'
import { higherOrder, pure, type Builtin, type Builtins } from './builtin.js'

function select(condition: Filter): Filter {
  const { one: test } = condition
  if (!test) {
    return controlFilter(
      (mode) => (item, env, emit) =>
        condition.each(mode.valueOf(item), env, (verdict) => (isTruthy(verdict) ? emit(item) : undefined)),
    )
  }
  return makeFilter({
    maybe: (input, env) => (isTruthy(test(input, env)) ? input : undefined),
    paths: (item, env, emit) => (isTruthy(test(item.value, env)) ? emit(item) : undefined),
    update: (input, env, change) => (isTruthy(test(input, env)) ? change(input) : undefined),
  })
}

function selecting(holds: (value: Value) => boolean): Builtin {
  return () => select(makeFilter({ one: (input) => holds(unmarked(input)) }))
}

function raise({ one: messageOf, each }: Filter): Filter {
  if (!messageOf) return makeFilter({ each: (input, env) => each(input, env, fail) })
  return makeFilter({
    one: (input, env) => fail(messageOf(input, env)),
    oneOrError: (input, env) => new JqError(unmarked(messageOf(input, env))),
  })
}

/** Deeper than this, `unfold` leaves the native stack. */
const NATIVE_DEPTH = 100

/**
 * Calls `step` on an item and then, depth first, on each that it passes to `descend`. Far down, an item's successors
 * are gathered before any is visited, which takes constant stack.
 */
function unfold<Item>(item: Item, step: (item: Item, descend: Emit<Item>) => void, depth = 0): void {
  if (depth < NATIVE_DEPTH) return step(item, (next) => unfold(next, step, depth + 1))
  const pending: (Item | JqError)[] = [item]
  while (pending.length > 0) {
    const next = pending.pop()!
    if (next instanceof JqError) throw next
    const found: (Item | JqError)[] = []
    try {
      step(next, (successor) => checkListSize(found.push(successor)))
    } catch (error) {
      // A failure comes after the successors that were found before it.
      if (!(error instanceof JqError) || found.length === 0) throw error
      found.push(error)
    }
    while (found.length > 0) pending.push(found.pop()!)
  }
}

function recurse(next: Filter, condition?: Filter): Filter {
  const keep = condition && select(condition)
  return controlFilter(
    (mode) => (start, env, emit) =>
      unfold(start, (item, descend) => {
        emit(item)
        mode.runner(next)(item, env, keep ? (found) => mode.runner(keep)(found, env, descend) : descend)
      }),
  )
}

const EVERY_NODE = makeFilter({
  each(input, _, emit) {
    emit(input)
    for (const walker = new Walker(unmarked(input)); walker.next();) emit(walker.marked)
  },
  paths: (start, _, emit) =>
    unfold(start, (item, descend) => {
      emit(item)
      iterateLocated(item, true, descend)
    }),
})

function loop(kind: 'while' | 'until', condition: Filter, update: Filter): Filter {
  const { one: test } = condition
  const { one: next } = update
  const until = (input: MarkedValue, env: Env): MarkedValue => {
    while (!isTruthy(test!(input, env))) input = next!(input, env)
    return input
  }
  return controlFilter(
    (mode) => (start, env, emit) =>
      unfold(start, (item, descend) =>
        condition.each(mode.valueOf(item), env, (verdict) => {
          if (isTruthy(verdict)) emit(item)
          if (isTruthy(verdict) === (kind === 'while')) mode.runner(update)(item, env, descend)
        }),
      ),
    { one: kind === 'until' && test && next ? until : undefined },
  )
}

/** `limit` and `skip`: the count goes down by one for each result, by jq's own subtraction. */
function counting(name: 'limit' | 'skip', counts: Filter, source: Filter): Filter {
  return controlFilter(
    (mode) => (item, env, emit) =>
      counts.each(mode.valueOf(item), env, (left) => {
        if (order(left, 0) < 0) fail(`${name} doesn't support negative count`)
        if (order(left, 0) === 0) return name === 'skip' ? void mode.runner(source)(item, env, emit) : undefined
        untilStopped((stop) =>
          mode.runner(source)(item, env, (result) => {
            left = OPERATORS['-'](left, 1)
            if (name === 'limit' || (left as number) < 0) emit(result)
            if (name === 'limit' && (left as number) <= 0) stop()
          }),
        )
      }),
  )
}

function first(source: Filter): Filter {
  return controlFilter(
    (mode) => (item, env, emit) =>
      untilStopped((stop) =>
        mode.runner(source)(item, env, (result) => {
          emit(result)
          stop()
        }),
      ),
    { one: source.one, maybe: (input, env) => firstOf(source, input, env) },
  )
}

function last(source: Filter): Filter {
  return makeFilter({
    maybe(input, env) {
      let found: MarkedValue | undefined
      source.each(input, env, (result) => (found = result))
      return found
    },
  })
}

function range(...bounds: Filter[]): Filter {
  const count = (given: readonly Value[], emit: Emit): void => {
    const [from, to, step = 1] = (given.length === 1 ? [0, ...given] : given) as [Value, Value, Value?]
    if (isNumber(from) && isNumber(to) && isNumber(step)) {
      const [end, by] = [toDouble(to), toDouble(step)]
      let at = toDouble(from)
      for (let value = from; by > 0 ? at < end : by < 0 && at > end; value = at += by) emit(value)
      return
    }
    if (given.length < 3) fail('Range bounds must be numeric')
    const direction = Math.sign(compare(step, 0))
    for (let at: MarkedValue = from; direction * order(at, to) < 0; at = OPERATORS['+'](at, step)) emit(at)
  }
  return makeFilter({
    each: (input, env, emit) => eachCombination(bounds, input, env, (given) => count(allUnmarked(given), emit)),
  })
}

const CHILDREN = makeFilter({ each: (input, _, emit) => iterate(input, emit) })

/** `any` when `decisive` is true, `all` when it is false. */
function quantifier(decisive: boolean): Builtin {
  return (parameters) => {
    const source = parameters.length === 2 ? parameters[0]! : CHILDREN
    const condition = parameters.at(-1)
    const test = condition ? condition.one : IDENTITY_FILTER.one
    if (source === CHILDREN && test) {
      return makeFilter({
        one(input, env) {
          if (!isContainer(input)) failToIterate(input)
          for (let at = 0; at < input.size; at++)
            if (isTruthy(test(input.markedAt(at), env)) === decisive) return decisive
          return !decisive
        },
      })
    }
    return makeFilter({
      one(input, env) {
        let answer = !decisive
        untilStopped((stop) => {
          const judge = (verdict: MarkedValue): void => {
            if (isTruthy(verdict) !== decisive) return
            answer = decisive
            stop()
          }
          source.each(input, env, condition ? (item) => condition.each(item, env, judge) : judge)
        })
        return answer
      },
    })
  }
}

export const CONTROL: Builtins = {
  'empty/0': () => makeFilter({ maybe: () => undefined, update: () => undefined }),
  'error/0': () => raise(IDENTITY_FILTER),
  'error/1': higherOrder(raise),
  'not/0': pure((input) => !isTruthy(input)),
  'select/1': higherOrder(select),
  'values/0': selecting((value) => value !== null),
  'nulls/0': selecting((value) => value === null),
  'booleans/0': selecting((value) => kindOf(value) === 'boolean'),
  'numbers/0': selecting(isNumber),
  'strings/0': selecting((value) => kindOf(value) === 'string'),
  'arrays/0': selecting((value) => kindOf(value) === 'array'),
  'objects/0': selecting((value) => kindOf(value) === 'object'),
  'iterables/0': selecting(isContainer),
  'scalars/0': selecting((value) => !isContainer(value)),
  'finites/0': 'def finites: select(isfinite);',
  'normals/0': 'def normals: select(isnormal);',
  'recurse/0': () => EVERY_NODE,
  'recurse/1': higherOrder(recurse),
  'recurse/2': higherOrder(recurse),
  'while/2': higherOrder((condition, update) => loop('while', condition, update)),
  'until/2': higherOrder((condition, update) => loop('until', condition, update)),
  'repeat/1': higherOrder((body) =>
    controlFilter((mode) => (item, env, emit) => {
      for (;;) mode.runner(body)(item, env, emit)
    }),
  ),
  'limit/2': higherOrder((count, source) => counting('limit', count, source)),
  'skip/2': higherOrder((count, source) => counting('skip', count, source)),
  'first/1': higherOrder(first),
  'last/1': higherOrder(last),
  'first/0': 'def first: .[0];',
  'last/0': 'def last: .[-1];',
  'nth/1': 'def nth($position): .[$position];',
  'nth/2': `def nth($position; source):
    if $position >= 0 then first(skip($position; source)) else error("nth doesn't support negative indices") end;`,
  'isempty/1': higherOrder((source) => makeFilter({ one: (input, env) => firstOf(source, input, env) === undefined })),
  'range/1': higherOrder(range),
  'range/2': higherOrder(range),
  'range/3': higherOrder(range),
  'any/0': quantifier(true),
  'any/1': quantifier(true),
  'any/2': quantifier(true),
  'all/0': quantifier(false),
  'all/1': quantifier(false),
  'all/2': quantifier(false),
  'IN/1': 'def IN(candidates): . as $wanted | any(candidates; . == $wanted);',
  'IN/2': 'def IN(wanted; candidates): any(wanted == candidates; .);',
}
