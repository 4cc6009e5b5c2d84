/** Turns offsets in a document's text, given in rising order, into offsets in its file's bytes. */
export function byteOffsets(text: string, byteStart: number, byteLength: number): (offset: number) => number {
  if (text.length === byteLength) return (offset) => byteStart + offset
  let [lastOffset, lastByte] = [0, byteStart]
  return (offset) => {
    lastByte += Buffer.byteLength(text.slice(lastOffset, offset))
    lastOffset = offset
    return lastByte
  }
}
