/**
 * Long work, as a generator that yields wherever it may be paused so that keys get their turn. It may yield the share
 * of the work that is done, from 0 to 1.
 */
export type Pausable<Result> = Generator<number | undefined, Result, unknown>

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

/** Runs the work if it is short. Undefined if it pauses over `mostPauses` times, or tells its share, as long work does. */
export function ifShort<Result>(work: Pausable<Result>, mostPauses: number): { result: Result } | undefined {
  for (let pauses = 0; pauses <= mostPauses; pauses++) {
    const step = work.next()
    if (step.done) return { result: step.value }
    if (step.value !== undefined) break
  }
  return undefined
}

/** Pausable work that recurses: `const result = yield self(child)` is the recursive call, and any other yield a pause. */
export type PausableRecursion<Result> = Generator<PausableRecursion<Result> | number | undefined, Result, Result>

/** Runs the recursion on the heap, as `trampoline` does, and passes its pauses on. */
export function* pausableTrampoline<Result>(start: PausableRecursion<Result>): Pausable<Result> {
  const calls = [start]
  let result = undefined as Result
  while (calls.length > 0) {
    const step = calls.at(-1)!.next(result)
    if (step.done) {
      calls.pop()
      result = step.value
    } else if (typeof step.value === 'object') calls.push(step.value)
    else yield step.value
  }
  return result
}
