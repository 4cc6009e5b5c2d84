/** `|`, `,`, `and`, `or`, `//`, `if` and `try`. */
import type { MarkedValue } from '../../../tree/marks.js'
import { caughtValue, JqError } from '../errors.js'
import {
  controlFilter,
  isTruthy,
  makeFilter,
  type Emit,
  type Filter,
  type Maybe,
  type OneOrError,
  type Run,
  type Update,
} from '../filter.js'
import type { Node, NodeOf } from '../parse/syntax.js'
import { updated } from '../update.js'
import type { Scope } from './scope.js'

export function compilePipe(node: NodeOf<'pipe'>, scope: Scope, isTail: boolean): Filter {
  const left = scope.compile(node.left)
  const right = scope.compile(node.right, isTail && left.maybe !== undefined)
  const { one: leftOne, maybe: leftMaybe, update: updateOuter } = left
  const { one: rightOne, maybe: rightMaybe, each: rightEach, oneOrError: rightOrError, update: updateInner } = right
  let each: Run = (input, env, emit) => left.each(input, env, (value) => rightEach(value, env, emit))
  let maybe: Maybe | undefined
  if (leftMaybe) {
    each = (input, env, emit) => {
      const value = leftMaybe(input, env)
      if (value !== undefined) return rightEach(value, env, emit)
    }
    maybe =
      rightMaybe &&
      ((input, env) => {
        const value = leftMaybe(input, env)
        return value === undefined ? undefined : rightMaybe(value, env)
      })
  }
  return makeFilter({
    each,
    maybe,
    one: leftOne && rightOne && ((input, env) => rightOne(leftOne(input, env), env)),
    oneOrError: leftOne && rightOrError && ((input, env) => rightOrError(leftOne(input, env), env)),
    paths: (item, env, emit) => left.paths(item, env, (found) => right.paths(found, env, emit)),
    update:
      updateOuter &&
      updateInner &&
      ((input, env, change) => updateOuter(input, env, (value) => updateInner(value, env, change))),
  })
}

export function compileComma({ parts }: NodeOf<'comma'>, scope: Scope, isTail: boolean): Filter {
  const filters = parts.map((part, position) => scope.compile(part, isTail && position === parts.length - 1))
  const keys = new Set(parts.map(enclosingKey))
  const areApart = keys.size === parts.length && !keys.has(undefined) && filters.every(({ update }) => update)
  const update: Update = (input, env, change) => {
    const result = filters.reduce((value, filter) => updated(filter.update!, value, env, change), input)
    return result === input ? undefined : result
  }
  return controlFilter(
    (mode) => {
      const runs = filters.map(mode.runner)
      const last = runs.pop()!
      return (item, env, emit) => {
        // `for…of` would catch an error or a `break` to close its iterator, and throw it a second time.
        for (let at = 0; at < runs.length; at++) runs[at]!(item, env, emit)
        return last(item, env, emit)
      }
    },
    { update: areApart ? update : undefined },
  )
}

/** The key of the input under which lies all that an expression reads or names, if its form shows that. */
function enclosingKey(node: Node): string | undefined {
  if (node.kind === 'pipe') return enclosingKey(node.left)
  if (node.kind === 'iterate') return enclosingKey(node.target)
  if (node.kind !== 'index' || node.key.kind !== 'literal') return undefined
  if (node.target.kind !== 'identity') return enclosingKey(node.target)
  return typeof node.key.value === 'string' ? node.key.value : undefined
}

export function compileLogic(node: NodeOf<'and' | 'or'>, scope: Scope): Filter {
  const decisive = node.kind === 'or'
  const { one: a, each: left } = scope.compile(node.left)
  const { one: b, each: right } = scope.compile(node.right)
  if (a && b) {
    return makeFilter({
      one: (input, env) => (isTruthy(a(input, env)) === decisive ? decisive : isTruthy(b(input, env))),
    })
  }
  return makeFilter({
    each: (input, env, emit) =>
      left(input, env, (first) =>
        isTruthy(first) === decisive ? emit(decisive) : right(input, env, (second) => emit(isTruthy(second))),
      ),
  })
}

