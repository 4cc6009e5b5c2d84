/** jq's `contains`. */
import { trampoline, type Recursion } from '../../../support/trampoline.js'
import { equal } from '../../../tree/order.js'
import { childAt, Dict, isContainer, List, MAX_DEPTH, type Container, type Value } from '../../../tree/value.js'
import { fail } from '../errors.js'

/** A pair whose check took this many steps is remembered. */
const COSTLY = 64

export function containsScalar(whole: Value | undefined, part: Value): boolean {
  if (typeof whole === 'string' && typeof part === 'string') return whole.includes(part)
  return whole !== undefined && equal(whole, part)
}

/** One check. Branches that a program shared would make it exponential, so costly answers are kept until it ends. */
export class Containment {
  private steps = 0
  private answers: Map<Container, { readonly whole: Value | undefined; readonly holds: boolean }> | undefined

  holds(whole: Value, part: Container): boolean {
    return trampoline(this.check(whole, part, 0))
  }

  private *check(whole: Value | undefined, part: Container, depth: number): Recursion<boolean> {
    const known = this.answers?.get(part)
    if (known && known.whole === whole) return known.holds
    const stepsBefore = this.steps
    let holds = part instanceof List ? whole instanceof List : whole instanceof Dict
    for (let position = 0; holds && position < part.size; position++) {
      const wanted = childAt(part, position)
      // An entry has one place to be in, and an item may be in any.
      const places = whole instanceof List ? whole.size : 1
      holds = false
      for (let at = 0; at < places && !holds; at++) {
        if (depth === MAX_DEPTH) fail('Containment check too deep')
        const found = whole instanceof List ? whole.at(at) : (whole as Dict).get((part as Dict).keyAt(position))
        this.steps++
        holds = isContainer(wanted) ? yield this.check(found, wanted, depth + 1) : containsScalar(found, wanted)
      }
    }
    if (this.steps - stepsBefore >= COSTLY) (this.answers ??= new Map()).set(part, { whole, holds })
    return holds
  }
}
