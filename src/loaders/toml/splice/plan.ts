/** The statements of the new TOML, before they are laid out among the old comments. */
import type { Ranked } from '../../../edit/text/settle.js'
import type { Path } from '../../../tree/path.js'
import type { PairNode, SectionNode } from '../nodes.js'

export interface Line extends Ranked {
  readonly old?: PairNode
  /** The section that this line stands for now, and whose comments it takes. */
  readonly replaced?: SectionNode
  readonly text: string
}

export interface Section extends Ranked {
  readonly old?: SectionNode
  /** For an old section, only up to the end of its key. */
  readonly header: string
  readonly lines: readonly Line[]
}

export interface Plan {
  readonly lines: Line[]
  readonly sections: Section[]
}

export interface Scope {
  readonly path: Path
  /** The dotted keys that lead here from the section or inline table. */
  readonly prefix: string
  readonly isInline: boolean
  /** Whether the statements come from another table, so that their keys and headers are to be spelled anew. */
  readonly isMoved?: boolean
}
