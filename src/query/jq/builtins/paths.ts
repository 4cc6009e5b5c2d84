/** Builtins on paths, and the streaming form that is made of them. */
import { listOf } from '../../../tree/built.js'
import { isContainer, kindOf, List, type Value } from '../../../tree/value.js'
import { Walker } from '../../../tree/walk.js'
import { compare } from '../../../tree/order.js'
import { deletePaths, getPath, index, setPath, stepsOf } from '../values/access.js'
import { allPaths, deleteAll, eachPath } from '../compile/assignment.js'
import { fail } from '../errors.js'
import { applyFilter, follow, isOnTrail, isTruthy, makeFilter, type Emit, type Filter } from '../filter.js'
import { higherOrder, pure, withMarks, type Builtins } from './builtin.js'
import { unmarked, type MarkedValue } from '../../../tree/marks.js'

function getpath(path: Filter): Filter {
  const { one, each } = applyFilter([path], (input, steps) => getPath(input, stepsOf(steps)))
  return makeFilter({
    one,
    each,
    paths: (item, env, emit) =>
      path.each(item.value, env, (given) => {
        const found = stepsOf(given).reduce((parent, step) => follow(parent, step, index(parent.value, step)), item)
        emit(isOnTrail(item) ? found : { value: found.value, trail: item.trail })
      }),
  })
}

function paths(condition?: Filter): Filter {
  return makeFilter({
    each(input, env, emit) {
      // The root has no path to give, but jq tests it all the same, and so fails if the condition does.
      condition?.each(input, env, () => {})
      for (const walker = new Walker(unmarked(input)); walker.next();) {
        if (!condition) emit(listOf(walker.path()))
        else condition.each(walker.marked, env, (verdict) => isTruthy(verdict) && emit(listOf(walker.path())))
      }
    },
  })
}

function delpaths(input: MarkedValue, given: MarkedValue): MarkedValue {
  if (!(given instanceof List)) fail('Paths must be specified as an array')
  const steps = (path: Value): readonly MarkedValue[] =>
    path instanceof List ? stepsOf(path) : fail(`Path must be specified as array, not ${kindOf(path)}`)
  // Of several that are no paths, jq names the least.
  const paths = given.items()
  return deletePaths(input, (paths.every((path) => path instanceof List) ? paths : paths.toSorted(compare)).map(steps))
}

/** `[path, leaf]` for each leaf, and `[path]` after the last child of each container. */
export function streamEvents(root: MarkedValue, emit: Emit<List>): void {
  const walker = new Walker(unmarked(root))
  do {
    if (isContainer(walker.value) && walker.value.size > 0) continue
    const path = walker.path()
    emit(listOf([listOf(path), walker.depth === 0 ? root : walker.marked]))
    for (let depth = walker.depth; depth > 0 && walker.positions[depth - 1] === walker.parents[depth - 1]!.size - 1;) {
      emit(listOf([listOf(path.slice(0, depth--))]))
    }
  } while (walker.next())
}

function fromstream(events: Filter): Filter {
  return makeFilter({
    each(input, env, emit) {
      let partial: MarkedValue = null
      events.each(input, env, (event) => {
        const steps = stepsOf(index(event, 0))
        const hasLeaf = (event as List).size === 2
        if (hasLeaf) partial = setPath(partial, steps, index(event, 1))
        if (steps.length !== (hasLeaf ? 0 : 1)) return
        emit(partial)
        partial = null
      })
    },
  })
}

export const PATHS: Builtins = {
  'path/1': higherOrder((target) =>
    makeFilter({ each: (input, env, emit) => eachPath(target, input, env, (steps) => emit(listOf(steps))) }),
  ),
  'paths/0': higherOrder(paths),
  'paths/1': higherOrder(paths),
  'getpath/1': higherOrder(getpath),
  'setpath/2': withMarks((input, path, value) => setPath(input, stepsOf(path), value)),
  'delpaths/1': pure(delpaths),
  'del/1': higherOrder((target) => makeFilter({ one: (input, env) => deleteAll(target, input, env) })),
  'pick/1': higherOrder((target) =>
    makeFilter({
      one: (input, env) =>
        allPaths(target, input, env).reduce<MarkedValue>(
          (kept, steps) => setPath(kept, steps, getPath(input, steps)),
          null,
        ),
    }),
  ),
  'tostream/0': () => makeFilter({ each: (input, _, emit) => streamEvents(input, emit) }),
  'fromstream/1': higherOrder(fromstream),
  'truncate_stream/1': `def truncate_stream(events):
    . as $depth | null | events | select(.[0] | length > $depth) | .[0] |= .[$depth:];`,
}
