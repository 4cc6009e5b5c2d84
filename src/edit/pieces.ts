/** New text, as new strings between spans of the old. */

export interface Span {
  readonly start: number
  readonly end: number
}

/** A function is a piece whose work is put off, so that deep nesting needs no deep stack. */
export type Piece = string | Span | readonly Piece[] | (() => Piece)

/** In order, with touching spans and neighbouring strings joined. */
function flatten(root: Piece): (string | Span)[] {
  const flat: (string | Span)[] = []
  const pending = [root]
  for (let piece; (piece = pending.pop()) !== undefined;) {
    const last = flat.at(-1)
    if (typeof piece === 'function') pending.push(piece())
    else if (typeof piece === 'string') {
      if (typeof last === 'string') flat[flat.length - 1] = last + piece
      else if (piece !== '') flat.push(piece)
    } else if ('start' in piece) {
      if (typeof last === 'object' && last.end === piece.start)
        flat[flat.length - 1] = { start: last.start, end: piece.end }
      else flat.push(piece)
    } else for (let at = piece.length - 1; at >= 0; at--) pending.push(piece[at]!)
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

/** The new text as one patch, so that the start and the end of a large text need no copy. */
export function patchOf(source: Buffer, root: Piece): Patch {
  const flat = flatten(root)
  const [first, last] = [flat[0], flat.at(-1)]
  const start = typeof first === 'object' && first.start === 0 ? first.end : 0
  const keepsEnd = typeof last === 'object' && last.end === source.length && last.start >= start
  const middle = flat.slice(start > 0 ? 1 : 0, keepsEnd ? -1 : undefined)
  return { start, end: keepsEnd ? last.start : source.length, bytes: joinBytes(source, middle) }
}

/** Several patches, in order and apart, as one. */
export function joinedPatch(source: Buffer, patches: readonly Patch[]): Patch {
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
  const flat = flatten(root)
  const [only] = flat
  if (flat.length === 1 && typeof only === 'object') return source.subarray(only.start, only.end)
  const length = flat.reduce(
    (sum, piece) => sum + (typeof piece === 'string' ? Buffer.byteLength(piece) : piece.end - piece.start),
    0,
  )
  const joined = Buffer.allocUnsafe(length)
  let at = 0
  for (const piece of flat)
    at += typeof piece === 'string' ? joined.write(piece, at) : source.copy(joined, at, piece.start, piece.end)
  return joined
}

/** The line end that a text uses. */
export function lineEndOf(text: string | Buffer): string {
  const head = typeof text === 'string' ? text : text.toString('latin1', 0, 64 * 1024)
  return /\r\n?|\n/.exec(head)?.[0] ?? '\n'
}
