/** The pairs of files that the words of a command line name. */
import { basename, join } from 'node:path'
import { parseHeader } from '../../sources/http/http.js'
import { resolveSource } from '../../sources/resolve.js'
import { fileSource, STDIN, type Source } from '../../sources/source.js'
import { Globs } from '../../sources/walk/globs.js'
import { withWildcardsExpanded } from '../../sources/wildcards.js'
import { UsageError } from '../../support/errors.js'
import { counted } from '../../support/words.js'
import type { Request } from '../options/request.js'
import type { DiffFlags } from './flags.js'
import { folderPairs, revisionTree, type Tree } from './folders.js'
import { gitPair } from './git.js'
import { areKubectlFolders } from './kubectl.js'
import { revisionPairs } from './revisions.js'
import type { Pair } from './sides.js'

export interface Pairs {
  /** `git` is one file, for which git has called us; `revisions` are the files of `--git`. */
  readonly kind: 'files' | 'folders' | 'git' | 'revisions'
  readonly pairs: readonly Pair[]
  /** What is compared, in a few words. */
  readonly title: string
  /** Whether these are the folders of `kubectl diff`, in which an empty file is an object that does not exist. */
  readonly isOfKubectl?: boolean
}

export function pairsNamedBy(words: readonly string[], flags: DiffFlags, request: Request): Pairs {
  const { console } = request
  if (flags.git !== undefined)
    return { kind: 'revisions', pairs: revisionPairs(flags.git, words, flags.glob, console), title: flags.git }
  const ofGit = gitPair(words)
  if (ofGit) {
    const isChosen = !flags.glob || new Globs(flags.glob).chooses((ofGit.new ?? ofGit.old)?.fileName ?? ofGit.name)
    return { kind: 'git', pairs: isChosen ? [ofGit] : [], title: ofGit.name }
  }
  const sides = withWildcardsExpanded(words)
  if (sides.length !== 2) {
    throw new UsageError(`diff takes two files or folders, and was given ${counted(sides.length, 'argument')}`, {
      hint: 'as in: lazy-json diff old.yaml new.yaml; for stdin, write -',
    })
  }
  const headers = (flags.header ?? []).map(parseHeader)
  const [old, fresh] = sides.map((word) => revisionTree(word, request) ?? resolveSource(word, headers)) as [
    Place,
    Place,
  ]
  if (old === STDIN && fresh === STDIN) throw new UsageError('only one side can be stdin')
  const title = [old, fresh].map((place, at) => ('open' in place ? place.name : sides[at])).join(' → ')
  if (!('open' in old) && !('open' in fresh)) {
    const isOfKubectl = areKubectlFolders(sides[0]!, sides[1]!)
    return { kind: 'folders', pairs: folderPairs(old, fresh, flags.hidden ?? false, request), title, isOfKubectl }
  }
  if (flags.glob) console.note('--glob chooses among the files of two folders, so it has no effect here')
  return { kind: 'files', pairs: [{ old: fileFacing(old, fresh), new: fileFacing(fresh, old) }], title }
}

type Place = Source | Tree

/** As in diff(1), a folder that faces a file stands for its own file of that name. */
function fileFacing(place: Place, other: Place): Source {
  if ('open' in place) return place
  const { path, bytes, fileName, name } = other as Source
  const fileBase = path === undefined && !bytes ? undefined : basename(fileName!)
  const file = fileBase && ('folder' in place ? fileSource(join(place.folder, fileBase)) : place.files.get(fileBase))
  if (!file)
    throw new UsageError(
      `the folder ${'folder' in place ? place.folder : 'of a revision'} cannot be compared with ${name}`,
    )
  return file
}
