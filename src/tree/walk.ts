import { trampoline, type Recursion } from '../support/trampoline.js'
import { dictOf, keyListOf, listOf } from './built.js'
import type { MarkedValue } from './marks.js'
import { compareStrings } from './order.js'
import { stepAt, type Step } from './path.js'
import { childAt, Dict, isContainer, type Container, type Value } from './value.js'

/** Visits a tree in document order, parents first, in constant stack. It starts on the root. */
export class Walker {
  /** The containers above the current node, and the position taken in each. */
  readonly parents: Container[] = []
  readonly positions: number[] = []

  constructor(public value: Value) {}

  get depth(): number {
    return this.parents.length
  }

  /** The current node with its marks. The root has only those of a container. */
  get marked(): MarkedValue {
    const { depth, value } = this
    return depth === 0 || isContainer(value) ? value : this.parents[depth - 1]!.markedAt(this.positions[depth - 1]!)
  }

  /** The step to the current node, or to its ancestor at another depth. There is none to the root. */
  step(depth = this.depth): Step {
    return stepAt(this.parents[depth - 1]!, this.positions[depth - 1]!)
  }

  path(): Step[] {
    return this.parents.map((parent, depth) => stepAt(parent, this.positions[depth]!))
  }

  /** Moves to the next node; false at the end. */
  next(entersChildren = true): boolean {
    const { value, parents, positions } = this
    if (entersChildren && isContainer(value) && value.size > 0) {
      parents.push(value)
      positions.push(-1)
    }
    while (parents.length > 0) {
      const parent = parents[parents.length - 1]!
      const position = ++positions[positions.length - 1]!
      if (position < parent.size) {
        this.value = childAt(parent, position)
        return true
      }
      parents.pop()
      positions.pop()
    }
    return false
  }
}

/** The same keys or positions around other children. */
export function withChildren(container: Container, children: readonly MarkedValue[]): Container {
  return container instanceof Dict ? dictOf(keyListOf(container), children, container) : listOf(children, container)
}

/** Orders the keys of every object, by code point. */
export function sortKeysDeep(root: Value, direction: 'ascending' | 'descending'): Value {
  const sign = direction === 'ascending' ? 1 : -1
  function* sort(container: Container): Recursion<Value> {
    const children: MarkedValue[] = []
    for (let position = 0; position < container.size; position++) {
      const child = container.markedAt(position)
      children.push(isContainer(child) ? yield sort(child) : child)
    }
    if (!(container instanceof Dict)) return listOf(children, container)
    const keys = container.keys()
    const order = keys.map((_, position) => position).sort((a, b) => sign * compareStrings(keys[a]!, keys[b]!))
    const sortedChildren = order.map((position) => children[position]!)
    return dictOf(keyListOf(container).with(order.map((position) => keys[position]!)), sortedChildren, container)
  }
  return isContainer(root) ? trampoline(sort(root)) : root
}
