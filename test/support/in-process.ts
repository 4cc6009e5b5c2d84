import { closeSync, openSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { onTestFinished, vi } from 'vitest'
import { Console } from '../../src/cli/console/console.js'
import { explore } from '../../src/cli/explore.js'

/** Runs the main command in this process, in a sandbox's folder, with flags as the parsers give them. */
export async function exploreHere(box, names, flags) {
  vi.stubEnv('XDG_CONFIG_HOME', join(box.home, '.config'))
  vi.stubEnv('XDG_STATE_HOME', box.home)
  onTestFinished(() => void vi.unstubAllEnvs())
  const console = new Console()
  const path = join(box.home, 'stdout')
  console.fd = openSync(path, 'w')
  let stderr = ''
  console.say = (text) => void (stderr += text)
  const words = names.map((name) => join(box.folder, name))
  const status = await console.run(() => explore(words, flags, console))
  closeSync(console.fd)
  return { status, stdout: readFileSync(path, 'utf8'), stderr }
}
