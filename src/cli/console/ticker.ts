/** Shows on stderr that the program is working, from a second thread, since the first may be deep in a parse or a query. */
import { threadLimits } from '../../support/address-space.js'
import { lazyModule, packageFile } from '../../support/package.js'

const threads = lazyModule<typeof import('node:worker_threads')>('node:worker_threads')

export const TICK_MS = 250
/** The threads share one number: the busy ticks to go before the line is drawn, or one of these. */
export const DRAWING = -1
export const DRAWN = -2
const ONE_SECOND = 1000 / TICK_MS
const NEVER = 2 ** 31 - 1

export class Ticker {
  private readonly state = new Int32Array(new SharedArrayBuffer(4)).fill(ONE_SECOND)

  constructor() {
    const resourceLimits = threadLimits()
    if (!resourceLimits) return
    const options = { workerData: this.state, resourceLimits, execArgv: [], stdout: true, stderr: true }
    new (threads().Worker)(packageFile('dist/cli/console/ticker-thread.js'), options).on('error', () => {}).unref()
  }

  /** Keeps it off the terminal for a second, or for good. Returns whether it had left a line there. */
  hush(isForGood: boolean): boolean {
    for (;;) {
      const seen = Atomics.load(this.state, 0)
      if (seen === DRAWING) Atomics.wait(this.state, 0, DRAWING)
      else if (Atomics.compareExchange(this.state, 0, seen, isForGood ? NEVER : ONE_SECOND) === seen)
        return seen === DRAWN
    }
  }
}
