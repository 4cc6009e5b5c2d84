/** Running a live query over the documents, as the command line would. */
import { compileQuery } from '../../../query/compile.js'
import type { Steps } from '../../../query/pipeline.js'
import { Halt, type QueryOptions, type Expression } from '../../../query/query.js'
import { ENOUGH, Run } from '../../../run/results.js'
import { Failure } from '../../../support/errors.js'
import { listOf } from '../../../tree/built.js'
import type { MarkedValue } from '../../../tree/marks.js'
import type { List } from '../../../tree/value.js'
import type { Answer } from '../../effects.js'

/** Plain data, so that it can go to the worker. */
export interface Question {
  readonly expression: Expression
  /** `--where` is not among them: the documents come without the rows that it hides. */
  readonly steps: Omit<Steps, 'where' | 'expression'>
  readonly maxResults: number
  /** For `input_filename`: the name of each run of documents, with the number of its first. */
  readonly fileNames?: readonly (readonly [first: number, name: string])[]
  /** Whether the documents are a stream even if there is only one. */
  readonly isStream?: boolean
  /** The positions of the documents that are empty or all comments, which an update leaves alone. */
  readonly blank?: readonly number[]
  /** Whether they continue a stream on which the query has worked, so that even if all fail, they are only skipped. */
  readonly isContinued?: boolean
}

export function explained({ message, hint }: Failure): string {
  return hint ? `${message}; ${hint}` : message
}

export function answer(question: Question, documents: List, options: QueryOptions): Answer {
  const {
    expression: { text, language },
    maxResults,
    fileNames,
    isStream = false,
    isContinued,
  } = question
  const results: MarkedValue[] = []
  const keep = (_value: unknown, _origin: unknown, marked: MarkedValue): void => {
    if (results.push(marked) > maxResults) throw ENOUGH
  }
  let next = 0
  const host = {
    nextInput: () => documents.at(next++),
    inputName: fileNames && (() => fileNames.findLast(([first]) => first < next)?.[1]),
  }
  const failures = { count: 0, firstError: '' }
  let successes = 0
  /** What ended the whole run. */
  let error: string | undefined
  try {
    const steps = { ...question.steps, expression: compileQuery(text, { ...options, language }) }
    const run = new Run(steps, host, () => undefined, keep)
    while (next < documents.size) {
      try {
        const isBlank = question.blank?.includes(next)
        run.push(documents.markedAt(next++), isStream, isBlank)
        successes++
      } catch (thrown) {
        if (thrown === ENOUGH) successes++
        if (thrown instanceof Halt) error = thrown.text.trim() || undefined
        if (thrown === ENOUGH || thrown instanceof Halt) break
        if (!(thrown instanceof Failure)) throw thrown
        if (failures.count++ === 0) failures.firstError = explained(thrown)
      }
    }
    run.end()
  } catch (thrown) {
    if (thrown instanceof Failure) error = explained(thrown)
    else if (thrown !== ENOUGH) throw thrown
  }
  const areSkipped = failures.count > 0 && (successes > 0 || isContinued === true)
  if (failures.count > 0 && !areSkipped) error ??= failures.firstError
  return {
    results: error !== undefined && results.length === 0 ? undefined : listOf(results.slice(0, maxResults)),
    isCut: results.length > maxResults,
    error,
    skipped: areSkipped ? failures : undefined,
  }
}
