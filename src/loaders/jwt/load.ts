/**
 * JSON Web Tokens. The signature is never verified. jwt-decode decides what is a token, and our JSON reader then builds
 * the tree, which keeps the digits of a long number.
 */
import { isUtf8 } from 'node:buffer'
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError, reasonOf } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'
import { dictOf, KeyList } from '../../tree/built.js'
import { tryParseJson } from '../../tree/json/scanner.js'
import type { Dict } from '../../tree/value.js'
import { textOf, wholeInput, type LoadContext, type Loading } from '../loader.js'

const jwtDecode = lazyModule<typeof import('jwt-decode')>('jwt-decode')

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
  return /^e[wy][\w=-]{6,}\.[\w=.-]*$/.test(token) && faultIn(token, 'header') === undefined
}

/** Why jwt-decode cannot read a part, such as `invalid base64`. Undefined if it can. */
function faultIn(token: string, part: 'header' | 'payload'): string | undefined {
  const decode = jwtDecode().jwtDecode
  try {
    // It adds the padding itself.
    decode(token.replace(/=+(?=\.|$)/g, ''), { header: part === 'header' })
    return undefined
  } catch (error) {
    return /: (.*?) (?:for part )?#/.exec(reasonOf(error))?.[1] ?? reasonOf(error)
  }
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
    const fault = faultIn(token, part)
    if (fault) throw invalid(`its ${part} cannot be read (${fault})`)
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
