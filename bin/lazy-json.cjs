#!/usr/bin/env node
const { loadBundle } = require('./bundle.cjs')

/** Address space for the WebAssembly instances of all threads. address-space.cjs says what is done with less. */
const AMPLE_BYTES = 256e9

/** What `ulimit -v` allows, in bytes. NaN if there is no limit, or the system does not tell. */
function addressSpaceLimit() {
  try {
    return parseInt(require('node:fs').readFileSync('/proc/self/limits', 'utf8').split('Max address space')[1])
  } catch {
    return NaN
  }
}

async function main(argv) {
  // Some dependencies are ES modules, which are loaded with require().
  if (!process.features.require_module) {
    console.error(`lazy-json: Node 22.12 or later is needed, or 20.19 or a later 20; this is ${process.version}`)
    return 1
  }
  const limit = process.execArgv.includes('--disable-wasm-trap-handler') ? NaN : addressSpaceLimit()
  if (limit < AMPLE_BYTES) return require('./address-space.cjs').runWithin(limit)
  for (const name of argv[0] === '__complete' ? ['complete'] : ['print', 'full']) {
    // A stack trace needs the names that the bundles drop.
    const { run } = argv.includes('--debug') ? await import(`../dist/cli/entries/${name}.js`) : loadBundle(name)
    const status = await run(argv)
    if (status !== undefined) return status
  }
  return (await import('../dist/commands/run.js')).runCommand(argv)
}

main(process.argv.slice(2)).then((status) => process.exit(status))
