/** Input that is no data at all, said in plain words. */
import { InputError } from '../support/errors.js'
import type { Place } from '../support/place.js'
import { quoted } from '../support/words.js'
import type { LoadContext } from './loader.js'

const SIGNATURES: readonly (readonly [start: RegExp, kind: string])[] = [
  [/^PK\x03\x04/, 'a ZIP archive or a spreadsheet'],
  [/^(BZh\d1AY&SY|.7zXZ\0|\(.\/.[\0-\x04$d])/, 'compressed with bzip2, xz or zstd'],
  [/^version https:\/\/git-lfs\./, 'a Git LFS pointer'],
  [/^[^]{0,200}\0[^]{0,200}[\x01-\x07\x0e-\x19]/, 'binary data'],
  [/^\s*<(!doctype html|html[\s>]|head>|body[\s>])/i, 'an HTML page'],
  [/^\s*<\?xml\s/, 'XML'],
]

function evidentKind(text: string): string | undefined {
  return SIGNATURES.find(([start]) => start.test(text))?.[1]
}

/** For the formats that would take any text: a failed download must not pass for a one-column table or a string. */
export function refuseForeign(bytes: Buffer, { name, format }: LoadContext): void {
  const kind = evidentKind(bytes.toString('utf8', 0, 1024))
  if (kind) throw new InputError(`${name} is ${kind}, not ${format.title}`)
}

/** The error for a text in which no format was found. */
export function notData(name: string, text: string): InputError {
  const isBinary = text.includes('\0')
  const kind = evidentKind(text) ?? (isBinary ? 'binary data' : /^\s*</.test(text) ? 'XML or HTML' : 'plain text')
  const start = isBinary ? '' : ` (${quoted(text.trim().split(/[\r\n]/, 1)[0]!)})`
  return new InputError(`${name} is ${kind}${start}, not JSON, YAML, TOML, CSV or a JWT`, {
    hint: text.includes('\x1b[')
      ? 'it holds colour codes; turn them off in the program that writes it'
      : 'if it is one of those after all, name the format with -f',
  })
}

/** Text that was pasted from a web page or a word processor fails for a reason that cannot be seen. */
export function invisibleHint({ excerpt }: Place): string | undefined {
  const hasInvisible = excerpt && /[\u00a0\u200b\u3000\ufeff]/.test(excerpt.before + excerpt.after)
  return hasInvisible ? 'this line holds a no-break space or another invisible character; retype it' : undefined
}
