/** Keys wait at most this long for work that runs on their thread. */
const TURN_MS = 2

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve))
}

/** Runs a generator in short turns. Throws the signal's reason once that is aborted. */
export async function inTurns<Yielded, Result>(
  work: Generator<Yielded, Result, void>,
  signal: AbortSignal,
  onYield?: (value: Yielded) => void,
): Promise<Result> {
  for (;;) {
    await nextTurn()
    signal.throwIfAborted()
    for (const end = performance.now() + TURN_MS; performance.now() < end;) {
      const step = work.next()
      if (step.done) return step.value
      onYield?.(step.value)
    }
  }
}
