/** `=`, `|=`, `+=` and their kin. */
import type { MarkedValue } from '../../../tree/marks.js'
import { deletePaths, setPath, updatePath, type Steps } from '../access.js'
import { assertOnTrail, firstOf, isTruthy, makeFilter } from '../filter.js'
import type { Emit, Env, Filter, Trail } from '../filter.js'
import { OPERATORS } from '../operators.js'
import type { Arithmetic, NodeOf } from '../syntax.js'
import type { Scope } from './scope.js'

/** `path(filter)`. */
export function eachPath(filter: Filter, input: MarkedValue, env: Env, emit: Emit<Steps>): void {
  filter.paths({ value: input, trail: { before: undefined, step: null, value: input } }, env, (found) => {
    assertOnTrail(found, () => 'with result')
    const steps: MarkedValue[] = []
    for (let trail: Trail = found.trail; trail.before; trail = trail.before) steps.push(trail.step)
    emit(steps.reverse())
  })
}

/** Updates find all their paths before the first write, since reading a container after revising it is costly. */
export function allPaths(filter: Filter, input: MarkedValue, env: Env): Steps[] {
  const paths: Steps[] = []
  eachPath(filter, input, env, (steps) => paths.push(steps))
  return paths
}

/** Where `change` gives nothing, the entry is deleted. */
function modify(
  target: Filter,
  input: MarkedValue,
  env: Env,
  change: (old: MarkedValue) => MarkedValue | undefined,
): MarkedValue {
  const doomed: Steps[] = []
  for (const steps of allPaths(target, input, env)) {
    const changed = updatePath(input, steps, change)
    if (changed === undefined) doomed.push(steps)
    else input = changed
  }
  return doomed.length > 0 ? deletePaths(input, doomed) : input
}

export function compileAssignment({ operator, left, right }: NodeOf<'assign'>, scope: Scope): Filter {
  const target = scope.compile(left)
  const source = scope.compile(right)
  if (operator === '|=') {
    return makeFilter({ one: (input, env) => modify(target, input, env, (old) => firstOf(source, old, env)) })
  }
  const combine =
    operator === '//='
      ? (old: MarkedValue, given: MarkedValue) => (isTruthy(old) ? old : given)
      : OPERATORS[operator[0] as Arithmetic]
  const assign = (input: MarkedValue, env: Env, given: MarkedValue): MarkedValue =>
    operator === '='
      ? allPaths(target, input, env).reduce((root, steps) => setPath(root, steps, given), input)
      : modify(target, input, env, (old) => combine(old, given))
  const { one } = source
  if (one) return makeFilter({ one: (input, env) => assign(input, env, one(input, env)) })
  return makeFilter({ each: (input, env, emit) => source.each(input, env, (given) => emit(assign(input, env, given))) })
}
