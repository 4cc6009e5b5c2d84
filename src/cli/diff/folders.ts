/** The files of two folders, paired by their paths. */
import { existsSync, lstatSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { DataFileFinder, hasDataName } from '../../run/repository/data-files.js'
import { revisionFiles } from '../../sources/git/revision.js'
import { filesUnder } from '../../sources/resolve.js'
import { fileSource, type Source } from '../../sources/source.js'
import { Globs } from '../../sources/walk/globs.js'
import { InputError } from '../../support/errors.js'
import { compareStrings } from '../../tree/order.js'
import type { Request } from '../options/request.js'
import { haveSameContent, type Pair } from './sides.js'

/** A folder on disk, or the files of one in a revision. */
export type Tree = { readonly folder: string } | { readonly files: ReadonlyMap<string, Source> }

/** The start of a path, up to the end of its first hidden folder. */
const HIDDEN_FOLDER = /^(?:.*?\/)??\.[^/]*(?=\/)/s

/** Undefined unless the word is `REV:FOLDER`. */
export function revisionTree(word: string, { flags, load }: Request): Tree | undefined {
  if (existsSync(word)) return undefined
  const globs = flags.glob && new Globs(flags.glob)
  const isChosen = (name: string): boolean =>
    !globs || (globs.chooses(name) && (globs.choiceOf(name) === 'named' || hasDataName(name, load.format)))
  const files = revisionFiles(word, (name) => !name.split('/').includes('node_modules') && isChosen(name))
  return files && { files }
}

export function folderPairs(old: Tree, fresh: Tree, takesHidden: boolean, request: Request): Pair[] {
  if (request.flags.glob) return chosenPairs(old, fresh, request)
  const namesIn = (folder: string): string[] => [
    ...filesUnder(folder, () => true, { entersHidden: takesHidden }),
    // A hidden folder that is only looked at for the note need not be readable.
    ...(takesHidden || request.console.isQuiet
      ? []
      : filesUnder(folder, () => true, { entersHidden: true, skipsUnreadable: true })),
  ]
  const pairs = paired(filesOf(old, namesIn), filesOf(fresh, namesIn))
  if (takesHidden) return pairs
  const differing = new Set<string>()
  const shown = pairs.filter((pair) => {
    const hidden = HIDDEN_FOLDER.exec(pair.name!.replaceAll(sep, '/'))?.[0]
    if (hidden !== undefined && !differing.has(hidden) && mayDiffer(pair)) differing.add(hidden)
    return hidden === undefined
  })
  if (differing.size > 0)
    request.console.note(
      `hidden folders are left out, and these differ: ${[...differing].join(', ')}; --hidden compares them`,
    )
  return shown
}

/** What the walk finds on either side is compared with its counterpart, even if the other side's walk passes that over. */
function chosenPairs(old: Tree, fresh: Tree, { flags, load, console }: Request): Pair[] {
  const finder = new DataFileFinder({ globs: flags.glob, load })
  const pairs = paired(
    ...([old, fresh].map((tree) => filesOf(tree, (folder) => finder.pathsIn(folder))) as [Files, Files]),
  )
  finder.report(console)
  const passedOver = (tree: Tree, name: string): Source | undefined => {
    const path = 'folder' in tree ? join(tree.folder, name) : undefined
    return path !== undefined && existsSync(path) && lstatSync(path).isFile() ? fileSource(path) : undefined
  }
  return pairs.map((pair) => ({
    ...pair,
    old: pair.old ?? passedOver(old, pair.name!),
    new: pair.new ?? passedOver(fresh, pair.name!),
  }))
}

type Files = ReadonlyMap<string, Source>

function filesOf(tree: Tree, pathsIn: (folder: string) => Iterable<string>): Files {
  if ('files' in tree) return new Map(Array.from(tree.files, ([name, source]) => [name.replaceAll('/', sep), source]))
  return new Map(Array.from(pathsIn(tree.folder), (path) => [relative(tree.folder, path), fileSource(path)]))
}

function paired(old: Files, fresh: Files): Pair[] {
  const names = [...new Set([...old.keys(), ...fresh.keys()])].sort(compareStrings)
  return names.map((name) => ({ name, old: old.get(name), new: fresh.get(name) }))
}

function mayDiffer(pair: Pair): boolean {
  try {
    return !haveSameContent(pair)
  } catch (error) {
    if (error instanceof InputError) return true
    throw error
  }
}
