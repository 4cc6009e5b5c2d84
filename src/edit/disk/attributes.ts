/**
 * ACLs and extended attributes, for which Node has no call. On Linux an ACL is one of the extended attributes, and the
 * optional `@napi-rs/xattr` reaches them all. On macOS, and where that package is missing, the system's `cp` copies them.
 */
import { lazyModule } from '../../support/package.js'

interface Xattr {
  listAttributesSync(path: string): string[]
  getAttributeSync(path: string, name: string): Buffer | null
  setAttributeSync(path: string, name: string, value: Uint8Array): void
  removeAttributeSync(path: string, name: string): void
}

const childProcess = lazyModule<typeof import('node:child_process')>('node:child_process')
const xattrPackage = lazyModule<Xattr>('@napi-rs/xattr')

/** GNU's `cp` counts the ACL as part of the mode. That of macOS cannot leave the content out. */
const CP_OPTIONS: Partial<Record<NodeJS.Platform, readonly string[]>> = {
  linux: ['--attributes-only', '--preserve=mode,xattr'],
  darwin: ['-p'],
}

const ACL = 'system.posix_acl_access'
/** The kernel computes these from a file's own content. */
const CHECKSUMS = ['security.ima', 'security.evm']

let isXattrMissing = false

function xattr(): Xattr | undefined {
  try {
    return process.platform === 'linux' && !isXattrMissing ? xattrPackage() : undefined
  } catch {
    isXattrMissing = true
    return undefined
  }
}

/** Gives the existing file `to` the attributes of `from`, and perhaps its content. False unless all of them arrived. */
export function copyAttributes(from: string, to: string): boolean {
  const calls = xattr()
  if (calls) return copyByCalls(calls, from, to)
  const options = CP_OPTIONS[process.platform]
  if (!options) return false
  return childProcess().spawnSync('cp', [...options, '--', from, to], { stdio: 'ignore' }).status === 0
}

function copyByCalls(calls: Xattr, from: string, to: string): boolean {
  try {
    const names = calls.listAttributesSync(from).filter((name) => !CHECKSUMS.includes(name))
    // A new file has taken on its folder's default ACL.
    if (!names.includes(ACL) && calls.listAttributesSync(to).includes(ACL)) calls.removeAttributeSync(to, ACL)
    for (const name of names) {
      const value = calls.getAttributeSync(from, name)
      if (!value) return false
      // Setting a security label can be forbidden even where the file has that label already.
      if (!calls.getAttributeSync(to, name)?.equals(value)) calls.setAttributeSync(to, name, value)
    }
    return true
  } catch {
    return false
  }
}

/** Whether the group bits of a file's mode may be the mask of a Linux ACL, and not the rights of the file's group. */
export function mayHaveAcl(path: string): boolean {
  try {
    return xattr()?.listAttributesSync(path).includes(ACL) ?? process.platform === 'linux'
  } catch {
    return true
  }
}
