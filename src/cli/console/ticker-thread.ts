/** The thread of a `Ticker`. Waiting for input or for a reader is not work, so only ticks with a busy processor count. */
import { workerData } from 'node:worker_threads'
import { writeAll } from '../../support/blocking.js'
import { DRAWING, DRAWN, TICK_MS } from './ticker.js'

const BUSY_SHARE = 0.1

const state = workerData as Int32Array
let usedMs = 0

setInterval(() => {
  const { user, system } = process.cpuUsage()
  const before = usedMs
  usedMs = (user + system) / 1000
  if (usedMs - before < BUSY_SHARE * TICK_MS) return
  const seen = Atomics.load(state, 0)
  const next = seen > 1 ? seen - 1 : DRAWING
  if (Atomics.compareExchange(state, 0, seen, next) !== seen || next !== DRAWING) return
  try {
    writeAll(2, `\rworking: ${Math.floor(process.uptime())} s\x1b[K`)
  } finally {
    Atomics.store(state, 0, DRAWN)
    Atomics.notify(state, 0)
  }
}, TICK_MS)
