// The thread on which src/cli/startup/restart.ts runs a command again. It is given what only a main thread has by itself: the
// command line, the terminal's width and signals.
const { parentPort, workerData } = require('node:worker_threads')

// This thread's heap has its size now, and V8 refuses a code cache that was made under other flags.
require('node:v8').setFlagsFromString('--min-semi-space-size=0')

const { past, argv, columns, isWishMet } = workerData
globalThis.lazyJsonPast = past
process.argv = argv
process.stdout.columns = columns.stdout
process.stderr.columns = columns.stderr

/** Waits for the main thread, so that a signal is handled from the first listener on, and kills again after the last. */
function passWishOn(event, isHandled) {
  if (typeof event !== 'string' || !event.startsWith('SIG') || process.listenerCount(event) > 0) return
  Atomics.store(isWishMet, 0, 0)
  parentPort.postMessage({ signal: event, isHandled })
  Atomics.wait(isWishMet, 0, 0)
}

process.on('newListener', (event) => passWishOn(event, true))
process.on('removeListener', (event) => passWishOn(event, false))
parentPort.on('message', (signal) => process.emit(signal, signal)).unref()

require('./lazy-json.cjs')
