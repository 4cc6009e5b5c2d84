// Keeps code out of a command's start. In a bundle, the functions of an import that is marked like this one are loaded
// at their first call, and the target of an `await import()` when that line runs:
//
//     import { loadXml } from './load.js' // deferred
//
// esbuild's code splitting decides which code goes into which chunk. Outside the bundles the mark is only a comment.
import { readFile } from 'node:fs/promises'
import { dirname, join, relative, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'

const DEFERRED_IMPORT = /^import \{([^}]*)\} from '(\..+)' \/\/ deferred$/gm

/** Source text for functions that load their namesakes from `specifier`, and pass each call on. */
async function forwardersFor(importer, list, specifier) {
  const built = await import(pathToFileURL(join('dist', relative('src', dirname(importer)), specifier)))
  const names = list.split(',').map((name) => name.trim())
  const forwarderFor = (name) => {
    if (typeof built[name] !== 'function' || /^class\b/.test(built[name]))
      throw new Error(`only a function can be deferred, under its own name, and "${name}" of ${specifier} is none`)
    // `asCommonJs` makes this import synchronous.
    const target = `(loaded_${name} ??= import('${specifier}').${name})`
    return `let loaded_${name}; function ${name}(...given) { return ${target}(...given) }`
  }
  return names
    .filter((name) => name !== '' && !name.startsWith('type '))
    .map(forwarderFor)
    .join('\n')
}

/** The esbuild plugin for the bundle that starts at the file `entry`. */
export function deferredImports(entry) {
  return {
    name: 'deferred-imports',
    setup(build) {
      build.onLoad({ filter: /\.ts$/, namespace: 'file' }, async ({ path }) => {
        let contents = await readFile(path, 'utf8')
        for (const [statement, list, specifier] of contents.matchAll(DEFERRED_IMPORT))
          contents = contents.replace(statement, await forwardersFor(path, list, specifier))
        return { contents, loader: 'ts' }
      })
      // esbuild makes a chunk for each set of users. Every deferred module is made to import the entry, so that all
      // the code of the start has the same users, and stays in one chunk.
      build.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
        kind === 'dynamic-import' ? { path: relative('.', join(resolveDir, path)), namespace: 'deferred' } : undefined,
      )
      build.onLoad({ filter: /./, namespace: 'deferred' }, ({ path }) => ({
        contents: `import ${JSON.stringify(resolve(entry))}; export * from ${JSON.stringify(resolve(path))}`,
        resolveDir: '.',
      }))
    },
  }
}

/**
 * esbuild splits only into ES modules, and Node 20 has no code cache for those. Its own conversion would put a getter
 * in the way of each use of an import, so here `import { a as b } from "x"` becomes `var { a: b } = require("x")`.
 */
export function asCommonJs(chunk) {
  const required = (path) => `require("${path.replace(/^\.\/(.+)\.js$/, 'bundle:$1')}")`
  const bound = (clause) => clause.replace('* as ', '').replaceAll(' as ', ': ')
  return chunk
    .replace(/^import ([^";]+) from "(.+)";$/gm, (_, clause, path) => `var ${bound(clause)} = ${required(path)};`)
    .replace(/^import "(.+)";$/gm, (_, path) => `${required(path)};`)
    .replace(/\bimport\("(.+?)"\)/g, (_, path) => required(path))
    .replace(/^export (\{[^}]*\});$/m, (_, list) => `module.exports = ${list.replace(/(\S+) as ([\w$]+)/g, '$2: $1')};`)
}
