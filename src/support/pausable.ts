/**
 * Long work, as a generator that yields wherever it may be paused so that keys get their turn. It may yield the share
 * of the work that is done, from 0 to 1.
 */
export type Pausable<Result> = Generator<number | undefined, Result, void>

/** Work on rows pauses after this many. */
export const ROWS_PER_PAUSE = 64
/** Work that only copies numbers pauses after this many. */
export const NUMBERS_PER_PAUSE = 4096

/** Runs the work with no pause. */
export function toEnd<Result>(work: Pausable<Result>): Result {
  for (;;) {
    const step = work.next()
    if (step.done) return step.value
  }
}

/** Runs the work if it is short. Undefined if it pauses more often than that, or tells its share, as only long work does. */
export function ifShort<Result>(work: Pausable<Result>, mostPauses: number): { result: Result } | undefined {
  for (let pauses = 0; pauses <= mostPauses; pauses++) {
    const step = work.next()
    if (step.done) return { result: step.value }
    if (step.value !== undefined) break
  }
  return undefined
}
