// Builds dist/: the WebAssembly kernel, the modules, the oclif manifest, and the bundles with their code cache.
// --no-types leaves out the library's declarations, which take most of the time.
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { BUNDLED_PACKAGES, DIGEST_LENGTH } from '../bin/bundle.cjs'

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

/** Dependencies stay outside the bundles, and are loaded when their job comes up. */
async function buildBundles() {
  const bundle = async (entryPoints, opening, closing, packages = 'external') => {
    const { outputFiles } = await build({
      write: false,
      entryPoints,
      outdir: 'dist/bundle',
      outExtension: { '.js': '.cjs' },
      bundle: true,
      packages,
      format: 'cjs',
      platform: 'node',
      target: 'node20',
      minify: true,
      supported: { 'dynamic-import': false },
      define: { 'import.meta.url': 'bundleUrl' },
      banner: { js: `${opening}"use strict";const bundleUrl=require("node:url").pathToFileURL(__filename).href;` },
      footer: { js: closing },
    })
    // A bundle is read as Latin-1, which is quickest, and esbuild leaves regular expressions unescaped.
    const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
    for (const { path, text } of outputFiles) {
      const digest = createHash('sha256').update(text).digest('hex').slice(0, DIGEST_LENGTH)
      writeFileSync(path, `${text.replace(/[^\0-\x7f]/g, escape)}//${digest}`)
    }
  }
  const wrapper = '(function(module,require,__filename){"use strict";const bundleRequire=require,{exports}=module;'
  mkdirSync('dist/bundle')
  for (const [name, bundleName] of Object.entries(BUNDLED_PACKAGES)) {
    const licence = readFileSync(`node_modules/${name}/LICENSE`)
    await bundle({ [bundleName]: name }, `/*\n${licence}*/${wrapper}`, '})', 'bundle')
  }
  await bundle(filesIn('src/cli/entries'), wrapper, '})')
  await bundle(['src/tui/runtime/query-worker.ts'], '', '')
  node('scripts/write-code-cache.cjs')
}

buildKernels()
await buildModules()
await buildManifest()
await buildBundles()
