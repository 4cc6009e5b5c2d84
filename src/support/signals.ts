/** What a terminal sends to every process in its foreground, for ctrl+c and ctrl+\. */
const KEYBOARD_SIGNALS = ['SIGINT', 'SIGQUIT'] as const

/** Put before a command of `sh`. The shell then outlives a ctrl+c that the command handles, and waits for it. */
export const OUTLIVE_KEYBOARD_SIGNALS = 'trap : INT QUIT; '

/** Runs blocking work in which another program has the terminal, so that ctrl+c and ctrl+\ are for that one alone. */
export function ignoringKeyboardSignals<Result>(work: () => Result): Result {
  const ignore = (): void => {}
  const suspended = KEYBOARD_SIGNALS.map((signal) => {
    const listeners = process.rawListeners(signal) as NodeJS.SignalsListener[]
    process.on(signal, ignore)
    for (const listener of listeners) process.off(signal, listener)
    return { signal, listeners }
  })
  try {
    return work()
  } finally {
    for (const { signal, listeners } of suspended) {
      // With its last listener, Node drops the signals that it has caught and not yet delivered.
      process.off(signal, ignore)
      for (const listener of listeners) process.on(signal, listener)
    }
  }
}

/** Sends a signal that was held back to this process again. Windows cannot send SIGHUP, and SIGTERM stands in. */
export function raise(signal: NodeJS.Signals): void {
  process.kill(process.pid, process.platform === 'win32' && signal === 'SIGHUP' ? 'SIGTERM' : signal)
}
