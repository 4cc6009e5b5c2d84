/** `.key`, `.[key]`, `.[from:to]` and `.[]`: the steps of which paths are made. */
import type { MarkedValue } from '../../../tree/marks.js'
import { markedStepAt } from '../../../tree/path.js'
import { Dict, isContainer } from '../../../tree/value.js'
import { failToIterate, index, iterate, sliceKey } from '../access.js'
import { caughtValue, dump } from '../errors.js'
import { applyFilter, assertOnTrail, follow, makeFilter } from '../filter.js'
import type { Emit, Filter, Located, One, Run } from '../filter.js'
import type { NodeOf } from '../syntax.js'
import type { Scope } from './scope.js'

export function compileIndex(node: NodeOf<'index'>, scope: Scope): Filter {
  return indexFilter(scope.compile(node.target), scope.compile(node.key), node.isOptional)
}

export function compileSlice(node: NodeOf<'slice'>, scope: Scope): Filter {
  const target = scope.compile(node.target)
  const [from, to] = [scope.compile(node.from), scope.compile(node.to)]
  const key = applyFilter([to, from], (_, end, start) => sliceKey(start!, end!))
  return indexFilter(target, key, node.isOptional)
}

function indexOrNothing(target: MarkedValue, key: MarkedValue): MarkedValue | undefined {
  try {
    return index(target, key)
  } catch (error) {
    return void caughtValue(error)
  }
}

export function indexFilter(target: Filter, key: Filter, isOptional: boolean): Filter {
  const get = isOptional ? indexOrNothing : index
  const paths: Run<Located> = (item, env, emit) =>
    key.each(item.value, env, (step) =>
      target.paths(item, env, (parent) => {
        assertOnTrail(parent, () => `near attempt to access element ${dump(step)} of`)
        const child = get(parent.value, step)
        if (child !== undefined) emit(follow(parent, step, child))
      }),
    )
  const { maybe: parentOf } = target
  const { one: stepOf } = key
  if (target.one && stepOf && !isOptional) return makeFilter({ one: directIndex(target.one, key), paths })
  if (parentOf && stepOf) {
    return makeFilter({
      maybe(input, env) {
        const step = stepOf(input, env)
        const parent = parentOf(input, env)
        return parent === undefined ? undefined : get(parent, step)
      },
      paths,
    })
  }
  const each: Run = (input, env, emit) =>
    key.each(input, env, (step) =>
      target.each(input, env, (parent) => {
        const child = get(parent, step)
        if (child !== undefined) emit(child)
      }),
    )
  return makeFilter({ each, paths })
}

function directIndex(parentOf: One, { one: stepOf, constant }: Filter): One {
  if (typeof constant === 'string') {
    return (input, env) => {
      const parent = parentOf(input, env)
      return parent instanceof Dict ? (parent.getMarked(constant) ?? null) : index(parent, constant)
    }
  }
  return (input, env) => {
    const step = stepOf!(input, env)
    return index(parentOf(input, env), step)
  }
}

export function iterateLocated(parent: Located, isOptional: boolean, emit: Emit<Located>): void {
  assertOnTrail(parent, () => 'near attempt to iterate through')
  const { value } = parent
  if (!isContainer(value)) return isOptional ? undefined : failToIterate(value)
  for (let at = 0; at < value.size; at++) emit(follow(parent, markedStepAt(value, at), value.markedAt(at)))
}

export function compileIterate({ target: node, isOptional }: NodeOf<'iterate'>, scope: Scope): Filter {
  const target = scope.compile(node)
  return makeFilter({
    each: (input, env, emit) =>
      target.each(input, env, (parent) => {
        if (!isOptional || isContainer(parent)) iterate(parent, emit)
      }),
    paths: (item, env, emit) => target.paths(item, env, (parent) => iterateLocated(parent, isOptional, emit)),
  })
}
