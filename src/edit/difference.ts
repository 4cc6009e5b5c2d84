/** Whether two trees differ, as editing sees it. */
import { compareNumbers, ExactNumber, numberText, toDouble } from '../tree/number.js'
import { haveSameBytes, identical } from '../tree/order.js'
import { childOf, stepAt, type Path } from '../tree/path.js'
import { childAt, Dict, isContainer, isNumber, List, type Container, type Value } from '../tree/value.js'

export function isSameKind(a: Value, b: Value): boolean {
  return (a instanceof List && b instanceof List) || (a instanceof Dict && b instanceof Dict)
}

/** A computed number that equals the old one leaves its spelling alone; one that is spelled differently is a change. */
export function isSameScalar(before: Value, after: Value): boolean {
  if (!isNumber(before) || !isNumber(after)) return before === after
  return after instanceof ExactNumber ? after.text === numberText(before) : Object.is(toDouble(before), after)
}

/** Whether `after` is the very same container, or the same scalar. This does not look inside. */
export function isSame(before: Value, after: Value): boolean {
  return isContainer(after) ? identical(before, after) : isSameScalar(before, after)
}

/** Whether the text of `before` can stay as it is. Key order counts. */
export function isUnchanged(before: Value, after: Value): boolean {
  return findDifference(before, after, isSameScalar, true) === undefined
}

/** Where text that was read back means something else than what was to be written. Key order does not count. */
export function misreadPath(wanted: Value, read: Value): Path | undefined {
  const agrees = (a: Value, b: Value): boolean =>
    Object.is(a, b) || (isNumber(a) && isNumber(b) && compareNumbers(a, b) === 0)
  return findDifference(wanted, read, agrees, false)
}

function findDifference(
  first: Value,
  second: Value,
  agrees: (a: Value, b: Value) => boolean,
  isOrdered: boolean,
): Path | undefined {
  const open: { a: Container; b: Container; position: number }[] = []
  const path = (): Path => open.map(({ a, position }) => stepAt(a, position))
  let a = first
  let b: Value | undefined = second
  for (;;) {
    if (b === undefined) return path()
    if (!isContainer(a) || !isContainer(b)) {
      if (!agrees(a, b)) return path()
    } else if (!identical(a, b) && !haveSameBytes(a, b)) {
      if (!isSameKind(a, b) || a.size !== b.size) return path()
      open.push({ a, b, position: -1 })
    }
    let pair = open.at(-1)
    for (; pair && ++pair.position === pair.a.size; pair = open.at(-1)) open.pop()
    if (!pair) return undefined
    const step = stepAt(pair.a, pair.position)
    a = childAt(pair.a, pair.position)
    b =
      stepAt(pair.b, pair.position) === step
        ? childAt(pair.b, pair.position)
        : isOrdered
          ? undefined
          : childOf(pair.b, step)
  }
}
