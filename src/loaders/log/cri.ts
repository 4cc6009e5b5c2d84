/** The log files of Kubernetes (CRI), in which a long line is written in parts: `TIME stdout P …`, and last `TIME stdout F …`. */

const HEADER = /^(\d{4}-\d\d-\d\dT\S+) (stdout|stderr) ([PF])(?::\S*)?(?: |$)/
/** A header is no longer than this. */
const HEADER_BYTES = 64

export function isCriPart(line: string): boolean {
  return HEADER.exec(line)?.[3] === 'P'
}

export function opensAsCri(bytes: Buffer): boolean {
  return HEADER.test(bytes.toString('latin1', 0, HEADER_BYTES))
}

export interface JoinedLine {
  /** The whole line, with the time of its first part. */
  readonly bytes: Buffer
  /** The number of the first part's line. */
  readonly line: number
}

/** Joins bytes and not text, since a part may end inside a character. The parts of the two streams may interleave. */
export class CriJoiner {
  private readonly open = new Map<string, { readonly parts: Buffer[]; readonly line: number }>()

  get isHolding(): boolean {
    return this.open.size > 0
  }

  /** Gives the joined line at its last part, `held` before that, and undefined for a line that is whole by itself. */
  take(bytes: Buffer, line: number): JoinedLine | 'held' | undefined {
    const [header, time, stream = '', tag] = HEADER.exec(bytes.toString('latin1', 0, HEADER_BYTES)) ?? []
    if (header === undefined || (tag === 'F' && !this.open.has(stream))) return undefined
    const held = this.open.get(stream) ?? { parts: [Buffer.from(`${time} ${stream} F `, 'latin1')], line }
    held.parts.push(Buffer.from(bytes.subarray(header.length)))
    if (tag === 'P') {
      this.open.set(stream, held)
      return 'held'
    }
    this.open.delete(stream)
    return { bytes: Buffer.concat(held.parts), line: held.line }
  }

  /** The lines whose last part never came. */
  unfinished(): JoinedLine[] {
    return Array.from(this.open.values(), ({ parts, line }) => ({ bytes: Buffer.concat(parts), line }))
  }
}
