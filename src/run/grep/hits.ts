/** The nodes of a document that `grep` looks for, each with its path and its place. */
import type { Document } from '../../loaders/loader.js'
import { nodeOf, placed, unplaced } from '../../query/places/placed.js'
import type { Predicate } from '../../query/predicate/predicate.js'
import type { Query, QueryHost } from '../../query/query.js'
import { regexPattern } from '../../query/regex-search.js'
import { searchPattern } from '../../query/search.js'
import { RunError } from '../../support/errors.js'
import { scalarText } from '../../tree/json/writer.js'
import { significantSpelling, unmarked, type MarkedValue } from '../../tree/marks.js'
import type { Path } from '../../tree/path.js'
import { isContainer, isNumber, type Container } from '../../tree/value.js'
import { Walker } from '../../tree/walk.js'

/** Either a text; or a predicate, an expression, or both, in which case the expression runs on each node that passes. */
export interface Sought {
  readonly text?: string
  readonly isRegex?: boolean
  readonly where?: Predicate
  /** It must have been compiled with `givesPlacedResults`. */
  readonly expression?: Query
}

export interface Hit {
  /** Undefined for a value that the expression made. Its place is then that of the node which the expression was given. */
  readonly path: Path | undefined
  readonly line: number
  readonly column: number
  readonly value: MarkedValue
}

export class HitFinder {
  private readonly pattern: { test(text: string): boolean } | undefined
  private hasPredicateAnswered = false
  private firstPredicateError: RunError | undefined

  constructor(private readonly sought: Sought) {
    const { text, isRegex } = sought
    this.pattern = text === undefined ? undefined : isRegex ? regexPattern(text) : searchPattern(text)
  }

  /** Why the predicate failed, if it did so on every node. A failure on only some means that they are of another kind. */
  get predicateError(): RunError | undefined {
    return this.hasPredicateAnswered ? undefined : this.firstPredicateError
  }

  /** Calls `emit` with each hit. Throws a `RunError` if the expression fails. */
  find(document: Document, emit: (hit: Hit) => void, host?: QueryHost): void {
    if (document.isBlank) return
    const { where, expression } = this.sought
    const root = document.marked ?? document.value
    const hitAt = (node: MarkedValue, value = node): Hit => ({
      ...(nodeOf(node)!.place ?? { line: document.line, column: 1 }),
      path: node === value ? nodeOf(node)!.path : undefined,
      value: unplaced(value),
    })
    for (const node of this.pattern || where ? this.chosenNodes(root, document.line) : [placed(root, document.line)]) {
      const take = (_: unknown, result: MarkedValue): void => {
        if (isWrittenWith(result, node)) emit(hitAt(result))
        // A key that is missing gives null, and a test that fails gives false.
        else if ((unmarked(result) ?? false) !== false) emit(hitAt(node, result))
      }
      if (expression) expression.run(node, take, host)
      else emit(hitAt(node))
    }
  }

  /** They are placed values. Places take time to find, so a document with no hit is not asked for any. */
  private *chosenNodes(root: MarkedValue, line: number): Generator<MarkedValue> {
    const readsPlaces = this.sought.where?.readsPlaces
    let placedRoot = readsPlaces ? placed(root, line) : undefined
    const start = placedRoot ?? root
    const walker = new Walker(unmarked(start))
    do {
      const isChosen = this.pattern ? this.holdsText(walker) : this.holds(walker.depth === 0 ? start : walker.marked)
      if (!isChosen) continue
      placedRoot ??= placed(root, line)
      yield walker.positions.reduce<MarkedValue>((parent, at) => (parent as Container).markedAt(at), placedRoot)
    } while (walker.next())
  }

  private holdsText(walker: Walker): boolean {
    const pattern = this.pattern!
    const { value, depth } = walker
    const key = depth > 0 ? walker.step() : undefined
    if (typeof key === 'string' && pattern.test(key)) return true
    if (isContainer(value)) return false
    if (pattern.test(typeof value === 'string' ? value : scalarText(value))) return true
    const spelling = isNumber(value) ? significantSpelling(walker.marked) : undefined
    return spelling !== undefined && pattern.test(spelling)
  }

  private holds(node: MarkedValue): boolean {
    try {
      const answer = this.sought.where!.holds(node)
      this.hasPredicateAnswered = true
      return answer
    } catch (error) {
      if (!(error instanceof RunError)) throw error
      this.firstPredicateError ??= error
      return false
    }
  }
}

/** Whether a result is a node of the same text. A variable has nodes too, and so has a string that the expression parsed. */
function isWrittenWith(result: MarkedValue, node: MarkedValue): boolean {
  const [own, other] = [result, node].map((value) => nodeOf(value)?.entry?.source)
  return nodeOf(result) !== undefined && (own === undefined || other === undefined || own === other)
}
