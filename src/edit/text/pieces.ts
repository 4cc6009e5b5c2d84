/** New text, as new strings between spans of the old. */
import { copyBytes, copyWords, viewOf } from '../../support/byte-ranges.js'

export interface Span {
  readonly start: number
  readonly end: number
}

/** A function is a piece whose work is put off, so that deep nesting needs no deep stack. */
export type Piece = string | Span | readonly Piece[] | (() => Piece)

const isPieceList = Array.isArray as (piece: Piece) => piece is readonly Piece[]

/** In order, with touching spans and neighbouring strings joined. */
function flatten(root: Piece): (string | Span)[] {
  const flat: (string | Span)[] = []
  const pending = [root]
  /** The last of `flat`, if that is a span. It is a copy, so that it can be lengthened. */
  let run: { start: number; end: number } | undefined
  for (let piece; (piece = pending.pop()) !== undefined;) {
    if (typeof piece === 'function') pending.push(piece())
    else if (typeof piece === 'string') {
      if (piece === '') continue
      if (run || flat.length === 0) flat.push(piece)
      else flat[flat.length - 1] = (flat[flat.length - 1] as string) + piece
      run = undefined
    } else if (isPieceList(piece)) for (let at = piece.length - 1; at >= 0; at--) pending.push(piece[at]!)
    else if (run?.end === piece.start) run.end = piece.end
    else flat.push((run = { start: piece.start, end: piece.end }))
  }
  return flat
}

export function joinText(source: string, root: Piece): string {
  return flatten(root)
    .map((piece) => (typeof piece === 'string' ? piece : source.slice(piece.start, piece.end)))
    .join('')
}

/** `bytes` replace one span of the old text. */
export interface Patch extends Span {
  readonly bytes: Buffer
}

const LARGE_TEXT = 1024 * 1024

/** The new text as one patch, so that the start and the end of a large text need no copy. */
export function patchOf(source: Buffer, root: Piece): Patch {
  const flat = flatten(root)
  const [first, last] = [flat[0], flat.at(-1)]
  const start = typeof first === 'object' && first.start === 0 ? first.end : 0
  const keepsEnd = typeof last === 'object' && last.end === source.length && last.start >= start
  const end = keepsEnd ? last.start : source.length
  // Most of the text is read back all the same, and would be copied a second time to join its ends to it.
  if (source.length > LARGE_TEXT && end - start > source.length / 2)
    return { start: 0, end: source.length, bytes: joinFlat(source, flat) }
  const middle = flat.slice(start > 0 ? 1 : 0, keepsEnd ? -1 : undefined)
  return { start, end, bytes: joinFlat(source, middle) }
}

/** Several patches, in order and apart, as one. */
export function joinedPatch(source: Buffer, patches: readonly Patch[]): Patch {
  if (patches.length === 1) return patches[0]!
  const parts = patches.flatMap(({ start, bytes }, at) => [
    source.subarray(patches[at - 1]?.end ?? start, start),
    bytes,
  ])
  return { start: patches[0]?.start ?? 0, end: patches.at(-1)?.end ?? 0, bytes: Buffer.concat(parts) }
}

/** The patched text, or a span of it that holds the patch. */
export function patchedParts(
  source: Buffer,
  patch: Patch,
  { start, end }: Span = { start: 0, end: source.length },
): Buffer[] {
  return [source.subarray(start, patch.start), patch.bytes, source.subarray(patch.end, end)]
}

export function joinBytes(source: Buffer, root: Piece): Buffer {
  return joinFlat(source, flatten(root))
}

/** From this length on, a span is worth a call into Node. */
const LONG_SPAN = 2048

function joinFlat(source: Buffer, flat: readonly (string | Span)[]): Buffer {
  const [only] = flat
  if (flat.length === 1 && typeof only === 'object') return source.subarray(only.start, only.end)
  const length = flat.reduce(
    (sum, piece) => sum + (typeof piece === 'string' ? Buffer.byteLength(piece) : piece.end - piece.start),
    0,
  )
  const joined = Buffer.allocUnsafe(length)
  const [from, to] = [viewOf(source), viewOf(joined)]
  let at = 0
  for (const piece of flat) {
    if (typeof piece === 'string') at += joined.write(piece, at)
    else if (piece.end - piece.start < LONG_SPAN) at = copyWords(from, piece.start, piece.end, to, at)
    else at = copyBytes(source, piece.start, piece.end, joined, at)
  }
  return joined
}

/** The line end that a text uses. */
export function lineEndOf(text: string | Buffer): string {
  const head = typeof text === 'string' ? text : text.toString('latin1', 0, 64 * 1024)
  return /\r\n?|\n/.exec(head)?.[0] ?? '\n'
}
