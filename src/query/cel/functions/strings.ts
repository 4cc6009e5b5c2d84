/** cel-go's strings and base64 extensions. Positions count code points. */
import { quoted } from '../../../support/words.js'
import { asciiLowerCase, asciiUpperCase, codePointCount, sliceCodePoints, trimWhiteSpace } from '../../code-points.js'
import { piecesOf } from '../../pieces-of-text.js'
import { refuse } from '../errors.js'
import { noOverload } from '../operators.js'
import type { Functions } from '../overloads.js'
import type { CelValue } from '../values.js'
import { format } from './format.js'

function inRange(text: string, position: number): number {
  return position >= 0 && position <= codePointCount(text) ? position : refuse(`index out of range: ${position}`)
}

function find(method: 'indexOf' | 'lastIndexOf') {
  return (text: string, part: string, from?: number): number => {
    const at = text[method](part, from === undefined ? from : sliceCodePoints(text, 0, inRange(text, from)).length)
    return at < 0 ? at : codePointCount(text.slice(0, at))
  }
}

function substring(text: string, from: number, to = codePointCount(text)): string {
  if (inRange(text, from) > inRange(text, to)) refuse(`invalid substring range: ${from} is after ${to}`)
  return sliceCodePoints(text, from, to)
}

/** At most `limit` pieces, if that is not negative. */
function limited(pieces: string[], separator: string, limit: number): string[] {
  if (limit < 0 || limit >= pieces.length) return pieces
  return limit === 0 ? [] : [...pieces.slice(0, limit - 1), pieces.slice(limit - 1).join(separator)]
}

function split(text: string, separator: string, limit = -1): string[] {
  return limited(piecesOf(text, separator), separator, limit)
}

function replace(text: string, old: string, replacement: string, count = -1): string {
  const pieces = old === '' ? ['', ...piecesOf(text, ''), ''] : piecesOf(text, old)
  return limited(pieces, old, count < 0 ? -1 : count + 1).join(replacement)
}

function join(items: readonly CelValue[], separator = ''): string {
  return items.map((item) => (typeof item === 'string' ? item : noOverload('join', item))).join(separator)
}

function quote(text: string): string {
  const letters = 'abtnvfr'
  return `"${text.replace(/["\\\x07-\r]/g, (mark) => `\\${letters[mark.charCodeAt(0) - 7] ?? mark}`)}"`
}

export const STRINGS: Functions = {
  'string.charAt(index)': (text: string, at: number) => sliceCodePoints(text, inRange(text, at), at + 1),
  'string.indexOf(string)': find('indexOf'),
  'string.indexOf(string, index)': find('indexOf'),
  'string.lastIndexOf(string)': find('lastIndexOf'),
  'string.lastIndexOf(string, index)': find('lastIndexOf'),
  'string.lowerAscii()': asciiLowerCase,
  'string.upperAscii()': asciiUpperCase,
  'string.replace(string, string)': replace,
  'string.replace(string, string, index)': replace,
  'string.split(string)': split,
  'string.split(string, index)': split,
  'string.substring(index)': substring,
  'string.substring(index, index)': substring,
  'string.trim()': (text: string) => trimWhiteSpace(text, 'both'),
  'string.reverse()': (text: string) => piecesOf(text, '').reverse().join(''),
  'string.format(list)': format,
  'list.join()': join,
  'list.join(string)': join,
  'strings.quote(string)': quote,
  'base64.encode(bytes)': (bytes: Uint8Array) => Buffer.from(bytes).toString('base64'),
  'base64.decode(string)': (text: string) =>
    /^[A-Za-z\d+/]*={0,2}$/.test(text) ? Buffer.from(text, 'base64') : refuse(`${quoted(text)} is not base64`),
}
