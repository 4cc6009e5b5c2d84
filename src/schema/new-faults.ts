/** Which faults an edit has added. */
import type { Fault } from './schema.js'

/**
 * The faults in `after` that stand for none in `before`. An old fault stays itself when its value changes to another
 * wrong one, and when its item moves in its list.
 */
export function newFaults<Found extends Fault>(before: readonly Fault[], after: readonly Found[]): Found[] {
  const identities = [
    ({ path, message }: Fault): unknown => [path, message],
    ({ path, message }: Fault): unknown => [path.map((step) => (typeof step === 'number' ? null : step)), message],
    ({ path, rule }: Fault): unknown => [path, rule],
  ]
  let [old, added] = [before, [...after]]
  for (const identityOf of identities) {
    const unmatched = new Map<string, Fault[]>()
    for (const fault of old) {
      const identity = JSON.stringify(identityOf(fault))
      ;(unmatched.get(identity) ?? unmatched.set(identity, []).get(identity)!).push(fault)
    }
    added = added.filter((fault) => !unmatched.get(JSON.stringify(identityOf(fault)))?.pop())
    old = [...unmatched.values()].flat()
  }
  return added
}
