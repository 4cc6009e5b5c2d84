/** JSON Web Tokens. The signature is never verified. */
import type { ByteWindow } from '../sources/byte-window.js'
import { InputError, reasonOf } from '../support/errors.js'
import { lazyModule } from '../support/package.js'
import { dictOf, KeyList } from '../tree/built.js'
import { tryParseJson } from '../tree/json/scanner.js'
import { Dict, type Value } from '../tree/value.js'
import { textOf, wholeInput, type LoadContext, type Loading } from './loader.js'

const jwt = lazyModule<typeof import('jwt-decode')>('jwt-decode')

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
    try {
      jwt().jwtDecode(token, { header: part === 'header' })
    } catch (error) {
      throw invalid(
        `its ${part} cannot be read (${/invalid (base64|json)|missing part/.exec(reasonOf(error))?.[0] ?? reasonOf(error)})`,
      )
    }
    // The library's own result has been through JSON.parse, which rounds numbers and reorders keys.
    const exact = decodePart(parts[position]!)
    if (exact === undefined) throw invalid(`its ${part} is not UTF-8`)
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
