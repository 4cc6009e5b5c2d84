import { raise } from '../support/signals.js'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

/** A signal that comes during the write takes effect after it, so that no temporary file is left. */
export async function uninterrupted(write: () => void): Promise<void> {
  let caught: NodeJS.Signals | undefined
  const defer = (signal: NodeJS.Signals): void => void (caught = signal)
  for (const signal of SIGNALS) process.on(signal, defer)
  try {
    write()
  } finally {
    // Signals are read in the loop's poll phase, which two turns are sure to pass.
    for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate)
    for (const signal of SIGNALS) process.off(signal, defer)
    if (caught) raise(caught)
  }
}
