/** The safe write: after it the file is wholly new, or wholly as it was. */
import * as fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { nap, writeAll } from '../support/blocking.js'
import { errorCode, Failure, OutputError, reasonOf } from '../support/errors.js'
import { lazyModule } from '../support/package.js'
import { copyAttributes } from './disk/attributes.js'
import { modeOfCopy, narrowGroup } from './disk/copy-mode.js'
import { isRunning, whileLocked } from './disk/lock.js'

const os = lazyModule<typeof import('node:os')>('node:os')

/** Changes whenever the file does. Take it before reading. */
export type Stamp = string

export const ABSENT: Stamp = 'absent'

export function stampOf(path: string): Stamp {
  const stats = fs.statSync(path, { bigint: true, throwIfNoEntry: false })
  return stats ? [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join() : ABSENT
}

/** Whole, or in parts. */
type Bytes = Buffer | readonly Buffer[]

export class ChangedOnDisk extends OutputError {}

export function checkWritable(path: string): void {
  const stats = fs.statSync(path, { throwIfNoEntry: false })
  if (!stats) return
  if (!stats.isFile()) throw new OutputError(`cannot write ${path}: it is not a regular file`)
  // The system lets root write anything, so the mode is checked too.
  if ((stats.mode & 0o222) === 0 || !succeeds(() => fs.accessSync(path, fs.constants.W_OK))) {
    throw new OutputError(`cannot write ${path}: it is read-only`, { hint: 'make it writable first, with chmod u+w' })
  }
}

/**
 * Writes unless the file no longer has the `expected` stamp, and returns its new one. A file that has to be created is no
 * more readable than the `originals`, the files that the bytes were made from.
 */
export function writeSafely(
  path: string,
  bytes: Bytes,
  expected: Stamp | undefined,
  originals: readonly string[] = [],
): Stamp {
  const checkUnchanged = (): void => {
    if (expected !== undefined && stampOf(path) !== expected)
      throw new ChangedOnDisk(`${path} has changed on disk since it was read, and was not overwritten`)
  }
  try {
    checkUnchanged()
    checkWritable(path)
    const stats = fs.statSync(path, { throwIfNoEntry: false })
    const target = stats ? fs.realpathSync(path) : path
    const commit: Commit = (change) =>
      whileLocked(target, () => {
        checkUnchanged()
        change()
        return stampOf(path)
      })
    if (!stats) {
      return renameInto(target, modeOfCopy(originals), commit, (fd, temporary) => {
        narrowGroup(fd, temporary, originals)
        writeParts(fd, bytes)
      })
    }
    return (stats.nlink > 1 ? undefined : replace(target, bytes, stats, commit)) ?? overwrite(target, bytes, commit)
  } catch (error) {
    if (error instanceof Failure || errorCode(error) === undefined) throw error
    throw new OutputError(`cannot write ${path}: ${reasonOf(error)}; the file is as it was`, { cause: error })
  }
}

/** Makes a file that only the user can read, and that is whole or absent. */
export function createPrivate(path: string, bytes: Bytes): void {
  renameInto(
    path,
    0o600,
    (rename) => rename(),
    (fd) => writeParts(fd, bytes),
  )
}

/** Checks the file a last time and changes it, with no other lazy-json in between. Gives the new stamp. */
type Commit<Result = Stamp> = (change: () => void) => Result

function spareName(folder: string, target: string, suffix: string): string {
  const unique = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`
  return join(folder, `.${basename(target).slice(0, 50)}.lazy-json-${unique}.${suffix}`)
}

/** Removes the temporary files that killed processes left in a folder. Backups stay: they may be needed. */
export function removeAbandoned(folder: string): void {
  succeeds(() => {
    for (const name of fs.readdirSync(folder)) {
      const pid = /^\..+\.lazy-json-(\d+)-[\da-z]*\.tmp$/.exec(name)?.[1]
      if (pid !== undefined && !isRunning(Number(pid))) fs.rmSync(join(folder, name))
    }
  })
}

/** Returns the number of bytes. */
function writeParts(fd: number, bytes: Bytes): number {
  const parts = [bytes].flat()
  for (const part of parts) writeAll(fd, part)
  return parts.reduce((sum, { length }) => sum + length, 0)
}

/** Creates a file that is synced, or leaves none. */
function create(path: string, mode: number, fill: (fd: number) => void): void {
  const fd = fs.openSync(path, 'wx', mode)
  try {
    fill(fd)
    fs.fsyncSync(fd)
  } catch (error) {
    fs.rmSync(path, { force: true })
    throw error
  } finally {
    fs.closeSync(fd)
  }
}

/** Fills a temporary file, and gives it the name `target`. */
function renameInto<Result>(
  target: string,
  mode: number,
  commit: Commit<Result>,
  fill: (fd: number, temporary: string) => void,
): Result {
  const temporary = spareName(dirname(target), target, 'tmp')
  create(temporary, mode, (fd) => fill(fd, temporary))
  try {
    const result = commit(() => fs.renameSync(temporary, target))
    // Not every system can sync a folder.
    succeeds(() => withOpen(dirname(target), 'r', fs.fsyncSync))
    return result
  } catch (error) {
    succeeds(() => fs.rmSync(temporary))
    throw error
  }
}

class AttributesNotCopied extends Error {}

/** Renames a new file over the old. Undefined if that is not allowed, or would lose the owner, the ACL or an attribute. */
function replace(target: string, bytes: Bytes, stats: fs.Stats, commit: Commit): Stamp | undefined {
  try {
    return renameInto(target, 0o600, commit, (fd, temporary) => {
      const { uid, gid } = fs.fstatSync(fd)
      if (uid !== stats.uid || gid !== stats.gid) fs.fchownSync(fd, stats.uid, stats.gid)
      if (!copyAttributes(target, temporary)) throw new AttributesNotCopied()
      fs.ftruncateSync(fd, writeParts(fd, bytes))
      // The number of an inode is soon used again, so the time must tell the new file from the old.
      moveTimeOn(fd, stats.mtimeMs)
      // Last, since a write clears the setuid and setgid bits.
      fs.fchmodSync(fd, stats.mode & 0o7777)
    })
  } catch (error) {
    if (error instanceof AttributesNotCopied) return undefined
    if (['EACCES', 'EPERM', 'EBUSY', 'EROFS'].includes(errorCode(error) ?? '')) return undefined
    throw error
  }
}

/** Writes the file where it is, behind a backup that is put back on a failure. */
function overwrite(target: string, bytes: Bytes, commit: Commit): Stamp {
  const original = fs.readFileSync(target)
  const isFolderWritable = succeeds(() => fs.accessSync(dirname(target), fs.constants.W_OK))
  const backup = spareName(isFolderWritable ? dirname(target) : os().tmpdir(), target, 'backup')
  const put = (content: Bytes): void =>
    withOpen(target, 'r+', (fd) => {
      fs.ftruncateSync(fd, writeParts(fd, content))
      // A process that took a stamp during the write may have read half of each text. That stamp must not last.
      moveTimeOn(fd, fs.fstatSync(fd).mtimeMs)
      fs.fsyncSync(fd)
    })
  create(backup, 0o600, (fd) => writeAll(fd, original))
  let isBackupNeeded = false
  try {
    return commit(() => {
      try {
        put(bytes)
      } catch (error) {
        if (succeeds(() => put(original))) throw error
        isBackupNeeded = true
        throw new OutputError(`cannot write ${target}: ${reasonOf(error)}; its old content is safe in ${backup}`)
      }
    })
  } finally {
    if (!isBackupNeeded) fs.rmSync(backup)
  }
}

/** The coarsest file times, those of FAT, are two seconds apart. */
const COARSEST_TICK_MS = 2000

/** Sees to it that a file's time is no longer `mtimeMs`. Two writes within one tick of the clock get the same time. */
function moveTimeOn(fd: number, mtimeMs: number): void {
  const deadline = Date.now() + COARSEST_TICK_MS
  for (let tries = 0; Date.now() <= deadline; tries++) {
    const stats = fs.fstatSync(fd)
    if (stats.mtimeMs !== mtimeMs) return
    nap(tries)
    // Only the owner may set the time. Anyone who may write gets a new one by truncating.
    if (!succeeds(() => fs.futimesSync(fd, stats.atime, new Date()))) fs.ftruncateSync(fd, stats.size)
  }
}

function withOpen(path: string, flags: string, use: (fd: number) => void): void {
  const fd = fs.openSync(path, flags)
  try {
    use(fd)
  } finally {
    fs.closeSync(fd)
  }
}

function succeeds(action: () => void): boolean {
  try {
    action()
    return true
  } catch {
    return false
  }
}
