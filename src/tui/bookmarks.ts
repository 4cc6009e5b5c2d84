/** Bookmarks follow their nodes through edits, and back through undo. */
import type { Path, Step } from '../tree/path.js'
import { isSamePath } from './panes/row.js'

export interface Bookmark {
  /** Undefined once its node is deleted. */
  readonly path: Path | undefined
  /** The path as it was set, which tells this bookmark from a later one of its letter. */
  readonly origin: Path
}

export type Bookmarks = ReadonlyMap<string, Bookmark>

/** After the node at `path` was given another key, or with no `key`, was deleted. */
export function movedBookmarks(bookmarks: Bookmarks, path: Path, key?: Step): Bookmarks {
  const [depth, step] = [path.length - 1, path.at(-1)!]
  const moved = (own: Path): Path | undefined => {
    const its = own[depth]
    if (its === undefined || !isSamePath(own.slice(0, depth), path.slice(0, depth))) return own
    if (its === step) return key === undefined ? undefined : own.with(depth, key)
    return typeof its === 'number' && typeof step === 'number' && its > step ? own.with(depth, its - 1) : own
  }
  return new Map(Array.from(bookmarks, ([letter, mark]) => [letter, { ...mark, path: mark.path && moved(mark.path) }]))
}

export function restoredBookmarks(current: Bookmarks, earlier: Bookmarks): Bookmarks {
  return new Map(
    Array.from(current, ([letter, mark]) => [
      letter,
      earlier.get(letter)?.origin === mark.origin ? earlier.get(letter)! : mark,
    ]),
  )
}