export function compileAlternative(node: NodeOf<'alternative'>, scope: Scope): Filter {
  const left = scope.compile(node.left)
  const right = scope.compile(node.right)
  const first = left.maybe
  const orElse = <Direct extends Maybe>(second: Direct | undefined): Direct | undefined =>
    first &&
    second &&
    (((input, env) => {
      const value = first(input, env)
      return value !== undefined && isTruthy(value) ? value : second(input, env)
    }) as Direct)
  return controlFilter(
    (mode) => (item, env, emit) => {
      let isFound = false
      mode.runner(left)(item, env, (result) => {
        if (!isTruthy(mode.valueOf(result))) return
        isFound = true
        emit(result)
      })
      if (!isFound) mode.runner(right)(item, env, emit)
    },
    { one: orElse(right.one), maybe: orElse(right.maybe) },
  )
}

export function compileIf(node: NodeOf<'if'>, scope: Scope, isTail: boolean): Filter {
  const condition = scope.compile(node.condition)
  const test = condition.one
  const yes = scope.compile(node.yes, isTail && test !== undefined)
  const no = scope.compile(node.no, isTail && test !== undefined)
  const choose = <Direct extends Maybe | OneOrError>(
    a: Direct | undefined,
    b: Direct | undefined,
  ): Direct | undefined =>
    test && a && b && (((input, env) => (isTruthy(test(input, env)) ? a : b)(input, env)) as Direct)
  const update: Update | undefined =
    test &&
    yes.update &&
    no.update &&
    ((input, env, change) => (isTruthy(test(input, env)) ? yes : no).update!(input, env, change))
  return controlFilter(
    (mode) => {
      const [a, b] = [mode.runner(yes), mode.runner(no)]
      if (test) return (item, env, emit) => (isTruthy(test(mode.valueOf(item), env)) ? a : b)(item, env, emit)
      return (item, env, emit) =>
        condition.each(mode.valueOf(item), env, (value) => (isTruthy(value) ? a : b)(item, env, emit))
    },
    {
      one: choose(yes.one, no.one),
      maybe: choose(yes.maybe, no.maybe),
      oneOrError: choose(yes.oneOrError, no.oneOrError),
      update,
    },
  )
}

/** The value of the error that `body` raised, if any. An error from what consumes its results is not its own. */
export function attempt<Item>(body: (emit: Emit<Item>) => void, emit: Emit<Item>): MarkedValue | undefined {
  let isEmitting = false
  try {
    body((result) => {
      isEmitting = true
      emit(result)
      isEmitting = false
    })
    return undefined
  } catch (error) {
    if (isEmitting) throw error
    return caughtValue(error)
  }
}

/** `.key` or `.[0]`, where only the step itself can fail. Its optional form does that without an error. */
function isPlainStep(node: Node): node is NodeOf<'index'> {
  return node.kind === 'index' && node.target.kind === 'identity' && node.key.kind === 'literal'
}

export function compileTry(node: NodeOf<'try'>, scope: Scope): Filter {
  if (!node.handler && isPlainStep(node.body)) return scope.compile({ ...node.body, isOptional: true })
  const body = scope.compile(node.body)
  const handler = node.handler && scope.compile(node.handler)
  const run = body.oneOrError ?? body.maybe
  const guarded = <Direct extends Maybe>(recover: Direct | undefined): Direct | undefined =>
    run &&
    recover &&
    (((input, env) => {
      let result
      try {
        result = run(input, env)
      } catch (error) {
        return recover(caughtValue(error), env)
      }
      return result instanceof JqError ? recover(result.value, env) : result
    }) as Direct)
  const maybe = guarded(handler ? handler.maybe : () => undefined)
  const { each, paths } = controlFilter((mode) => (item, env, emit) => {
    const error = attempt((pass) => mode.runner(body)(item, env, pass), emit)
    if (error !== undefined && handler) mode.runner(handler)(mode.withValue(item, error), env, emit)
  })
  return makeFilter({ each: maybe ? undefined : each, paths, one: body.one && guarded(handler?.one), maybe })
}
