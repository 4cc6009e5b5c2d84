import type { Pausable } from '../../support/pausable.js'

/** Keys wait at most this long for work that runs on their thread. */
const SLICE_MS = 2

/** What a running job is given. */
export interface JobControl {
  /** Aborted when the job is cancelled or replaced. */
  readonly signal: AbortSignal
  /** How much of the present stage is done, from 0 to 1, where the job knows that. */
  share?: number
  /** Set while it waits for an expression, which may never end: since when, by `performance.now`. */
  expressionStart?: number
}

export function letKeysIn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve))
}

/** Runs work in short slices of time, between which keys are handled. Throws the signal's reason once that is aborted. */
export async function inSlices<Result>(work: Pausable<Result>, control: JobControl): Promise<Result> {
  for (;;) {
    await letKeysIn()
    control.signal.throwIfAborted()
    for (const end = performance.now() + SLICE_MS; performance.now() < end;) {
      const step = work.next()
      control.share = step.done ? undefined : (step.value ?? control.share)
      if (step.done) return step.value
    }
  }
}
