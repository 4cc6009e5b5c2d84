// Loads a bundle with V8's code cache. Another version of Node rejects the cache, and compiles as usual.
const { existsSync, readFileSync } = require('node:fs')
const { join } = require('node:path')
const { Script } = require('node:vm')

/** What has been loaded, by the path of its cache. */
const scripts = new Map()

/** The bundle's text is a function, which takes what a module would be given. */
function loadBundle(name) {
  const filename = join(__dirname, `../dist/bundle/${name}.cjs`)
  const cachePath = `${filename}.cache`
  const cachedData = existsSync(cachePath) ? readFileSync(cachePath) : undefined
  const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData })
  const loaded = { exports: {} }
  script.runInThisContext()(loaded, requireForBundle, filename)
  scripts.set(cachePath, script)
  return loaded.exports
}

const requireForBundle = (name) => (name === '@marcbachmann/cel-js' ? loadBundle('cel') : require(name))

module.exports = { loadBundle, scripts }
