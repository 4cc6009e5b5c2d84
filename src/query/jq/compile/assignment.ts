/** `=`, `|=`, `+=` and their kin. */
import type { MarkedValue } from '../../../tree/marks.js'
import { Dict } from '../../../tree/value.js'
import { deletePaths, updatePath, type Steps } from '../values/access.js'
import { assertOnTrail, firstOf, isTruthy, makeFilter, DELETED, type Change, type Outcome } from '../filter.js'
import type { Emit, Env, Filter, Trail } from '../filter.js'
import { OPERATORS } from '../values/operators.js'
import type { Arithmetic, NodeOf } from '../parse/syntax.js'
import { updated } from '../update.js'
import type { Scope } from './scope.js'

function eachTrail(filter: Filter, input: MarkedValue, env: Env, emit: Emit<Trail>): void {
  filter.paths({ value: input, trail: { before: undefined, step: null, value: input } }, env, (found) => {
    assertOnTrail(found, () => 'with result')
    emit(found.trail)
  })
}

function stepsAlong(end: Trail): Steps {
  let depth = 0
  for (let trail = end; trail.before; trail = trail.before) depth++
  const steps = new Array<MarkedValue>(depth)
  for (let trail = end; trail.before; trail = trail.before) steps[--depth] = trail.step
  return steps
}

/** `path(filter)`. */
export function eachPath(filter: Filter, input: MarkedValue, env: Env, emit: Emit<Steps>): void {
  eachTrail(filter, input, env, (trail) => emit(stepsAlong(trail)))
}

/** `del(filter)`. */
export function deleteAll(filter: Filter, input: MarkedValue, env: Env): MarkedValue {
  if (filter.update) return updated(filter.update, input, env, () => DELETED)
  const paths: Steps[] = []
  eachTrail(filter, input, env, (trail) => endsAtMissingKey(trail) || paths.push(stepsAlong(trail)))
  return deletePaths(input, paths)
}

function endsAtMissingKey({ before, step, value }: Trail): boolean {
  return value === null && typeof step === 'string' && before?.value instanceof Dict && !before.value.has(step)
}

export function allPaths(filter: Filter, input: MarkedValue, env: Env): Steps[] {
  const paths: Steps[] = []
  eachPath(filter, input, env, (steps) => paths.push(steps))
  return paths
}

/**
 * An update finds this many paths before it writes, since the first read of a container after it was revised is costly.
 * Holding many more would cost more than that read.
 */
const PATH_BATCH = 1000

function modify(target: Filter, input: MarkedValue, env: Env, change: Change): MarkedValue {
  if (target.update) return updated(target.update, input, env, change)
  const doomed: Steps[] = []
  const changeOrDrop = (old: MarkedValue): MarkedValue | undefined => {
    const outcome = change(old)
    return outcome === DELETED ? undefined : outcome
  }
  let result = input
  const batch: Steps[] = []
  const writeBatch = (): void => {
    for (const steps of batch.splice(0)) {
      const changed = updatePath(result, steps, changeOrDrop)
      if (changed === undefined) doomed.push(steps)
      else result = changed
    }
  }
  eachPath(target, input, env, (steps) => batch.push(steps) === PATH_BATCH && writeBatch())
  writeBatch()
  return doomed.length > 0 ? deletePaths(result, doomed) : result
}

export function compileAssignment({ operator, left, right }: NodeOf<'assign'>, scope: Scope): Filter {
  const target = scope.compile(left)
  const source = scope.compile(right)
  if (operator === '|=') {
    const replacement = (old: MarkedValue, env: Env): Outcome => {
      const first = firstOf(source, old, env)
      return first === undefined ? DELETED : first
    }
    return makeFilter({ one: (input, env) => modify(target, input, env, (old) => replacement(old, env)) })
  }
  const combine =
    operator === '//='
      ? (old: MarkedValue, given: MarkedValue) => (isTruthy(old) ? old : given)
      : OPERATORS[operator[0] as Arithmetic]
  const assign = (input: MarkedValue, env: Env, given: MarkedValue): MarkedValue =>
    modify(target, input, env, operator === '=' ? () => given : (old) => combine(old, given))
  const { one } = source
  if (one) return makeFilter({ one: (input, env) => assign(input, env, one(input, env)) })
  return makeFilter({ each: (input, env, emit) => source.each(input, env, (given) => emit(assign(input, env, given))) })
}
