/** `.key`, `.[key]`, `.[from:to]` and `.[]`: the steps of which paths are made. */
import type { MarkedValue } from '../../../tree/marks.js'
import { markedStepAt } from '../../../tree/path.js'
import { Dict, isContainer } from '../../../tree/value.js'
import { failToIterate, index, indexOrNothing, iterate, sliceKey } from '../values/access.js'
import { dump } from '../errors.js'
import { applyFilter, assertOnTrail, follow, IDENTITY_FILTER, makeFilter, type Update } from '../filter.js'
import type { Emit, Filter, Located, One, Run } from '../filter.js'
import type { NodeOf } from '../parse/syntax.js'
import { updateChildren, withOutcome } from '../update.js'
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
  const { maybe: parentOf, update: updateParents } = target
  const { one: stepOf } = key
  const update: Update | undefined =
    updateParents &&
    stepOf &&
    ((input, env, change) => {
      const step = stepOf(input, env)
      return updateParents(input, env, (parent) => {
        const child = get(parent, step)
        return child === undefined ? undefined : withOutcome(parent, step, change(child))
      })
    })
  if (target.one && stepOf && !isOptional) return makeFilter({ one: directIndex(target.one, key), paths, update })
  if (parentOf && stepOf) {
    return makeFilter({
      maybe(input, env) {
        const step = stepOf(input, env)
        const parent = parentOf(input, env)
        return parent === undefined ? undefined : get(parent, step)
      },
      paths,
      update,
    })
  }
  const each: Run = (input, env, emit) =>
    key.each(input, env, (step) =>
      target.each(input, env, (parent) => {
        const child = get(parent, step)
        if (child !== undefined) emit(child)
      }),
    )
  return makeFilter({ each, paths, update })
}

function directIndex(parentOf: One, { one: stepOf, constant }: Filter): One {
  if (typeof constant === 'string' && parentOf === IDENTITY_FILTER.one) {
    return (input) => (input instanceof Dict ? (input.getMarked(constant) ?? null) : index(input, constant))
  }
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
  const { one: parentOf, update: updateParents } = target
  const emitChildren = (parent: MarkedValue, emit: Emit): void => {
    if (!isOptional || isContainer(parent)) iterate(parent, emit)
  }
  return makeFilter({
    each: parentOf
      ? (input, env, emit) => emitChildren(parentOf(input, env), emit)
      : (input, env, emit) => target.each(input, env, (parent) => emitChildren(parent, emit)),
    paths: (item, env, emit) => target.paths(item, env, (parent) => iterateLocated(parent, isOptional, emit)),
    update:
      updateParents &&
      ((input, env, change) =>
        updateParents(input, env, (parent) => {
          if (isContainer(parent)) return updateChildren(parent, change)
          return isOptional ? undefined : failToIterate(parent)
        })),
  })
}
