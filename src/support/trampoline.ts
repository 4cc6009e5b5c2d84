/** A recursive function written as a generator: `const result = yield self(child)` is the recursive call. */
export type Recursion<Result> = Generator<Recursion<Result>, Result, Result>

/** Runs a recursion on the heap. Node's stack is too small for the deepest tree that we load. */
export function trampoline<Result>(start: Recursion<Result>): Result {
  const calls = [start]
  let result = undefined as Result
  while (calls.length > 0) {
    const step = calls.at(-1)!.next(result)
    if (step.done) {
      calls.pop()
      result = step.value
    } else calls.push(step.value)
  }
  return result
}
