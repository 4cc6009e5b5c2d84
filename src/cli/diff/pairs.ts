/** The pairs of files that the words of a command line name. */
import { basename, join, relative } from 'node:path'
import { parseHeader } from '../../sources/http/http.js'
import { filesUnder, resolveSource, type Folder } from '../../sources/resolve.js'
import { fileSource, STDIN, type Source } from '../../sources/source.js'
import { withWildcardsExpanded } from '../../sources/wildcards.js'
import { UsageError } from '../../support/errors.js'
import { counted } from '../../support/words.js'
import { compareStrings } from '../../tree/order.js'
import { gitPair } from './git.js'
import { areKubectlFolders } from './kubectl.js'

export interface Pair {
  /** Undefined where the file is only on the other side. */
  readonly old: Source | undefined
  readonly new: Source | undefined
  /** Set for files that the user did not name one by one. They have paths, and need not hold data. */
  readonly name?: string
  /** What changed beside the content, such as the mode. */
  readonly remarks?: readonly string[]
  /** Whether the content is a link's target or a submodule's commit, and so is no data. */
  readonly isPointer?: boolean
}

export interface Pairs {
  readonly kind: 'files' | 'folders' | 'git'
  readonly pairs: readonly Pair[]
  /** What is compared, in a few words. */
  readonly title: string
  /** Whether these are the folders of `kubectl diff`, in which an empty file is an object that does not exist. */
  readonly isOfKubectl?: boolean
}

export function pairsNamedBy(words: readonly string[], headerLines: readonly string[] = []): Pairs {
  const ofGit = gitPair(words)
  if (ofGit) return { kind: 'git', pairs: [ofGit], title: ofGit.name }
  const sides = withWildcardsExpanded(words)
  if (sides.length !== 2) {
    throw new UsageError(`diff takes two files or folders, and was given ${counted(sides.length, 'argument')}`, {
      hint: 'as in: lazy-json diff old.yaml new.yaml; for stdin, write -',
    })
  }
  const headers = headerLines.map(parseHeader)
  const [old, fresh] = sides.map((word) => resolveSource(word, headers)) as [Source | Folder, Source | Folder]
  if (old === STDIN && fresh === STDIN) throw new UsageError('only one side can be stdin')
  const title = [old, fresh].map((place) => ('folder' in place ? place.folder : place.name)).join(' → ')
  if ('folder' in old && 'folder' in fresh) {
    const isOfKubectl = areKubectlFolders(old.folder, fresh.folder)
    return { kind: 'folders', pairs: folderPairs(old.folder, fresh.folder), title, isOfKubectl }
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
