// Runs some everyday commands, so that V8 has compiled what they need, and saves that code for later starts.
const { writeFileSync } = require('node:fs')
const { join } = require('node:path')
const { cachePath, loadBundle } = require('../bin/bundle.cjs')

const COMMANDS = [
  ['package.json', '-e', '.keywords[0], (.scripts | to_entries | map(select(.key != "x") | {key}) | length + 1)'],
  ['package.json', '-o', 'table', '--color'],
  ['jq', '-r', '.name', 'package.json'],
  ['__complete', 'zsh'],
]

process.env.XDG_CONFIG_HOME = join(__dirname, 'no-config')
process.env.LAZY_JSON_BEFORE = 'lazy-json package.json -e .scripts.'

async function main() {
  const { exports, script } = loadBundle()
  for (const argv of COMMANDS) {
    if ((await exports.runQuickly(argv)) !== 0) throw new Error(`the build cannot run: lazy-json ${argv.join(' ')}`)
  }
  writeFileSync(cachePath, script.createCachedData())
}

main()
