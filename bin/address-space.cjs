// Node reserves 10 GB of address space for each WebAssembly instance, so that the processor checks the bounds of its
// memory. Under `ulimit -v` the reservation fails. Only a flag of `node` itself turns it off, so the command starts again.
const { spawn } = require('node:child_process')
const { existsSync } = require('node:fs')
const { constants } = require('node:os')

const FLAG = '--disable-wasm-trap-handler'
/** Even with the flag, an instance reserves all that it may grow to. It gets this share of the limit. */
const SHARE_PER_INSTANCE = 1 / 8
const PAGE_BYTES = 64 * 1024
const MOST_PAGES = 65536
const RELAYED_SIGNALS = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM']

/** Runs the command line in a process that can work under the limit. Gives its status, or dies of its signal. */
function runWithin(limit) {
  const pages = Math.min(MOST_PAGES, Math.floor((limit * SHARE_PER_INSTANCE) / PAGE_BYTES))
  const words = [...process.execArgv, FLAG, `--wasm-max-mem-pages=${pages}`, ...process.argv.slice(1)]
  // The C library reserves 64 MB for each thread, unless the threads are told to share.
  const env = { MALLOC_ARENA_MAX: '1', ...process.env }
  const child = spawn(process.execPath, words, { env, stdio: descriptorsToPass() })
  for (const signal of RELAYED_SIGNALS) process.on(signal, () => child.kill(signal))
  return new Promise((resolve) => {
    child.on('error', (error) => {
      console.error(`lazy-json: cannot start again under the limit on address space: ${error.message}`)
      resolve(1)
    })
    child.on('exit', (status, signal) => {
      if (signal) process.removeAllListeners(signal).kill(process.pid, signal)
      resolve(status ?? 128 + constants.signals[signal])
    })
  })
}

/** The standard streams, and the descriptors that the command line names, as the shell's `<(…)` does. */
function descriptorsToPass() {
  const named = process.argv.flatMap((word) => /\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(word)?.[1] ?? [])
  const passed = [0, 1, 2, ...named.filter((fd) => existsSync(`/proc/self/fd/${fd}`)).map(Number)]
  return Array.from({ length: Math.max(...passed) + 1 }, (_, fd) => (passed.includes(fd) ? fd : 'ignore'))
}

module.exports = { runWithin }
