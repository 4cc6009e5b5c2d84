/** Keys wait at most this long for work that runs on their thread. */
const SLICE_MS = 2

export function letKeysIn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve))
}

/** Runs a generator in short slices of time, between which keys are handled. Throws the signal's reason once that is aborted. */
export async function inSlices<Yielded, Result>(
  work: Generator<Yielded, Result, void>,
  signal: AbortSignal,
  onYield?: (value: Yielded) => void,
): Promise<Result> {
  for (;;) {
    await letKeysIn()
    signal.throwIfAborted()
    for (const end = performance.now() + SLICE_MS; performance.now() < end;) {
      const step = work.next()
      if (step.done) return step.value
      onYield?.(step.value)
    }
  }
}
