/**
 * kubectl runs the first word of `KUBECTL_EXTERNAL_DIFF` with two folders, and puts the other words after them. So
 * `lazy-json diff` arrives as `lazy-json LIVE MERGED diff`.
 */
import { existsSync, statSync } from 'node:fs'
import { basename } from 'node:path'

/** Whether they have the names that kubectl gives its temporary folders. */
export function areKubectlFolders(old: string, fresh: string): boolean {
  return /^LIVE-\d+$/.test(basename(old)) && /^MERGED-\d+$/.test(basename(fresh))
}

/** Whether `diff`, after these two words, is the command and not a third source. */
export function isCalledByKubectl(first: string, second: string): boolean {
  const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory()
  return isFolder(first) && isFolder(second) && (areKubectlFolders(first, second) || !existsSync('diff'))
}
