/** Bookmarks follow their nodes through edits, and back through undo. */
import type { Path, Step } from '../tree/path.js'
import { isSamePath } from './panes/row.js'

export interface Bookmark {
  /** Undefined once its node is deleted. */
  readonly path: Path | undefined
  /** The path as it was set, which tells this bookmark from a later one of its letter. */
  readonly pathWhenSet: Path
}

export type Bookmarks = ReadonlyMap<string, Bookmark>

/** After the node at `path` was given another key, or with no `key`, was deleted. */
export function movedBookmarks(bookmarks: Bookmarks, path: Path, key?: Step): Bookmarks {
  const depth = path.length - 1
  const changedStep = path[depth]!
  const moved = (marked: Path): Path | undefined => {
    const step = marked[depth]
    const isInSameContainer = step !== undefined && isSamePath(marked.slice(0, depth), path.slice(0, depth))
    if (!isInSameContainer) return marked
    if (step === changedStep) return key === undefined ? undefined : marked.with(depth, key)
    const isLaterItem = typeof step === 'number' && typeof changedStep === 'number' && step > changedStep
    return isLaterItem ? marked.with(depth, step - 1) : marked
  }
  return new Map(Array.from(bookmarks, ([letter, mark]) => [letter, { ...mark, path: mark.path && moved(mark.path) }]))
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
