/** The pairs of files that the words of a command line name. */
import { basename, join, relative } from 'node:path'
import { YAML_FORMAT } from '../../loaders/yaml/format.js'
import { parseHeader } from '../../sources/http/http.js'
import { filesUnder, resolveSource, type Folder } from '../../sources/resolve.js'
import { fileSource, STDIN, type Source } from '../../sources/source.js'
import { UsageError } from '../../support/errors.js'
import { counted } from '../../support/words.js'
import { compareStrings } from '../../tree/order.js'
import { areKubectlFolders } from './kubectl.js'

export interface Pair {
  /** Undefined where the file is only on the other side. */
  readonly old: Source | undefined
  readonly new: Source | undefined
  /** Set for files that the user did not name one by one. They have paths, and need not hold data. */
  readonly name?: string
}

export interface Pairs {
  readonly kind: 'files' | 'folders' | 'git'
  readonly pairs: readonly Pair[]
  /** What is compared, in a few words. */
  readonly title: string
  /** The name of the format that all the files have, whatever they are called. */
  readonly format?: string
}

export function pairsNamedBy(words: readonly string[], headerLines: readonly string[] = []): Pairs {
  const ofGit = gitPair(words)
  if (ofGit) return { kind: 'git', pairs: [ofGit], title: ofGit.name! }
  if (words.length !== 2) {
    throw new UsageError(`diff takes two files or folders, and was given ${counted(words.length, 'argument')}`, {
      hint: 'as in: lazy-json diff old.yaml new.yaml; for stdin, write -',
    })
  }
  const headers = headerLines.map(parseHeader)
  const [old, fresh] = words.map((word) => resolveSource(word, headers)) as [Source | Folder, Source | Folder]
  if (old === STDIN && fresh === STDIN) throw new UsageError('only one side can be stdin')
  const title = [old, fresh].map((place) => ('folder' in place ? place.folder : place.name)).join(' → ')
  if ('folder' in old && 'folder' in fresh) {
    // The name of kubectl's file ends with that of the object, which may well be `dashboard.json`.
    const format = areKubectlFolders(old.folder, fresh.folder) ? YAML_FORMAT.name : undefined
    return { kind: 'folders', pairs: folderPairs(old.folder, fresh.folder), title, format }
  }
  return { kind: 'files', pairs: [{ old: fileFacing(old, fresh), new: fileFacing(fresh, old) }], title }
}

/** As in diff(1), a folder that faces a file stands for its own file of that name. */
function fileFacing(place: Source | Folder, other: Source | Folder): Source {
  if (!('folder' in place)) return place
  const { path, name } = other as Source
  if (path === undefined) throw new UsageError(`the folder ${place.folder} cannot be compared with ${name}`)
  return fileSource(join(place.folder, basename(path)))
}

function folderPairs(oldFolder: string, newFolder: string): Pair[] {
  const namesIn = (folder: string): Set<string> =>
    new Set(Array.from(filesUnder(folder, isAnyFile), (path) => relative(folder, path)))
  const [oldNames, newNames] = [namesIn(oldFolder), namesIn(newFolder)]
  return [...new Set([...oldNames, ...newNames])].sort(compareStrings).map((name) => ({
    name,
    old: oldNames.has(name) ? fileSource(join(oldFolder, name)) : undefined,
    new: newNames.has(name) ? fileSource(join(newFolder, name)) : undefined,
  }))
}

function isAnyFile(): boolean {
  return true
}

const GIT_ARGUMENTS = 7
/** For a renamed or copied file, git adds the new path and a message. */
const GIT_RENAME_ARGUMENTS = 9
/** A file that is absent on one side has `.` for its hash and its mode. */
const ABSENT = '.'
const GIT_MODE = /^([0-7]{6}|\.)$/

/** git gives: the path, and then for each side a file with its content, its hash and its mode. */
function gitPair(words: readonly string[]): Pair | undefined {
  if (words.length !== GIT_ARGUMENTS && words.length !== GIT_RENAME_ARGUMENTS) return undefined
  const [oldName = '', oldFile = '', , oldMode = '', newFile = '', , newMode = '', newName = oldName] = words
  if (!GIT_MODE.test(oldMode) || !GIT_MODE.test(newMode)) return undefined
  const side = (file: string, mode: string, name: string, label: string): Source | undefined =>
    mode === ABSENT ? undefined : { ...fileSource(file), name: `${label}/${name}`, fileName: name }
  return {
    name: newName === oldName ? oldName : `${oldName} → ${newName}`,
    old: side(oldFile, oldMode, oldName, 'a'),
    new: side(newFile, newMode, newName, 'b'),
  }
}

/** For a file with a merge conflict, git gives only the path. It sets this variable for every external diff. */
export function isUnmergedInGit(words: readonly string[]): boolean {
  return words.length === 1 && process.env.GIT_DIFF_PATH_TOTAL !== undefined
}
