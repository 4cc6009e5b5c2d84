/** Work on data that cannot be paused, and if it runs an expression, may never end. It is done in a worker. */
import { changesBetween } from '../../../edit/compare/compare.js'
import { suspicion } from '../../../edit/guard.js'
import { compileQuery } from '../../../query/compile.js'
import { Predicate } from '../../../query/predicate/predicate.js'
import type { Query, QueryOptions, Expression } from '../../../query/query.js'
import { editedDocuments } from '../../../run/edit-file.js'
import { RunError } from '../../../support/errors.js'
import { counted } from '../../../support/words.js'
import { unmarked, type MarkedValue } from '../../../tree/marks.js'
import { identical } from '../../../tree/order.js'
import type { Path } from '../../../tree/path.js'
import { resolvePath } from '../../../tree/path-parser.js'
import { setIn } from '../../../tree/update.js'
import { Dict, isContainer, List, type Container, type Value } from '../../../tree/value.js'
import { scriptOf } from '../../changes/script.js'
import type { Answer, ColumnSummary } from '../../effects.js'
import { toEnd } from '../../../support/pausable.js'
import { computedCells } from '../rows/computed-cells.js'
import { answer, explained, type Question } from './answer.js'
import { summaryOf } from '../rows/column-summary.js'

export interface Transform {
  readonly expression: Expression
  /** The node of each document that the expression is given and replaces. */
  readonly select?: Path
  /** Whether a document on which the expression fails stays as it is, as a live query skips it. */
  readonly skipsFailures: boolean
  /** The positions of the documents that are empty or all comments, which are left alone. */
  readonly blank: readonly number[]
}

/** Plain data, so that it can go to the worker. Each is done on one container. */
export type QueryTask =
  | { readonly kind: 'answer'; readonly question: Question }
  /** Tests the children at these positions. */
  | { readonly kind: 'keep'; readonly predicates: readonly Expression[]; readonly positions: Int32Array }
  /** Gives the expression's first result for each of the children at these positions. */
  | { readonly kind: 'compute'; readonly expression: Expression; readonly positions: Int32Array }
  /** Sums up the values of a column. */
  | { readonly kind: 'summarise'; readonly cell: Path }
  /** Shows that a transform of the documents ends. With `wantsScript` there is one, and its changes are sent back. */
  | { readonly kind: 'try'; readonly transform: Transform; readonly wantsScript: boolean }

export interface QueryOutcome extends Partial<Omit<Answer, 'results'>> {
  /** The results of a question, or the script of a transform. */
  readonly list?: List
  /** The positions that the predicates keep, or for which a value was computed. */
  readonly kept?: Int32Array
  /** Why the predicates may have kept other rows than were meant. */
  readonly doubts?: readonly string[]
  /** Whether a predicate failed on some row. */
  readonly failed?: boolean
  readonly summary?: ColumnSummary
  /** What the transform loses. */
  readonly loss?: string
}

/** The new value of a document. Undefined drops it. */
export function transformedDocument(
  documents: Container,
  position: number,
  query: Query,
  { select, skipsFailures, blank }: Transform,
): MarkedValue | undefined {
  const document = documents.markedAt(position)
  if (blank.includes(position)) return document
  try {
    const [result] = editedDocuments([document], { steps: { select, expression: query }, force: true })
    if (!select?.length || result === undefined) return result
    return setIn(unmarked(document), resolvePath(unmarked(document), select).path, result)
  } catch (error) {
    if (skipsFailures && error instanceof RunError) return document
    throw error
  }
}

const KEYS_NAMED = 5

/** In words: why `--in-place` would refuse this result without `--force`, and what it drops. Undefined if it would not. */
export function lossOf(before: Value, after: Value): string | undefined {
  const isEdit = isContainer(before) && isContainer(after) && identical(before.origin, after.origin)
  const reason = isEdit ? undefined : suspicion(before, after)
  if (reason === undefined) return undefined
  const gone = before instanceof Dict ? before.keys().filter((key) => !(after instanceof Dict && after.has(key))) : []
  const named =
    gone.slice(0, KEYS_NAMED).join(', ') + (gone.length > KEYS_NAMED ? ` and ${gone.length - KEYS_NAMED} more` : '')
  const dropped =
    before instanceof List ? `a list of ${counted(before.size, 'item')}` : gone.length > 0 ? named : 'the rest'
  return `the result ${reason}, and drops ${dropped}`
}

/** As with `--where`, a row on which a predicate fails is left out. */
function keptRows(container: Container, positions: Int32Array, predicates: readonly Predicate[]): QueryOutcome {
  let failureCount = 0
  let firstFailure = ''
  const kept = positions.filter((position) => {
    try {
      return predicates.every((predicate) => predicate.holds(container.markedAt(position)))
    } catch (error) {
      if (!(error instanceof RunError)) throw error
      if (failureCount++ === 0) firstFailure = explained(error)
      return false
    }
  })
  const doubts = predicates.flatMap((predicate) => predicate.doubts)
  if (failureCount > 0) doubts.push(`fails on ${counted(failureCount, 'row')}: ${firstFailure}`)
  return { kept, doubts, failed: failureCount > 0 }
}

/** Throws a `Failure` for the user. */
export function performQueryTask(task: QueryTask, input: Container, options: QueryOptions): QueryOutcome {
  switch (task.kind) {
    case 'answer': {
      const { results, ...rest } = answer(task.question, input as List, options)
      return { ...rest, list: results }
    }
    case 'keep':
      return keptRows(
        input,
        task.positions,
        task.predicates.map(({ text, language }) => new Predicate(text, { ...options, language })),
      )
    case 'compute':
      return computedCells(input, task.positions, task.expression, options)
    case 'summarise':
      return { summary: summaryOf(input as List, task.cell) }
    case 'try': {
      const { text, language } = task.transform.expression
      const query = compileQuery(text, { ...options, language })
      let result: MarkedValue | undefined
      for (let at = 0; at < input.size; at++) result = transformedDocument(input, at, query, task.transform)
      if (!task.wantsScript || result === undefined) return {}
      const document = input.markedAt(0)
      return {
        list: toEnd(scriptOf(toEnd(changesBetween(document, result)))),
        loss: lossOf(unmarked(document), unmarked(result)),
      }
    }
  }
}
