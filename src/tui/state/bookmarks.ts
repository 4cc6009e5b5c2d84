/** Bookmarks follow their nodes through edits, and back through undo. */
import type { Path } from '../../tree/path.js'
import { movedPath, type Rearrangement } from './paths.js'

export interface Bookmark {
  /** Undefined once its node is deleted. */
  readonly path: Path | undefined
  /** The path as it was set, which tells this bookmark from a later one of its letter. */
  readonly pathWhenSet: Path
}

export type Bookmarks = ReadonlyMap<string, Bookmark>

export function movedBookmarks(bookmarks: Bookmarks, change: Rearrangement): Bookmarks {
  return new Map(
    Array.from(bookmarks, ([letter, mark]) => [letter, { ...mark, path: mark.path && movedPath(mark.path, change) }]),
  )
}

/** For undo and redo: each bookmark goes where it was in that revision, unless it has been set anew since. */
export function restoredBookmarks(current: Bookmarks, earlier: Bookmarks): Bookmarks {
  return new Map(
    Array.from(current, ([letter, mark]) => [
      letter,
      earlier.get(letter)?.pathWhenSet === mark.pathWhenSet ? earlier.get(letter)! : mark,
    ]),
  )
}
