/** Copying and comparing parts of buffers, where most parts are short. */

/** Up to this length, a loop is quicker than a call into Node. */
const SHORT = 40
/** From this length on, `fill` is the quicker way to copy: `set` takes shared memory a byte or a word at a time. */
const LONG = 256

/** Returns where it stopped in the target. */
export function copyBytes(source: Buffer, start: number, end: number, target: Buffer, to: number): number {
  const length = end - start
  if (length <= SHORT) for (let at = 0; at < length; at++) target[to + at] = source[start + at]!
  else {
    const range = new Uint8Array(source.buffer, source.byteOffset + start, length)
    if (length < LONG) target.set(range, to)
    else target.fill(range, to, to + length)
  }
  return to + length
}

/** Whether `other` has the same bytes from `otherStart` on. */
export function isSameRange(bytes: Buffer, start: number, end: number, other: Buffer, otherStart: number): boolean {
  if (end - start > SHORT) return bytes.compare(other, otherStart, otherStart + end - start, start, end) === 0
  while (start < end) if (bytes[start++] !== other[otherStart++]) return false
  return true
}

export const WORD = 4

export function viewOf({ buffer, byteOffset, length }: Buffer): DataView {
  return new DataView(buffer, byteOffset, length)
}

/** For many ranges of the same two buffers, up to a few kB each, this is the quickest. It returns where it stopped. */
export function copyWords(source: DataView, start: number, end: number, target: DataView, to: number): number {
  for (; start + WORD <= end; start += WORD, to += WORD) target.setInt32(to, source.getInt32(start, true), true)
  while (start < end) target.setUint8(to++, source.getUint8(start++))
  return to
}
