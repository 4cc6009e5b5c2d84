// Builds the package, for `npm install`, `npm pack` and an install from a git URL. A global install from git runs this
// without the devDependencies, so it fetches them if they are missing.
import { execSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const cwd = fileURLToPath(new URL('..', import.meta.url))
// The outer npm passes its own settings down, and `global` or `prefix` would send this install elsewhere.
const outerSetting = /^npm_config_(global|location|prefix|local_prefix|omit|production|dry_run|install_links)$/i
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !outerSetting.test(name)))
// Stdout belongs to `npm pack --json`.
const run = (command) => execSync(command, { cwd, env, stdio: ['ignore', 2, 2] })

if (!['esbuild', 'assemblyscript', 'typescript'].every((tool) => existsSync(`${cwd}/node_modules/${tool}`)))
  run('npm install --no-save --no-global --include=dev --ignore-scripts --no-audit --no-fund')
run(`"${process.execPath}" scripts/build.js`)
