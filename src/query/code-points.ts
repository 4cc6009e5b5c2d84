/** Strings as jq and CEL count them. */
const SURROGATE = /[\ud800-\udbff]/
const PAIRS = /[\ud800-\udbff][\udc00-\udfff]/g

export function codePointCount(text: string): number {
  return SURROGATE.test(text) ? text.length - (text.match(PAIRS)?.length ?? 0) : text.length
}

export function sliceCodePoints(text: string, from: number, to?: number): string {
  return SURROGATE.test(text) ? [...text].slice(from, to).join('') : text.slice(from, to)
}

/** Turns UTF-16 offsets into counts of code points. Offsets that are near the last one are cheap. */
export function codePointOffsets(text: string): (offset: number) => number {
  if (!SURROGATE.test(text)) return (offset) => offset
  let last = 0
  let count = 0
  return (offset) => {
    count += offset >= last ? codePointCount(text.slice(last, offset)) : -codePointCount(text.slice(offset, last))
    last = offset
    return count
  }
}

function isAscii(text: string): boolean {
  return !/[\x80-\uffff]/.test(text)
}

export function asciiLowerCase(text: string): string {
  return isAscii(text) ? text.toLowerCase() : text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())
}

export function asciiUpperCase(text: string): string {
  return isAscii(text) ? text.toUpperCase() : text.replace(/[a-z]+/g, (letters) => letters.toUpperCase())
}

const WHITE_SPACE = /\p{White_Space}/u

/** Drops Unicode's white space, which is not quite what `String.trim` drops. */
export function trimWhiteSpace(text: string, sides: 'start' | 'end' | 'both'): string {
  let start = 0
  let end = text.length
  if (sides !== 'end') while (start < end && WHITE_SPACE.test(text[start]!)) start++
  if (sides !== 'start') while (end > start && WHITE_SPACE.test(text[end - 1]!)) end--
  return text.slice(start, end)
}
