// Builds dist/: the WebAssembly kernel, the modules, the oclif manifest, and the bundles with their code cache.
// --no-types leaves out the library's declarations, which take most of the time.
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build, transform } from 'esbuild'
import { BUNDLED_PACKAGES, DIGEST_LENGTH } from '../bin/bundle.cjs'
import { celParserAlone } from './cel-parser-alone.js'
import { asCommonJs, deferredImports } from './deferred-imports.js'

const root = fileURLToPath(new URL('..', import.meta.url))
process.chdir(root)
const require = createRequire(import.meta.url)
const node = (...words) => execFileSync(process.execPath, words, { stdio: ['ignore', 'ignore', 'inherit'] })
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name))
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0

/** JSON's kernel is kernel/index.ts. Each folder in kernel/ is a kernel of its own. */
function buildKernels() {
  const options = '-O3 --runtime stub --enable simd --noAssert --use abort= --initialMemory 64'.split(' ')
  for (const entry of filesIn('kernel').filter((path) => basename(path) === 'index.ts')) {
    const target = `dist/${basename(dirname(entry))}.wasm`
    const sources = readdirSync(dirname(entry)).filter((name) => name.endsWith('.ts'))
    if (sources.every((name) => modified(join(dirname(entry), name)) < modified(target))) continue
    node(require.resolve('assemblyscript/bin/asc.js'), entry, '-o', target, ...options)
  }
}

async function buildModules() {
  for (const name of readdirSync('dist')) if (!name.endsWith('.wasm')) rmSync(join('dist', name), { recursive: true })
  const entryPoints = filesIn('src').filter((path) => path.endsWith('.ts'))
  await build({ entryPoints, outdir: 'dist', format: 'esm', platform: 'node', target: 'node20' })
  if (!process.argv.includes('--no-types'))
    execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '--emitDeclarationOnly'], {
      stdio: 'inherit',
    })
}

async function buildManifest() {
  const { Plugin, settings } = await import('@oclif/core')
  settings.enableAutoTranspile = false
  const plugin = new Plugin({ root, type: 'core', ignoreManifest: true, errorOnManifestCreate: true })
  await plugin.load()
  writeFileSync('oclif.manifest.json', JSON.stringify(plugin.manifest))
}

const TARGET = { platform: 'node', target: 'node20' }
/** A bundle's text is a function, which bin/bundle.cjs calls. */
const OPENING = '(function(module,require,__filename){"use strict";const bundleRequire=require,{exports}=module;'
const BUNDLE_URL = '"use strict";const bundleUrl=require("node:url").pathToFileURL(__filename).href;'

/** Dependencies stay outside the bundles, and are loaded when their job comes up. */
async function compile(options) {
  const define = { 'import.meta.url': 'bundleUrl' }
  return (await build({ ...TARGET, write: false, bundle: true, packages: 'external', define, ...options })).outputFiles
}

async function compileWhole(entry, options) {
  const supported = { 'dynamic-import': false }
  const [{ text }] = await compile({ entryPoints: [entry], format: 'cjs', minify: true, supported, ...options })
  return text
}

function saveBundle(name, code) {
  // A bundle is read as Latin-1, which is quickest, and esbuild leaves regular expressions unescaped.
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
  const digest = createHash('sha256').update(code).digest('hex').slice(0, DIGEST_LENGTH)
  writeFileSync(`dist/bundle/${name}.cjs`, `${code.replace(/[^\0-\x7f]/g, escape)}//${digest}`)
}

const asFunction = (code) => `${OPENING}${code.includes('bundleUrl') ? BUNDLE_URL : ''}${code}})`

/** Saves the bundle `name`, and its chunks as `name-HASH`. */
async function bundleInChunks(name) {
  const entry = `src/cli/entries/${name}.ts`
  const splitting = { format: 'esm', splitting: true, outdir: 'dist/bundle', chunkNames: `${name}-[hash]` }
  const options = { entryPoints: [entry], minifyIdentifiers: true, plugins: [deferredImports(entry)] }
  for (const { path, text } of await compile({ ...splitting, ...options })) {
    const { code } = await transform(asCommonJs(text), { ...TARGET, minify: true })
    saveBundle(basename(path, '.js'), asFunction(code))
  }
}

async function buildBundles() {
  mkdirSync('dist/bundle')
  for (const [name, bundleName] of Object.entries(BUNDLED_PACKAGES)) {
    const code = await compileWhole(name, { packages: 'bundle', plugins: [celParserAlone] })
    saveBundle(bundleName, `/*\n${readFileSync(`node_modules/${name}/LICENSE`)}*/${asFunction(code)}`)
  }
  await bundleInChunks('print')
  await bundleInChunks('complete')
  // The TUI is loaded whole, so that no key waits for code.
  saveBundle('full', asFunction(await compileWhole('src/cli/entries/full.ts')))
  saveBundle('query-worker', BUNDLE_URL + (await compileWhole('src/tui/runtime/queries/query-worker.ts')))
  node('scripts/write-code-cache.cjs')
}

buildKernels()
await buildModules()
await buildManifest()
await buildBundles()
