/** `-o patch`: the operations of RFC 6902. */
import type { ChildDelta, Delta } from '../../edit/compare/compare.js'
import { rearrangementOf, type Rearrangement } from '../../edit/compare/rearrangement.js'
import { trampoline, type Recursion } from '../../support/trampoline.js'
import { dictFromEntries, listOf } from '../../tree/built.js'
import type { MarkedValue } from '../../tree/marks.js'
import type { Step } from '../../tree/path.js'
import { List } from '../../tree/value.js'

type Operation =
  | { op: 'add' | 'replace'; path: string; value: MarkedValue }
  | { op: 'remove'; path: string }
  | { op: 'move'; from: string; path: string }

function pointerTo(parent: string, step: Step): string {
  return `${parent}/${String(step).replaceAll('~', '~0').replaceAll('/', '~1')}`
}

/** A list's items are changed before the list is rearranged, so each is still found at its old position. */
export function patchOf(root: Delta | undefined): List {
  const operations: Operation[] = []
  function* visit({ old, new: fresh, children }: Delta, path: string): Recursion<void> {
    if (fresh === undefined) operations.push({ op: 'remove', path })
    else if (!children) operations.push({ op: old === undefined ? 'add' : 'replace', path, value: fresh })
    else if (fresh instanceof List) {
      for (const child of children.filter(isPaired)) yield visit(child, pointerTo(path, child.oldStep!))
      for (const operation of rearranging(rearrangementOf(children, fresh.size), path)) operations.push(operation)
    } else for (const child of children) yield visit(child, pointerTo(path, child.oldStep ?? child.newStep!))
  }
  if (root) trampoline(visit(root, ''))
  return listOf(operations.map((operation) => dictFromEntries(Object.entries(operation))))
}

function isPaired({ oldStep, newStep }: ChildDelta): boolean {
  return oldStep !== undefined && newStep !== undefined
}

/** Removals go first, from the end. Each later operation counts positions in the list as the earlier ones left it. */
function* rearranging({ stretches, removed }: Rearrangement, list: string): Generator<Operation> {
  for (const position of removed.toReversed()) yield { op: 'remove', path: pointerTo(list, position) }

  // The list is modelled as a row of slots. Between two stretches that stay come first the slots that arriving items will
  // fill, and then those of the items that will move away. A slot's position is the number of items in earlier slots.
  const waiting = stretches.flatMap(({ from, child }) => (child?.isMoved ? from : [])).sort((a, b) => b - a)
  const sizes: number[] = []
  const slotOfOldItem = new Map<number, number>()
  const addWaitingBefore = (oldPosition: number): void => {
    while (waiting.length > 0 && waiting.at(-1)! < oldPosition) slotOfOldItem.set(waiting.pop()!, sizes.push(1) - 1)
  }
  const slotOfStretch = stretches.map(({ from, count, child }) => {
    if (!child) addWaitingBefore(from)
    return sizes.push(child ? 0 : count) - 1
  })
  addWaitingBefore(Infinity)

  const slots = new RunningTotals(sizes)
  for (const [index, { child }] of stretches.entries()) {
    const target = slotOfStretch[index]!
    if (!child) continue
    if (!child.isMoved) yield { op: 'add', path: pointerTo(list, slots.before(target)), value: child.new! }
    else {
      const source = slotOfOldItem.get(child.from)!
      const from = pointerTo(list, slots.before(source))
      slots.add(source, -1)
      yield { op: 'move', from, path: pointerTo(list, slots.before(target)) }
    }
    slots.add(target, 1)
  }
}

/** A Fenwick tree: numbers that change, and the sum of those before any one, both in logarithmic time. */
class RunningTotals {
  /** Counting from 1, entry n holds the sum of the last `n & -n` numbers up to the nth. */
  private readonly sums: Int32Array

  constructor(numbers: readonly number[]) {
    this.sums = new Int32Array(numbers.length + 1)
    numbers.forEach((number, index) => this.add(index, number))
  }

  add(index: number, amount: number): void {
    for (let n = index + 1; n < this.sums.length; n += n & -n) this.sums[n]! += amount
  }

  before(index: number): number {
    let sum = 0
    for (let n = index; n > 0; n -= n & -n) sum += this.sums[n]!
    return sum
  }
}
