#!/usr/bin/env node
const { loadBundle } = require('./bundle.cjs')

async function main(argv) {
  for (const name of argv[0] === '__complete' ? ['complete'] : ['lean', 'full']) {
    // A stack trace needs the names that the bundles drop.
    const { run } = argv.includes('--debug') ? await import(`../dist/cli/entries/${name}.js`) : loadBundle(name)
    const status = await run(argv)
    if (status !== undefined) return status
  }
  return (await import('../dist/commands/run.js')).runCommand(argv)
}

main(process.argv.slice(2)).then((status) => process.exit(status))
