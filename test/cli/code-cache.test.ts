import { spawnSync } from 'node:child_process'
import { cpSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT, sandbox } from '../support/command.js'

const OTHER_NODE = "Object.defineProperty(process, 'version', { value: 'v20.99.0' })"
/** Reports on stderr whether V8 was given a cache and took it. */
const CACHE_REPORT = "console.error(options.cachedData && !this.cachedDataRejected ? 'cached' : 'compiled')"
/** Runs `report` for each bundle that is loaded. */
const witness = (report) => `
const vm = require('node:vm')
vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options)
    ${report}
  }
}`

/** A copy of the built package, whose caches a test may spoil. */
function installed(preload = '', report = CACHE_REPORT) {
  const box = sandbox({ 'preload.cjs': `${preload}\n${witness(report)}` })
  for (const name of ['bin', 'dist/bundle', 'dist/kernel.wasm', 'oclif.manifest.json', 'package.json'])
    cpSync(join(ROOT, name), join(box.folder, name), { recursive: true })
  symlinkSync(join(ROOT, 'node_modules'), join(box.folder, 'node_modules'))
  const start = () => {
    const words = ['-r', './preload.cjs', 'bin/lazy-json.cjs', 'jq', '-n', '1 + 1']
    const { stdout, stderr } = spawnSync(process.execPath, words, { cwd: box.folder, env: box.env, encoding: 'utf8' })
    expect(stdout).toBe('2\n')
    return stderr.includes('compiled') ? 'compiled' : stderr.split('\n')[0]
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
  expect(readdirSync(caches)).toEqual(Array(2).fill(expect.stringMatching(/^print-.*v20\.99\.0.*\.cache$/)))
  expect(statSync(caches).mode & 0o777).toBe(0o700)
})

test.each([
  ['overwritten', (bytes) => bytes.fill(0xff, 200, 300)],
  ['cut short', (bytes) => bytes.subarray(0, 300)],
  ['empty', () => ''],
])('a cache that is %s is replaced', (_, spoil) => {
  const { start, caches, folder } = installed()
  change(join(folder, 'dist/bundle/print.cjs.cache'), spoil)
  expect(start()).toBe('compiled')
  change(join(caches, readdirSync(caches)[0]), spoil)
  expect([start(), start()]).toEqual(['compiled', 'cached'])
})

test('a cache is not used for another bundle of the same length', () => {
  const { start, folder } = installed()
  change(join(folder, 'dist/bundle/print.cjs'), (bytes) => bytes.fill('x', bytes.length - 1))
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

/** The sizes of the bundles that a command loads. */
function bundlesLoadedBy(words, input = '') {
  const { folder, env } = installed('', 'console.error(source.length)')
  const command = ['-r', './preload.cjs', 'bin/lazy-json.cjs', ...words]
  const { status, stderr } = spawnSync(process.execPath, command, { cwd: folder, env, input, encoding: 'utf8' })
  expect(status).toBe(0)
  return stderr.trim().split('\n').map(Number)
}

/** If this is passed, mark imports `// deferred`: docs/architecture.md says how. */
const MOST_BYTES_AT_START = 480_000

test.each([
  [['package.json', '-e', '.name'], ''],
  [['-o', 'table'], '[{"a": 1}]'],
  [['jq', '.a'], '{"a": 1}'],
])('%j loads only the entry and one chunk of bounded size', (words, input) => {
  const sizes = bundlesLoadedBy(words, input)
  expect(sizes).toHaveLength(2)
  expect(sizes[0] + sizes[1]).toBeLessThan(MOST_BYTES_AT_START)
})

test('a deferred format loads more chunks', () => {
  expect(bundlesLoadedBy(['-f', 'xml'], '<a>1</a>').length).toBeGreaterThan(2)
})
