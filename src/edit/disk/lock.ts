/**
 * Keeps other lazy-json processes from writing a file between our last check of that file and our write. Node has no
 * `flock`, so a lock is a file that only one process can create, and that holds its owner's `PID HOST`.
 */
import * as fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { nap } from '../../support/blocking.js'
import { errorCode, OutputError } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'

const os = lazyModule<typeof import('node:os')>('node:os')

const PATIENCE_MS = 30_000
const NAP_MS = 2
/** A lock whose owner cannot be asked after, being unnamed or on another machine, is abandoned at this age. */
const OLDEST_UNKNOWN_MS = 20_000

/**
 * Runs `write` under two locks. The one beside the file is seen from other machines and containers. The one named after
 * the inode is seen through every hard link, and by users who cannot write to the folder. A lock that cannot be made at
 * all is done without.
 */
export function whileLocked<Result>(path: string, write: () => Result): Result {
  return holding(join(dirname(path), `.${basename(path).slice(0, 50)}.lazy-json.lock`), path, () => {
    const stats = fs.statSync(path, { bigint: true, throwIfNoEntry: false })
    // TMPDIR is not used, since two processes may disagree on it.
    const shared = process.platform === 'win32' ? os().tmpdir() : '/tmp'
    return stats ? holding(join(shared, `.lazy-json-${stats.dev}-${stats.ino}.lock`), path, write) : write()
  })
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return errorCode(error) !== 'ESRCH'
  }
}

function holding<Result>(lock: string, path: string, work: () => Result): Result {
  if (!acquire(lock, path)) return work()
  try {
    return work()
  } finally {
    remove(lock)
  }
}

/** Waits for the lock. False if no lock can be had in that place. */
function acquire(lock: string, path: string): boolean {
  const deadline = Date.now() + PATIENCE_MS
  for (;;) {
    const outcome = create(lock)
    if (outcome !== 'taken') return outcome === 'created'
    if (isAbandoned(lock)) {
      // Two processes may both find it abandoned. Without a second lock, one could remove the other's fresh one.
      if (!holding(`${lock}.break`, path, () => !isAbandoned(lock) || remove(lock))) return false
    } else if (Date.now() > deadline) {
      throw new OutputError(`cannot write ${path}: another lazy-json is writing it`, {
        hint: `if none is running, delete ${lock}`,
      })
    } else nap(NAP_MS)
  }
}

function create(lock: string): 'created' | 'taken' | 'impossible' {
  let fd: number
  try {
    fd = fs.openSync(lock, 'wx', 0o644)
  } catch (error) {
    return errorCode(error) === 'EEXIST' ? 'taken' : 'impossible'
  }
  try {
    fs.writeSync(fd, `${process.pid} ${os().hostname()}\n`)
  } catch {
    // On a full disk the lock holds without its owner's name.
  } finally {
    fs.closeSync(fd)
  }
  return 'created'
}

function isAbandoned(lock: string): boolean {
  const stats = fs.lstatSync(lock, { throwIfNoEntry: false })
  if (!stats) return false
  const [, pid, host] = /^(\d+) (.*)\n$/.exec(stats.isFile() ? ownerOf(lock) : '') ?? []
  if (host !== os().hostname()) return Date.now() - stats.mtimeMs > OLDEST_UNKNOWN_MS
  // A process writes one file at a time, so a lock with our own number is that of an earlier process.
  return Number(pid) === process.pid || !isRunning(Number(pid))
}

function ownerOf(lock: string): string {
  try {
    return fs.readFileSync(lock, 'utf8')
  } catch {
    return '' // The lock has just been released, or is private to another user.
  }
}

/** False if the lock is still there, as another user's is in a sticky folder. */
function remove(lock: string): boolean {
  try {
    fs.unlinkSync(lock)
    return true
  } catch (error) {
    return errorCode(error) === 'ENOENT'
  }
}
