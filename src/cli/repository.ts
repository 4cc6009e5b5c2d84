/** The files that a command takes from the folders on its command line, by the walk of `grep`, `check` and `--glob`. */
import { formatOfFile } from '../loaders/formats.js'
import { DataFileFinder, example, hasDataName, type FinderOptions } from '../run/repository/data-files.js'
import type { Folder } from '../sources/resolve.js'
import { fileSource, type Source } from '../sources/source.js'
import { walk, type WalkedFile } from '../sources/walk/walk.js'
import { counted } from '../support/words.js'
import type { Request } from './options/request.js'

/**
 * A folder stands for its data files, and a file that is named for itself. After the last source come the notes on what
 * was passed over.
 */
export function* repositorySources(
  places: readonly (Source | Folder)[],
  { flags, load, console }: Request,
  options: Pick<FinderOptions, 'onError' | 'isOfInterest'> = {},
): Generator<Source> {
  const finder = new DataFileFinder({ ...options, globs: flags.glob, load })
  for (const place of places) {
    if (!('folder' in place)) yield place
    else for (const path of finder.pathsIn(place.folder)) yield fileSource(path)
  }
  finder.report(console)
  if (flags.glob && !places.some((place) => 'folder' in place))
    console.note('--glob chooses among the files of a folder, and no folder is named')
}

/** Counts the data files that the walk finds in these folders, beyond those that were `taken` without it. */
export function notePassedOver(folders: readonly string[], taken: readonly Source[], { load, console }: Request): void {
  const paths = new Set(taken.map(({ path }) => path))
  const isWanted = ({ path }: WalkedFile): boolean =>
    !paths.has(path) && hasDataName(path, load.format) && !formatOfFile(path)?.hasProse
  const others = folders.flatMap((folder) => Array.from(walk(folder, { isWanted, onError() {} }), ({ path }) => path))
  if (others.length === 0) return
  const files = `${counted(others.length, 'file')} of other formats or in hidden folders`
  console.note(`passed over ${files}${example(others)}; --glob '*' takes every data file`)
}
