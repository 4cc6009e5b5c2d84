import { spawnSync } from 'node:child_process'
import { cpSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT, sandbox } from '../support/command.js'

const OTHER_NODE = "Object.defineProperty(process, 'version', { value: 'v20.99.0' })"
/** Reports on stderr whether V8 was given a cache and took it. */
const WITNESS = `
const vm = require('node:vm')
vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options)
    console.error(options.cachedData && !this.cachedDataRejected ? 'cached' : 'compiled')
  }
}`

/** A copy of the built package, whose caches a test may spoil. */
function installed(preload = '') {
  const box = sandbox({ 'preload.cjs': `${preload}\n${WITNESS}` })
  for (const name of ['bin', 'dist/bundle', 'dist/kernel.wasm', 'oclif.manifest.json', 'package.json'])
    cpSync(join(ROOT, name), join(box.folder, name), { recursive: true })
  symlinkSync(join(ROOT, 'node_modules'), join(box.folder, 'node_modules'))
  const start = () => {
    const words = ['-r', './preload.cjs', 'bin/lazy-json.cjs', 'jq', '-n', '1 + 1']
    const { stdout, stderr } = spawnSync(process.execPath, words, { cwd: box.folder, env: box.env, encoding: 'utf8' })
    expect(stdout).toBe('2\n')
    return stderr.trim()
  }
  return { ...box, start, caches: join(box.home, '.cache/lazy-json/code') }
}

function change(path, how) {
  writeFileSync(path, how(readFileSync(path)))
}

test("the Node that built the package uses the build's cache, and writes none", () => {
  const { start, caches } = installed()
  expect([start(), existsSync(caches)]).toEqual(['cached', false])
})

test('another Node writes a private cache of its own, and then uses it', () => {
  const { start, caches } = installed(OTHER_NODE)
  expect([start(), start()]).toEqual(['compiled', 'cached'])
  expect(readdirSync(caches)).toEqual([expect.stringMatching(/^lean-.*v20\.99\.0.*\.cache$/)])
  expect(statSync(caches).mode & 0o777).toBe(0o700)
})

test.each([
  ['overwritten', (bytes) => bytes.fill(0xff, 5000, 9000)],
  ['cut short', (bytes) => bytes.subarray(0, 9000)],
  ['empty', () => ''],
])('a cache that is %s is replaced', (_, spoil) => {
  const { start, caches, folder } = installed()
  change(join(folder, 'dist/bundle/lean.cjs.cache'), spoil)
  expect(start()).toBe('compiled')
  change(join(caches, readdirSync(caches)[0]), spoil)
  expect([start(), start()]).toEqual(['compiled', 'cached'])
})

test('a cache is not used for another bundle of the same length', () => {
  const { start, folder } = installed()
  change(join(folder, 'dist/bundle/lean.cjs'), (bytes) => bytes.fill('x', bytes.length - 1))
  expect(start()).toBe('compiled')
})

test('a cache folder that cannot be made costs only speed', () => {
  const { start, write } = installed(OTHER_NODE)
  write('~/.cache', 'a file')
  expect([start(), start()]).toEqual(['compiled', 'compiled'])
})

test("no cache is kept in another user's folder", () => {
  const { start, caches } = installed(`${OTHER_NODE}; process.geteuid = () => 54321`)
  expect([start(), existsSync(caches)]).toEqual(['compiled', false])
})

test('a Node that cannot require() an ES module is told which version is needed', () => {
  const env = { NODE_OPTIONS: '--no-experimental-require-module' }
  const { status, stderr } = sandbox().run(['-n', '-e', '1'], { env })
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^lazy-json: Node 22\.12 .*\n$/)])
})

test('a small query on JSON needs only the first part of its bundle, and other formats load the rest', () => {
  const { folder, env } = installed()
  const bundlesLoadedBy = (words, input) => {
    const command = ['-r', './preload.cjs', 'bin/lazy-json.cjs', ...words]
    const { status, stderr } = spawnSync(process.execPath, command, { cwd: folder, env, input, encoding: 'utf8' })
    expect(status).toBe(0)
    return stderr.trim().split('\n').length
  }
  expect(bundlesLoadedBy(['package.json', '-e', '.name'])).toBe(1)
  expect(bundlesLoadedBy(['-o', 'table'], '[{"a": 1}]')).toBe(1)
  expect(bundlesLoadedBy(['jq', '.a'], '{"a": 1}')).toBe(1)
  expect(bundlesLoadedBy(['-f', 'ini'], 'a = 1')).toBe(2)
})
