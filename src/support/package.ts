import { fileURLToPath } from 'node:url'

/** A file shipped in this package. The source, its build and the bundles all sit two folders below the root. */
export function packageFile(relativePath: string): string {
  return fileURLToPath(new URL(`../../${relativePath}`, import.meta.url))
}

/** Only a bundle has this, from bin/bundle.cjs. */
declare const bundleRequire: NodeJS.Require | undefined

function requireHere(): NodeJS.Require {
  if (typeof bundleRequire === 'function') return bundleRequire
  return process.getBuiltinModule('node:module').createRequire(import.meta.url)
}

/** The file that a dependency's name stands for. */
export function moduleFile(name: string): string {
  return process
    .getBuiltinModule('node:module')
    .createRequire(import.meta.url)
    .resolve(name)
}

/**
 * Defers loading a dependency, or a costly Node module, until its first use. It is synchronous because the library's
 * calls are: `const yaml = lazyModule<typeof import('yaml')>('yaml')`, then `yaml().parse(…)`.
 */
export function lazyModule<Module>(name: string): () => Module {
  let loaded: Module | undefined
  return () => (loaded ??= requireHere()(name) as Module)
}
