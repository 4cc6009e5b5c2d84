// Runs some everyday commands, so that V8 has compiled what they need, and saves that code for later starts.
const { readdirSync } = require('node:fs')
const { join } = require('node:path')
const { loadBundle, savers } = require('../bin/bundle.cjs')

const COMMANDS = {
  print: [
    ['package.json', '-e', '.keywords[0], (.scripts | to_entries | map(select(.key != "x") | {key}) | length + 1)'],
    ['package.json', '-o', 'table', '--color'],
    ['package.json', '-e', '_.keywords.filter(k, k != "x")[0]'],
    ['jq', '-r', '.name', 'package.json'],
  ],
  full: [['package.json', '--snapshot', '--color']],
  complete: [['__complete', 'bash']],
}

/** These run once the bundles above are saved, so that only the deferred chunks, which they load, carry their code. */
const LATER_COMMANDS = {
  print: [
    ['scripts/sample.yaml', '--dry-run', '-e', '.web.port = 81 | .web.name = "b"'],
    ['scripts/sample.toml', '--dry-run', '-e', '.web.port = 81 | .web.name = "b"'],
  ],
  complete: [['__complete', 'bash']],
}

process.env.XDG_CONFIG_HOME = join(__dirname, 'no-config')

async function runAndSave(commandsByBundle) {
  for (const [name, commands] of Object.entries(commandsByBundle)) {
    const { run } = loadBundle(name)
    for (const argv of commands) {
      if ((await run(argv)) !== 0) throw new Error(`the build cannot run: lazy-json ${argv.join(' ')}`)
    }
  }
  for (const save of savers.splice(0)) save()
}

async function main() {
  process.env.LAZY_JSON_BEFORE = 'lazy-json package.json -e .scripts.'
  await runAndSave(COMMANDS)
  process.env.LAZY_JSON_BEFORE = 'lazy-json scripts/sample.yaml -e to'
  await runAndSave(LATER_COMMANDS)
  for (const file of readdirSync(join(__dirname, '../dist/bundle'))) {
    const chunk = /^((?:print|complete)-\w+)\.cjs$/.exec(file)?.[1]
    if (chunk) loadBundle(chunk)
  }
  await runAndSave({})
  // The loader would otherwise copy the caches to the user's folder.
  process.removeAllListeners('exit')
}

main()
