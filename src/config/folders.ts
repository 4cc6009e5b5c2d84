/** Where the user's own files are. Never the current folder, so a relative setting is ignored. */
import { isAbsolute, join } from 'node:path'
import { lazyModule } from '../support/package.js'

const os = lazyModule<typeof import('node:os')>('node:os')

function userFolder(variable: string, onWindows: string, ...underHome: string[]): string {
  const { env, platform } = process
  const given = [env[variable], platform === 'win32' ? env[onWindows] : undefined].find(
    (path) => path && isAbsolute(path),
  )
  return join(given ?? join((platform !== 'win32' && env.HOME) || os().homedir(), ...underHome), 'lazy-json')
}

export function configFolder(): string {
  return userFolder('XDG_CONFIG_HOME', 'APPDATA', '.config')
}

/** For what can be downloaded again. */
export function cacheFolder(): string {
  return userFolder('XDG_CACHE_HOME', 'LOCALAPPDATA', '.cache')
}

/** For query history, recovery files and debug logs. */
export function stateFolder(): string {
  return userFolder('XDG_STATE_HOME', 'LOCALAPPDATA', '.local', 'state')
}
