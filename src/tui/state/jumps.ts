import type { Path } from '../../tree/path.js'

/** A place that the cursor has left. `files` is set if those are no longer the open ones. */
export interface Jump {
  readonly path: Path
  readonly files?: readonly string[]
}

export type Jumps = Readonly<Record<'back' | 'forward', readonly Jump[]>>
