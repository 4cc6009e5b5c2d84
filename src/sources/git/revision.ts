/** `REV:PATH`, a file or folder as it is in one of git's revisions. */
import { InputError } from '../../support/errors.js'
import { memorySource, type Source } from '../source.js'
import { fieldsOf, git, gitObjects, type GitObject } from './objects.js'

/** A revision may hold colons in braces, as in `main@{10:00}`. It is empty for the index, or `:2` for a side of a merge. */
const REVISION_AND_PATH = /^(:[0-3](?=:)|(?:[^-:{\s](?:[^:{\s]|\{[^}\r\n]*\})*)?):(?!\/)([^\r\n\0]*)$/
const REGULAR_MODE = /^100/

/** Undefined if the word has not that form, or names no revision of a repository here. */
export function revisionSource(word: string): Source | undefined {
  const found = objectNamedBy(word)
  if (!found) return undefined
  const { object, revision, path } = found
  if (object?.type === 'blob') return memorySource(object.bytes, word, path)
  if (object?.type === 'tree')
    throw new InputError(`cannot read ${word}: it is a folder`, {
      hint: 'name a file in it; only diff takes the folder of a revision',
    })
  const what = object ? 'a link that leads to no file of' : 'not in'
  throw new InputError(`cannot read ${word}: ${path} is ${what} ${revision || "git's index"}`)
}

/** The wanted regular files under a folder of a revision, by their paths from it. Undefined if the word names no such folder. */
export function revisionFiles(word: string, isWanted: (name: string) => boolean): Map<string, Source> | undefined {
  const tree = objectNamedBy(word)?.object
  if (tree?.type !== 'tree') return undefined
  const files = fieldsOf(git(['ls-tree', '-r', '-z', '--full-tree', tree.id])).flatMap((entry) => {
    const [mode = '', , id = ''] = entry.split(/[ \t]/, 3)
    const name = entry.slice(entry.indexOf('\t') + 1)
    return REGULAR_MODE.test(mode) && isWanted(name) ? { id, name } : []
  })
  const blobs = gitObjects(files.map(({ id }) => id))
  const prefix = word.replace(/(?<![:/])$/, '/')
  return new Map(files.map(({ name }, at) => [name, blobSource(blobs[at], prefix + name, name)]))
}

export function blobSource(blob: GitObject | undefined, name: string, fileName: string): Source {
  if (!blob) throw new InputError(`cannot read ${name}: the repository lacks its content`)
  return memorySource(blob.bytes, name, fileName)
}

function objectNamedBy(word: string): { object: GitObject | undefined; revision: string; path: string } | undefined {
  const [, revision, path] = REVISION_AND_PATH.exec(word) ?? []
  if (revision === undefined || path === undefined) return undefined
  const answer = (name: string): GitObject | undefined => {
    try {
      return gitObjects([name])[0]
    } catch (error) {
      if (error instanceof InputError) return undefined // There is no git, or no repository.
      throw error
    }
  }
  // git starts a path at the top of the repository. If nothing is there, the user will have meant the current folder.
  const object = answer(word) ?? answer(`${revision}:./${path}`)
  const isRevision = object ?? answer(revision === '' || revision.startsWith(':') ? 'HEAD' : revision)
  return isRevision && { object, revision, path }
}
