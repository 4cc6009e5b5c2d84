/** The safe write: after it the file is wholly new, or wholly as it was. */
import * as fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { writeAll } from '../support/blocking.js'
import { errorCode, Failure, OutputError, reasonOf } from '../support/errors.js'
import { lazyModule } from '../support/package.js'
import { copyAttributes } from './attributes.js'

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

function checkWritable(path: string): void {
  const stats = fs.statSync(path, { throwIfNoEntry: false })
  if (!stats) return
  if (!stats.isFile()) throw new OutputError(`cannot write ${path}: it is not a regular file`)
  // The system lets root write anything, so the mode is checked too.
  if ((stats.mode & 0o222) === 0 || !succeeds(() => fs.accessSync(path, fs.constants.W_OK))) {
    throw new OutputError(`cannot write ${path}: it is read-only`, { hint: 'make it writable first, with chmod u+w' })
  }
}

/** Writes unless the file no longer has the `expected` stamp, and returns its new one. */
export function writeSafely(path: string, bytes: Bytes, expected: Stamp | undefined): Stamp {
  const checkUnchanged = (): void => {
    if (expected !== undefined && stampOf(path) !== expected)
      throw new ChangedOnDisk(`${path} has changed on disk since it was read, and was not overwritten`)
  }
  try {
    checkUnchanged()
    checkWritable(path)
    const stats = fs.statSync(path, { throwIfNoEntry: false })
    const target = stats ? fs.realpathSync(path) : path
    if (stats && stats.nlink > 1) overwrite(target, bytes, checkUnchanged)
    else if (!replace(target, bytes, stats, checkUnchanged)) overwrite(target, bytes, checkUnchanged)
    return stampOf(path)
  } catch (error) {
    if (error instanceof Failure || errorCode(error) === undefined) throw error
    throw new OutputError(`cannot write ${path}: ${reasonOf(error)}; the file is as it was`, { cause: error })
  }
}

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

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return errorCode(error) !== 'ESRCH'
  }
}

/** Returns their length. */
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

class AttributesNotCopied extends Error {}

/** Renames a new file over the old. False if that is not allowed, or would lose the owner, the ACL or an attribute. */
function replace(target: string, bytes: Bytes, stats: fs.Stats | undefined, checkUnchanged: () => void): boolean {
  const temporary = spareName(dirname(target), target, 'tmp')
  try {
    create(temporary, stats ? 0o600 : 0o666, (fd) => {
      if (!stats) return void writeParts(fd, bytes)
      const { uid, gid } = fs.fstatSync(fd)
      if (uid !== stats.uid || gid !== stats.gid) fs.fchownSync(fd, stats.uid, stats.gid)
      if (!copyAttributes(target, temporary)) throw new AttributesNotCopied()
      fs.ftruncateSync(fd, writeParts(fd, bytes))
      // Last, since a write clears the setuid and setgid bits.
      fs.fchmodSync(fd, stats.mode & 0o7777)
    })
    checkUnchanged()
    fs.renameSync(temporary, target)
  } catch (error) {
    succeeds(() => fs.rmSync(temporary))
    if (error instanceof AttributesNotCopied) return false
    if (stats && ['EACCES', 'EPERM', 'EBUSY', 'EROFS'].includes(errorCode(error) ?? '')) return false
    throw error
  }
  // Not every system can sync a folder.
  succeeds(() => withOpen(dirname(target), 'r', fs.fsyncSync))
  return true
}

/** Writes the file where it is, behind a backup that is put back on a failure. */
function overwrite(target: string, bytes: Bytes, checkUnchanged: () => void): void {
  const original = fs.readFileSync(target)
  const isFolderWritable = succeeds(() => fs.accessSync(dirname(target), fs.constants.W_OK))
  const backup = spareName(isFolderWritable ? dirname(target) : os().tmpdir(), target, 'backup')
  const put = (content: Bytes): void =>
    withOpen(target, 'r+', (fd) => {
      fs.ftruncateSync(fd, writeParts(fd, content))
      fs.fsyncSync(fd)
    })
  create(backup, 0o600, (fd) => writeAll(fd, original))
  let isTouched = false
  try {
    checkUnchanged()
    isTouched = true
    put(bytes)
  } catch (error) {
    if (isTouched && !succeeds(() => put(original))) {
      throw new OutputError(`cannot write ${target}: ${reasonOf(error)}; its old content is safe in ${backup}`)
    }
    fs.rmSync(backup)
    throw error
  }
  fs.rmSync(backup)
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
