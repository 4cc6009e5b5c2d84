/** A copy is no more readable than its originals. */
import { fchmodSync, fstatSync, realpathSync, statSync } from 'node:fs'
import { mayHaveAcl } from './attributes.js'

const OWNER = 0o600
const GROUP = 0o060
const ALL = 0o666
const READ_BY_ALL = 0o044

/** The mode to create a copy with. The umask narrows it further, and `narrowGroup` must follow before the first write. */
export function modeOfCopy(originals: readonly string[]): number {
  // Nothing is known of an original that has been deleted since it was read.
  return originals.reduce((mode, path) => mode & (OWNER | (statSync(path, { throwIfNoEntry: false })?.mode ?? 0)), ALL)
}

/** Takes the group's rights from a new copy whose group bits would let in other people than an original's do. */
export function narrowGroup(fd: number, copy: string, originals: readonly string[]): void {
  const { mode, gid } = fstatSync(fd)
  if ((mode & GROUP) === 0) return
  const admitsOthers = (path: string): boolean => {
    const original = statSync(path)
    if ((original.mode & READ_BY_ALL) === READ_BY_ALL) return false
    return original.gid !== gid || mayHaveAcl(realpathSync(path)) || mayHaveAcl(copy)
  }
  if (originals.some(admitsOthers)) fchmodSync(fd, mode & OWNER)
}
