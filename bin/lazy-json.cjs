#!/usr/bin/env node
const { loadBundle } = require('./bundle.cjs')

async function main(argv) {
  // Some dependencies are ES modules, which are loaded with require().
  if (!process.features.require_module) {
    console.error(`lazy-json: Node 22.12 or later is needed, or 20.19 or a later 20; this is ${process.version}`)
    return 1
  }
  for (const name of argv[0] === '__complete' ? ['complete'] : ['print', 'full']) {
    // A stack trace needs the names that the bundles drop.
    const { run } = argv.includes('--debug') ? await import(`../dist/cli/entries/${name}.js`) : loadBundle(name)
    const status = await run(argv)
    if (status !== undefined) return status
  }
  return (await import('../dist/commands/run.js')).runCommand(argv)
}

main(process.argv.slice(2)).then((status) => process.exit(status))
