/** The comments of the loaded documents, which stay with their nodes through edits. */
import { align } from '../edit/align.js'
import { ADDED, singly } from '../tree/changes/parts.js'
import type { Container } from '../tree/value.js'
import type { Comment, CommentReader } from './comment-reader.js'
import type { Format } from './format.js'
import type { Document } from './loader.js'

/** A longer container that was edited is not aligned with its old self just for this. */
const LARGEST_ALIGNED = 2000

export class Comments {
  private readonly readers = new Map<Format, CommentReader | undefined>()
  private readonly oldPositions = new WeakMap<Container, readonly number[]>()

  add(document: Document, format: Format): void {
    if (!this.readers.has(format)) this.readers.set(format, format.comments?.())
    this.readers.get(format)?.add(document)
  }

  /** The comment on a child of a loaded container, or of one that was made from it by edits. */
  on(container: Container, position: number): Comment | undefined {
    const { origin } = container
    for (const reader of this.readers.values()) {
      if (!reader?.mayHaveComments(origin)) continue
      const oldPosition = this.oldPosition(container, position)
      return oldPosition === ADDED ? undefined : reader.on(origin, oldPosition)
    }
    return undefined
  }

  private oldPosition(container: Container, position: number): number {
    const { origin } = container
    if (container === origin) return position
    if (container.size > LARGEST_ALIGNED) return container.size === origin.size ? position : ADDED
    let positions = this.oldPositions.get(container)
    if (!positions) {
      positions = singly(align(origin, container)).map(({ from }) => from)
      this.oldPositions.set(container, positions)
    }
    return positions[position]!
  }
}

/** A comment on one line. Only the first of the lines above keeps its mark. */
export function commentLine({ above, beside }: Comment): string {
  const joined = above.map((line, at) => (at === 0 ? line : line.replace(/^(#+|;+|\/\/)\s*/, ''))).join(' ')
  return [joined, beside].filter(Boolean).join('  ')
}
