import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT, sandbox } from '../support/command.js'

const PROGRAM = `
import { evaluate, load, render, type Value } from 'lazy-json'
import { snapshot } from 'lazy-json/tui'
const [port]: Iterable<Value> = evaluate('_.port', load('port = 80'))
// @ts-expect-error: the types are really there.
const wrong = () => render(port, { format: 'avro' })
console.log(render(port, { format: 'json' }) + (await snapshot([1], { expression: '.[0] + 41' })))
`

/** Packs a copy of the checkout, and unpacks that as npm would. Only the declared dependencies are linked beside it. */
function install({ folder, home }) {
  const checkout = join(home, 'checkout')
  cpSync(ROOT, checkout, {
    recursive: true,
    filter: (path) => !/^(node_modules|dist|\.git|bench)$/.test(path.slice(ROOT.length)),
  })
  symlinkSync(join(ROOT, 'node_modules'), join(checkout, 'node_modules'))
  const [{ filename, files }] = JSON.parse(
    execFileSync('npm', ['pack', '--json', '--offline'], { cwd: checkout, stdio: 'pipe' }).toString(),
  )
  const installed = join(folder, 'node_modules/lazy-json')
  mkdirSync(installed, { recursive: true })
  execFileSync('tar', ['xzf', join(checkout, filename), '-C', installed, '--strip-components=1'])
  const { dependencies } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'))
  for (const name of Object.keys(dependencies)) {
    mkdirSync(dirname(join(folder, 'node_modules', name)), { recursive: true })
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name))
  }
  return files.map(({ path }) => path)
}

test('the tarball runs outside the checkout, and its library imports with types', { timeout: 300_000 }, () => {
  const box = sandbox({ 'a.yaml': 'port: 80 # web\n', 'program.mts': PROGRAM })
  expect(install(box).filter((path) => /^(src|test|docs|scripts|kernel)\//.test(path))).toEqual([])
  const run = (words) => box.shell(`node node_modules/lazy-json/bin/lazy-json.cjs ${words}`).stdout
  expect(run(`a.yaml -e '.port += 1' -o yaml`)).toBe('port: 81 # web\n')
  expect(run('node_modules/lazy-json/package.json --snapshot --color --theme warm -e .name')).toContain('1 result')
  expect(run('--help')).toContain('--in-place')
  expect(run('completion bash')).toContain('complete')
  const tsc = `node '${ROOT}node_modules/typescript/bin/tsc' --strict --module nodenext --target es2022`
  const { stdout, status } = box.shell(`${tsc} program.mts && node program.mjs`)
  expect(stdout).toMatch(/^80\n[^]*42/)
  expect(status).toBe(0)
})
