/** JSON Web Tokens. The signature is never verified. */
import { isUtf8 } from 'node:buffer'
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { dictOf, KeyList } from '../../tree/built.js'
import { tryParseJson } from '../../tree/json/scanner.js'
import { Dict, type Value } from '../../tree/value.js'
import { textOf, wholeInput, type LoadContext, type Loading } from '../loader.js'

const PARTS = new KeyList(['header', 'payload', 'signature'])

function bareToken(text: string): string {
  return text
    .trim()
    .replace(/^(authorization:\s*)?bearer\s+/i, '')
    .replace(/\s+/g, '')
}

/** Its header is a JSON object, so it starts with the base64 of `{` and a quote or white space. */
export function looksLikeToken(text: string): boolean {
  const token = bareToken(text)
  return /^e[wy][\w=-]{6,}\.[\w=.-]*$/.test(token) && decodePart(token.split('.', 1)[0]!) instanceof Dict
}

function decodePart(part: string): Value | undefined {
  return tryParseJson(Buffer.from(part, 'base64url'))
}

export function decodeToken(text: string, name: string): Dict {
  const token = bareToken(text)
  const parts = token.split('.')
  const invalid = (reason: string): InputError => new InputError(`${name}: invalid JWT: ${reason}`)
  if (parts.length === 5) {
    throw new InputError(`${name}: this token is encrypted (a JWE), so its claims cannot be read without the key`)
  }
  if (parts.length !== 3) throw invalid(`a token has 3 parts, separated by dots, and this has ${parts.length}`)
  if (!/^[\w=.+/-]*$/.test(token)) throw invalid('it holds characters that base64url does not have')
  const claims = (['header', 'payload'] as const).map((part, position) => {
    const bytes = Buffer.from(parts[position]!, 'base64url')
    if (bytes.length === 0) throw invalid(`its ${part} cannot be read (missing part)`)
    // One character of base64 is too few bits for a byte, so no encoder ends on it.
    if (parts[position]!.replace(/=+$/, '').length % 4 === 1)
      throw invalid(`its ${part} cannot be read (invalid base64)`)
    if (!isUtf8(bytes)) throw invalid(`its ${part} is not UTF-8`)
    const exact = tryParseJson(bytes)
    if (exact === undefined) throw invalid(`its ${part} cannot be read (invalid json)`)
    return exact
  })
  return dictOf(PARTS, [...claims, parts[2]!])
}

/** One token, or one on each line. */
export function* loadJwt(window: ByteWindow, context: LoadContext): Loading {
  const text = textOf(yield* wholeInput(window), context)
  const lines = text
    .split('\n')
    .map((token, at) => ({ token, line: at + 1 }))
    .filter(({ token }) => token.trim() !== '')
  if (lines.length === 0) return
  const isOneALine = !context.strict && lines.every(({ token }) => token.split('.').length === 3)
  if (context.strict && bareToken(text) !== text.trim())
    throw new InputError(`${context.name}: invalid JWT: there is text around the token`)
  yield (isOneALine ? lines : [{ token: text, line: 1 }]).map(({ token, line }) => ({
    value: decodeToken(token, context.name),
    line,
  }))
}
