/** Where `--split` may write. Names come from the data, so none is trusted. */
import { lstatSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { errorCode, OutputError, reasonOf } from '../../support/errors.js'
import { quoted } from '../../support/words.js'

export function splitRefusal(name: string, reason: string, hint?: string): OutputError {
  return new OutputError(`--split: ${quoted(name)} ${reason}, so nothing was written`, { hint })
}

/** The path of the file that a name means, from the current folder and through no link. Two names of one file give one path. */
export function targetOf(name: string): string {
  if (/\p{Cc}/u.test(name)) throw splitRefusal(name, 'has a control character')
  if (/(?:^|[\\/])\.{0,2}$/.test(name)) throw splitRefusal(name, "is no file's name")
  const leaves = (path: string): boolean => isAbsolute(path) || path.split(sep)[0] === '..'
  const hint = 'change to the folder that is to hold the files, and name them from there'
  if (leaves(relative('.', name))) throw splitRefusal(name, 'is outside the current folder', hint)
  const target = relative(realpathSync('.'), withoutLinks(resolve(name), name))
  if (leaves(target)) throw splitRefusal(name, 'leads outside the current folder, through a link', hint)
  // Git runs what its own folder holds.
  if (target.split(sep).some((part) => part.toLowerCase() === '.git'))
    throw splitRefusal(name, "is in git's own folder")
  if (statSync(target || '.', { throwIfNoEntry: false })?.isFile() === false)
    throw splitRefusal(name, 'is not a regular file')
  return target
}

/** The real path of as much of `path` as exists, followed by the rest. */
function withoutLinks(path: string, name: string): string {
  try {
    if (lstatSync(path, { throwIfNoEntry: false })) return realpathSync(path)
  } catch (error) {
    if (errorCode(error) === undefined) throw error
    const isDangling = errorCode(error) === 'ENOENT'
    throw splitRefusal(name, isDangling ? 'goes through a link to nothing' : `cannot be used (${reasonOf(error)})`)
  }
  const parent = withoutLinks(dirname(path), name)
  if (statSync(parent, { throwIfNoEntry: false })?.isDirectory() === false)
    throw splitRefusal(name, `needs ${basename(parent)} to be a folder`)
  return join(parent, basename(path))
}
