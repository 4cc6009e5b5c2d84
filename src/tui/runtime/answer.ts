/** Running a live query over the documents, as the command line would. */
import { compileQuery } from '../../query/compile.js'
import type { Steps } from '../../query/pipeline.js'
import { Halt, type QueryOptions } from '../../query/query.js'
import { ENOUGH, Run } from '../../run/results.js'
import { Failure } from '../../support/errors.js'
import { listOf } from '../../tree/built.js'
import type { List, Value } from '../../tree/value.js'
import type { Expression, SourceInfo } from '../effects.js'

/** Plain data, so that it can go to the worker. */
export interface Question {
  readonly expression: Expression
  readonly where?: Expression
  readonly steps: Omit<Steps, 'where' | 'expression'>
  readonly maxResults: number
  /** For `input_filename`. */
  readonly sources: readonly Omit<SourceInfo, 'format'>[]
  /** Whether the documents are a stream even if there is only one. */
  readonly isStream?: boolean
}

export interface Answer {
  /** Undefined if the query failed before it gave any. */
  readonly results: List | undefined
  readonly isCut: boolean
  readonly error?: string
}

export function explained({ message, hint }: Failure): string {
  return hint ? `${message}; ${hint}` : message
}

export function answer(
  { expression, where, steps: plain, maxResults, sources, isStream = false }: Question,
  documents: List,
  options: QueryOptions,
): Answer {
  const results: Value[] = []
  let error: string | undefined
  const attempt = (work: () => void): boolean => {
    try {
      work()
      return true
    } catch (thrown) {
      if (thrown instanceof Failure) error ??= explained(thrown)
      else if (thrown instanceof Halt) error ??= thrown.text.trim() || undefined
      else if (thrown !== ENOUGH) throw thrown
      return thrown instanceof Failure
    }
  }
  attempt(() => {
    const compiled = ({ text, language }: Expression, isPredicate = false): Steps['expression'] =>
      compileQuery(text, { ...options, language, isPredicate })
    const steps = { ...plain, where: where && compiled(where, true), expression: compiled(expression) }
    const keep = (result: Value): void => {
      if (results.push(result) > maxResults) throw ENOUGH
    }
    let next = 0
    const inputName = (): string | undefined => sources.findLast(({ first }) => first < next)?.name
    const host = {
      nextInput: () => documents.at(next++),
      inputName: sources.some(({ isFile }) => isFile) ? inputName : undefined,
    }
    const run = new Run(steps, host, () => undefined, keep)
    while (next < documents.size && attempt(() => run.push(documents.at(next++)!, isStream)));
    run.end()
  })
  return {
    results: error !== undefined && results.length === 0 ? undefined : listOf(results.slice(0, maxResults)),
    isCut: results.length > maxResults,
    error,
  }
}
