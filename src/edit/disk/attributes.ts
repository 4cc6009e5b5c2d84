/** ACLs and extended attributes. Node has no call for them, so the system's `cp` copies them. */
import { lazyModule } from '../support/package.js'

const childProcess = lazyModule<typeof import('node:child_process')>('node:child_process')

/** GNU's `cp` counts the ACL as part of the mode. That of macOS cannot leave the content out. */
const CP_OPTIONS: Partial<Record<NodeJS.Platform, readonly string[]>> = {
  linux: ['--attributes-only', '--preserve=mode,xattr'],
  darwin: ['-p'],
}

/** Gives an existing file the attributes of another, and perhaps its content. False unless all of them arrived. */
export function copyAttributes(from: string, to: string): boolean {
  const options = CP_OPTIONS[process.platform]
  if (!options) return false
  return childProcess().spawnSync('cp', [...options, '--', from, to], { stdio: 'ignore' }).status === 0
}
