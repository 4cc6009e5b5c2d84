/** What a word on the command line names. */
import { fstatSync, readdirSync, statSync, type Stats } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { errorCode, InputError, reasonOf, UsageError } from '../support/errors.js'
import { nearest } from '../support/nearest.js'
import { lazyModule } from '../support/package.js'
import { isPipe } from './descriptor.js'
import { revisionSource } from './git/revision.js' // deferred
import { forgeRequests } from './http/forges.js'
import { httpSource, parseAddress, type HeaderList } from './http/http.js'
import { archivedSource } from './packed/archived-source.js' // deferred
import { fileSource, STDIN, type Source } from './source.js'

const os = lazyModule<typeof import('node:os')>('node:os')

export interface Folder {
  readonly folder: string
}

export function resolveSource(word: string, headers: HeaderList = []): Source | Folder {
  if (word === '-') return STDIN
  for (const path of new Set([word, expandPath(word)])) {
    const stats = statsOf(path)
    if (stats) return stats.isDirectory() ? { folder: path } : fileSource(path, stats.isFile())
  }
  const archived = /[\\/]/.test(word) && !word.includes('://') ? archivedSource(expandPath(word)) : undefined
  if (archived) return archived
  const forge = forgeRequests(word)
  if (forge) return httpSource(forge, headers)
  const scheme = /^([a-z][a-z\d+.-]+):\/\//i.exec(word)?.[1]
  if (scheme === undefined) {
    const ofRevision = word.includes(':') ? revisionSource(word) : undefined
    if (ofRevision) return ofRevision
    throw missingFile(word)
  }
  if (!/^https?$/i.test(scheme)) {
    throw new UsageError(`cannot read ${scheme}:// addresses`, {
      hint: 'a source is a file, a folder, or an http://, https://, github:// or gitlab:// address',
    })
  }
  return httpSource(parseAddress(word), headers)
}

/** With `~` and `$VAR` expanded, as a shell would have if the word had not been quoted. */
export function expandPath(path: string): string {
  return path
    .replace(/^~(?=$|[\\/])/, () => os().homedir())
    .replace(/\$(\w+)|\$\{(\w+)\}/g, (whole, bare?: string, braced?: string) => process.env[(bare ?? braced)!] ?? whole)
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path)
  } catch (error) {
    // Windows denies access with EPERM.
    if (['EACCES', 'EPERM', 'ELOOP'].includes(errorCode(error) ?? ''))
      throw new InputError(`cannot read ${path}: ${reasonOf(error)}`)
    return undefined
  }
}

export const EXPRESSION_HINT = 'an expression goes after -e'

function missingFile(path: string): InputError {
  const siblings = statsOf(dirname(path))?.isDirectory() ? readdirSync(dirname(path)) : []
  const near = nearest(basename(path), siblings)
  const isExpression = /^(\.$|\.[\w["]|_[.[]|[[{])|\|/.test(path)
  const isAddress = /^([a-z\d-]+\.)+[a-z]{2,}(:\d+)?\//i.test(path) && !statsOf(path.split('/')[0]!)
  const otherKind = isExpression ? EXPRESSION_HINT : isAddress ? 'an address starts with https://' : undefined
  const ofGit = /^[\w~^@/-]{2,}:[^/\\]/.test(path)
    ? 'as REV:PATH, it names no revision of a git repository here'
    : undefined
  const hint = near ? `did you mean ${join(dirname(path), near)}?` : (otherKind ?? ofGit)
  return new InputError(`cannot read ${path}: no such file or folder`, { hint })
}

/** Whether stdin is a pipe, a socket or a redirected file. */
export function isStdinPiped(): boolean {
  try {
    const stats = fstatSync(0)
    return isPipe(stats) || stats.isFile()
  } catch {
    return false // It is closed.
  }
}

/** The wanted files under a folder, in path order. `.git`, node_modules and links to folders are left out. */
export function* filesUnder(
  folder: string,
  isWanted: (name: string) => boolean,
  options: { readonly entersHidden?: boolean; readonly skipsUnreadable?: boolean } = {},
): Generator<string> {
  let entries
  try {
    entries = readdirSync(folder, { withFileTypes: true })
  } catch (error) {
    if (options.skipsUnreadable) return
    throw new InputError(`cannot read ${folder}: ${reasonOf(error)}`)
  }
  const sorted = entries.map((entry) => ({ entry, key: entry.name + (entry.isDirectory() ? '/' : '') }))
  for (const { entry } of sorted.sort((a, b) => (a.key < b.key ? -1 : 1))) {
    const path = join(folder, entry.name)
    if (!entry.isDirectory()) {
      if (isWanted(entry.name) && (entry.isFile() || statsOf(path)?.isFile())) yield path
    } else if ((options.entersHidden || !entry.name.startsWith('.')) && !['.git', 'node_modules'].includes(entry.name))
      yield* filesUnder(path, isWanted, options)
  }
}
