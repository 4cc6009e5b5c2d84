// Loads the bundled quick path with V8's code cache. Another version of Node rejects the cache and compiles as usual.
const { existsSync, readFileSync } = require('node:fs')
const { join } = require('node:path')
const { Script } = require('node:vm')

const filename = join(__dirname, '../dist/bundle/main.cjs')
const cachePath = `${filename}.cache`

function loadBundle() {
  const cachedData = existsSync(cachePath) ? readFileSync(cachePath) : undefined
  const source = `(function (module, require, __filename) {${readFileSync(filename, 'latin1')}\n})`
  const script = new Script(source, { filename, cachedData })
  const loaded = { exports: {} }
  script.runInThisContext()(loaded, require, filename)
  return { exports: loaded.exports, script }
}

module.exports = { loadBundle, cachePath }
