#!/usr/bin/env node
const { loadBundle } = require('./bundle.cjs')

const argv = process.argv.slice(2)
loadBundle()
  .exports.runQuickly(argv)
  .then((status) => status ?? import('../dist/commands/run.js').then(({ runCommand }) => runCommand(argv)))
  .then((status) => process.exit(status))
