/**
 * Updates in one pass. Where the places that an expression names cannot overlap, as in `.items[].price`, there is no need
 * to list their paths and then to follow each from the root: every container on the way is rebuilt once.
 */
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { withEntry, withItems, withoutKey } from '../../tree/update.js'
import { List, type Container } from '../../tree/value.js'
import { withChildren } from '../../tree/walk.js'
import { withChild, withoutChildren, withoutPositions } from './values/access.js'
import { type Env, DELETED, type Change, type Outcome, type Update } from './filter.js'

/** The input after an update of it. Deleting all of it leaves null. */
export function updated(update: Update, input: MarkedValue, env: Env, change: Change): MarkedValue {
  const outcome = update(input, env, change)
  return outcome === undefined ? input : outcome === DELETED ? null : outcome
}

export function withOutcome(parent: MarkedValue, step: MarkedValue, outcome: Outcome): Outcome {
  if (outcome !== DELETED) return outcome === undefined ? undefined : withChild(parent, step, outcome)
  const rest = withoutChildren(parent, [unmarked(step)])
  return rest === parent ? undefined : rest
}

export function updateChildren(container: Container, change: Change): Outcome {
  const positions: number[] = []
  const values: MarkedValue[] = []
  const doomed: number[] = []
  for (let position = 0; position < container.size; position++) {
    const outcome = change(container.markedAt(position))
    if (outcome === DELETED) doomed.push(position)
    else if (outcome !== undefined) {
      positions.push(position)
      values.push(outcome)
    }
  }
  if (values.length + doomed.length === 0) return undefined
  if (container instanceof List) {
    return withoutPositions(values.length > 0 ? withItems(container, positions, values) : container, doomed)
  }
  if (values.length === container.size) return withChildren(container, values)
  const keyAt = (position: number): string => container.keyAt(position)
  const doomedKeys = doomed.map(keyAt)
  const revised = positions.map(keyAt).reduce((dict, key, at) => withEntry(dict, key, values[at]!), container)
  return doomedKeys.reduce((dict, key) => withoutKey(dict, key), revised)
}
