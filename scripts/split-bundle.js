// Bundles an entry as two parts, so that a small query on JSON does not wait for the other formats, editing or HTTP.
//
// Where the first part imports a function of a deferred module, it gets one that loads the second part and passes the
// call on. The second part is handed what it imports from the first, so no module is there twice. A module that cannot
// be deferred in this way joins the first part by itself: one whose classes or constants are imported, or whose
// functions are called while the first part loads.
import { createRequire } from 'node:module'
import { join, relative, resolve, sep } from 'node:path'
import { pathToFileURL } from 'node:url'
import { runInThisContext } from 'node:vm'

const DEFERRED = [
  /^src\/loaders\/(?!json\/)[^/]+\//,
  /^src\/loaders\/(edit-text|json\/(splice|enclosed|reindent|comments))\.ts/,
  /^src\/edit\//,
  /^src\/sources\/(http|remote|proxy|forges|code-pages|scripts|gzip-members)/,
  /^src\/render\/(mermaid|shape|stats|tree|diff)/,
  /^src\/cli\/(in-place|pager|jq\/self-test)\.ts/,
  /^src\/query\/jq\/(special-functions|time-text)\.ts/,
]

/** Of those, what a query on JSON calls all the same: to check flags, to tell the format, and to look for lost marks. */
const ALWAYS_NEEDED =
  /\/(format|recognise|csv\/(options|header|records|separator)|jwt\/load|log\/logfmt|edit\/losses)\.ts$/

/** The exports of a source file, as they are in dist/. */
async function exportsOf(path) {
  const built = path.replace(/^src/, 'dist').replace(/\.ts$/, '.js')
  return Object.entries(await import(pathToFileURL(built)))
}

const isClass = (value) => typeof value === 'function' && /^class\b/.test(value)
const isPlainFunction = (value) => typeof value === 'function' && !isClass(value)
/** Outside their own files these classes are only ever constructed, which can be passed on as a call can. */
const isOnlyConstructed = (value) => isClass(value) && /^\w+Comments$/.test(value.name)

/** The exports that pass from one part to the other. Each has a short key, which minifying leaves alone. */
class Crossings {
  list = []

  keyOf(path, name) {
    const known = this.list.find((crossing) => crossing.path === path && crossing.name === name)
    if (known) return known.key
    const key = `crossing${this.list.length}`
    this.list.push({ path, name, key })
    return key
  }

  /** Source text that exports a function `crossings`, which gives the wanted ones by their keys. */
  exported(isWanted) {
    const wanted = this.list.filter(isWanted)
    const imports = wanted.map(({ path, name, key }) => `import { ${name} as ${key} } from './${path}'\n`)
    return `${imports.join('')}export const crossings = () => ({ ${wanted.map(({ key }) => key).join()} })`
  }
}

/** An esbuild plugin that puts generated text in the place of the source files that `isReplaced` picks. */
function replacing(otherPart, isReplaced, textFor) {
  const loader = `let all; export const crossing = (key) => (all ??= bundleRequire('bundle:${otherPart}').crossings())[key]`
  return {
    name: 'other-part',
    setup(build) {
      build.onResolve({ filter: /^other-part$/ }, ({ path }) => ({ path, namespace: 'loader' }))
      build.onLoad({ filter: /./, namespace: 'loader' }, () => ({ contents: loader }))
      build.onResolve({ filter: /^\./ }, ({ path: written, resolveDir }) => {
        const path = relative('.', join(resolveDir, written)).replaceAll(sep, '/').replace(/\.js$/, '.ts')
        return isReplaced(path) ? { path, namespace: 'other-part', sideEffects: false } : undefined
      })
      build.onLoad({ filter: /./, namespace: 'other-part' }, async ({ path }) => ({
        // Without any export, esbuild would take a missing one for undefined, and report nothing.
        contents: `import { crossing } from 'other-part'\nexport {}\n${await textFor(path)}`,
      }))
    },
  }
}

/** The key of the first function that a part calls in the other while it loads, if it calls any. */
function keyCalledOnLoad(code, name) {
  const filename = resolve(`dist/bundle/${name}.cjs`)
  let called
  const otherPart = { crossings: () => new Proxy({}, { get: (_, key) => void (called = key) }) }
  const require = (id) => (id.startsWith('bundle:') ? otherPart : createRequire(filename)(id))
  try {
    runInThisContext(code)({ exports: {} }, require, filename)
  } catch (error) {
    if (!called) throw error
  }
  return called
}

/**
 * Gives the code of both parts, by their names. `compile` takes more options for esbuild and gives its result, whose
 * code is a function as bin/bundle.cjs calls it.
 */
export async function splitBundle(name, entries, compile) {
  const restName = `${name}-rest`
  const crossings = new Crossings()
  const undeferred = new Set()
  const compileText = async (contents, plugin) => {
    const stdin = { contents, resolveDir: '.' }
    const { outputFiles, metafile } = await compile({ stdin, plugins: [plugin], metafile: true, logLevel: 'silent' })
    return { code: outputFiles[0].text, modules: new Set(Object.keys(metafile.inputs)) }
  }

  const isDeferred = (path) =>
    !undeferred.has(path) && !ALWAYS_NEEDED.test(path) && DEFERRED.some((pattern) => pattern.test(path))
  const forwarding = replacing(restName, isDeferred, async (path) => {
    const functions = (await exportsOf(path)).filter(([, value]) => isPlainFunction(value) || isOnlyConstructed(value))
    const forward = ([name, value]) => {
      const target = `${isClass(value) ? 'new ' : ''}(crossing('${crossings.keyOf(path, name)}'))`
      return `export function ${name}(...given) { return ${target}(...given) }`
    }
    return functions.map(forward).join('\n')
  })
  const reexports = entries.map((entry) => `export * from './${entry}'\n`).join('')
  const compileFirst = (isWanted) => compileText(`${reexports}${crossings.exported(isWanted)}`, forwarding)

  /** Each round finds modules that cannot be deferred, or is the last. */
  const modulesOfFirst = async () => {
    for (;;) {
      const count = undeferred.size
      try {
        const { code, modules } = await compileFirst(() => false)
        const called = keyCalledOnLoad(code, name)
        if (called === undefined) return modules
        undeferred.add(crossings.list.find(({ key }) => key === called).path)
      } catch (error) {
        for (const { text } of error.errors ?? []) {
          const path = /^No matching export in "other-part:(.+?)"/.exec(text)?.[1]
          if (path) undeferred.add(path)
        }
        if (undeferred.size === count) throw error
      }
    }
  }

  const modules = await modulesOfFirst()
  const isInFirst = (path) => modules.has(path)
  const handedOver = replacing(name, isInFirst, async (path) => {
    const take = ([name]) => `export const ${name} = /* @__PURE__ */ crossing('${crossings.keyOf(path, name)}')`
    return (await exportsOf(path)).map(take).join('\n')
  })
  const isForwarded = ({ path }) => modules.has(`other-part:${path}`)
  const rest = await compileText(crossings.exported(isForwarded), handedOver)
  const first = await compileFirst(({ path, key }) => isInFirst(path) && rest.code.includes(`"${key}"`))
  return { [name]: first.code, [restName]: rest.code }
}
