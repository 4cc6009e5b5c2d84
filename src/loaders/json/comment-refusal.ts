/** Most readers of JSON refuse a comment, so a file gets one only if it shows that its readers take them. */
import { OutputError } from '../../support/errors.js'
import { skipString } from '../../tree/json/tokens.js'
import type { LoadedFile } from '../loader.js'

const QUOTE = 0x22
const SLASH = 0x2f

export function commentRefusal({ context: { name, format }, text }: LoadedFile): OutputError | undefined {
  if (format.isStream) return new OutputError(`${name}: ${format.title} has no comments`)
  if (/\.jsonc(?:\.gz)?$/i.test(name) || hasComment(text)) return undefined
  return new OutputError(
    `${name} is plain JSON, which has no comments: most programs would refuse the file if it had one`,
    {
      hint: 'a file that is named .jsonc, or that has a comment already, takes them',
    },
  )
}

/** Outside its strings, valid JSON has a slash only in a comment. */
function hasComment(text: Buffer): boolean {
  for (let at = 0; at < text.length; at = text[at] === QUOTE ? skipString(text, at) : at + 1)
    if (text[at] === SLASH) return true
  return false
}
