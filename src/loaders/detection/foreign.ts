/** Input that is no data at all, said in plain words. */
import { textWithoutColorCodes } from '../../sources/encoding/color-codes.js'
import { InputError } from '../../support/errors.js'
import type { Place } from '../../support/place.js'
import { quoted } from '../../support/words.js'
import { refuseKnownBinary, seemsBinary } from './binary.js'
import type { LoadContext } from '../loader.js'

const SIGNATURES: readonly (readonly [start: RegExp, kind: string])[] = [
  [/^version https:\/\/git-lfs\./, 'a Git LFS pointer'],
  [/^\s*<(!doctype html|html[\s>]|head>|body[\s>])/i, 'an HTML page'],
  [/^\s*<\?xml\s/, 'XML'],
]

const SHOWN_BYTES = 64 * 1024

function evidentKind(text: string): string | undefined {
  return seemsBinary(text) ? 'binary data' : SIGNATURES.find(([start]) => start.test(text))?.[1]
}

/** For the formats that would take any text: a failed download must not pass for a one-column table or a string. */
export function refuseForeign(bytes: Buffer, { name, format }: LoadContext): void {
  refuseKnownBinary(bytes, name)
  const kind = evidentKind(bytes.toString('utf8', 0, 1024))
  if (kind) throw new InputError(`${name} is ${kind}, not ${format.title}`)
}

/** The error for a text in which no format was found. */
export function notData(name: string, bytes: Buffer): InputError {
  // A pipe's first read may have been too short to tell.
  refuseKnownBinary(bytes, name)
  const text = bytes.toString('utf8', 0, SHOWN_BYTES)
  if (text.includes('\0')) return new InputError(`${name} is binary data, which cannot be read`)
  const kind = evidentKind(text) ?? (/^\s*<[^\d]/.test(text) ? 'markup' : 'plain text')
  const hint =
    textWithoutColorCodes(text) !== text
      ? 'it holds colour codes, which are dropped only from piped input, and not under --strict'
      : `if it is data after all, name the format with -f${kind === 'plain text' ? '; -f log takes any lines' : ''}`
  const start = quoted(text.trim().split(/[\r\n]/, 1)[0]!)
  return new InputError(`${name} is ${kind} (${start}), not data in a known format`, { hint })
}

/** Text that was pasted from a web page or a word processor fails for a reason that cannot be seen. */
export function invisibleHint({ excerpt }: Place): string | undefined {
  const hasInvisible = excerpt && /[\u00a0\u200b\u3000\ufeff]/.test(excerpt.before + excerpt.after)
  return hasInvisible ? 'this line holds a no-break space or another invisible character; retype it' : undefined
}
