/** A worker has a copy of the data, and not of the text. For an expression that asks for places, they go along as marks. */
import { compileQuery } from '../../../query/compile.js'
import type { Expression, QueryOptions } from '../../../query/query.js'
import { CompileError } from '../../../support/errors.js'
import { ROWS_PER_PAUSE, type Pausable } from '../../../support/pausable.js'
import { commentsOf, entryAt, placeOf, wholeEntry } from '../../../syntax/entries.js'
import { containerWithMarks, dictOf, keyListOf, listOf } from '../../../tree/built.js'
import { Marked, marksOf, NO_MARKS, unmarked, type MarkedValue } from '../../../tree/marks.js'
import { isContainer, List, MAX_TEXT_DEPTH, type Container } from '../../../tree/value.js'

/** Most expressions are ruled out without compiling them. */
const MAY_ASK = /line|column|comment/

export function asksForPlaces({ text, language }: Expression, options: QueryOptions): boolean {
  try {
    return MAY_ASK.test(text) && compileQuery(text, { ...options, language }).readsPlaces === true
  } catch (error) {
    if (error instanceof CompileError) return false // The worker reports it.
    throw error
  }
}

export function* withPlaceMarks(container: Container, depth = 0): Pausable<Container> {
  const children: MarkedValue[] = []
  for (let at = 0; at < container.size; at++) {
    const child = container.markedAt(at)
    const plain = unmarked(child)
    const entry = entryAt(container, at) ?? wholeEntry(plain)
    const written = entry && { ...placeOf(entry), ...commentsOf(entry) }
    const marks = { ...(marksOf(child) ?? NO_MARKS), written }
    if (!isContainer(plain)) children.push(new Marked(plain, marks))
    else
      children.push(containerWithMarks(depth < MAX_TEXT_DEPTH ? yield* withPlaceMarks(plain, depth + 1) : plain, marks))
    if (at % ROWS_PER_PAUSE === 0) yield
  }
  return container instanceof List ? listOf(children) : dictOf(keyListOf(container), children, container)
}
