/** Finds the data that a string holds: JSON, a JWT, a query string or base64. */
import { loadText } from '../../loaders/input.js'
import { JSON_FORMAT, NDJSON_FORMAT } from '../../loaders/json/format.js'
import { JWT_FORMAT } from '../../loaders/jwt/format.js'
import { editText } from '../../loaders/saving/edit-text.js'
import { OutputError } from '../../support/errors.js'
import { tryParseJson } from '../../tree/json/scanner.js'
import { isContainer } from '../../tree/value.js'
import { decodeBase64, isPlainlyBase64 } from './base64.js'
import type { Decoding } from './decoding.js'
import { decodeQueryString } from './query-string.js'

/** A token's header and payload are JSON objects, so the base64 of each starts with that of `{"`. */
const TOKEN = String.raw`\beyJ[\w-]+\.eyJ[\w-]+\.[\w-]*`

function decodeJson(text: string): Decoding | undefined {
  if (!/^\s*[[{]/.test(text) || !isContainer(tryParseJson(text))) return undefined
  // As a record of NDJSON, JSON on one line gets no line breaks from an edit.
  const format = text.trim().includes('\n') ? JSON_FORMAT : { ...NDJSON_FORMAT, title: JSON_FORMAT.title }
  const loaded = loadText(text, { format: format.name }, 'this string')
  const file = { ...loaded, context: { ...loaded.context, format } }
  return {
    name: 'JSON',
    value: file.documents[0]!.value,
    filter: 'fromjson',
    encode(edited) {
      if (!text.isWellFormed())
        throw new OutputError('this string holds half of a surrogate pair, which an edit would lose')
      return editText(file, [edited]).text.toString()
    },
  }
}

function decodeToken(text: string): Decoding | undefined {
  const whole = JWT_FORMAT.dataInString(text)
  const inside = whole === undefined ? new RegExp(TOKEN).exec(text)?.[0] : undefined
  const value = inside === undefined ? whole : JWT_FORMAT.dataInString(inside)
  if (value === undefined) return undefined
  const refusal = `a JWT cannot be edited: ${JWT_FORMAT.editing.refusal}`
  return {
    name: 'JWT',
    value,
    filter: inside === undefined ? 'fromjwt' : `match(${JSON.stringify(TOKEN)}).string | fromjwt`,
    isPartial: inside !== undefined,
    remarks: JWT_FORMAT.remarks,
    refusal,
    encode() {
      throw new OutputError(refusal)
    },
  }
}

function decodeBase64Json(text: string): Decoding | undefined {
  const base64 = decodeBase64(text)
  const json = base64 && decodeJson(base64.value)
  if (!json) return undefined
  return {
    name: 'base64 JSON',
    value: json.value,
    filter: `${base64.filter} | ${json.filter}`,
    encode: (edited) => base64.encode(json.encode(edited)),
  }
}

function decodeBase64Text(text: string): Decoding | undefined {
  const base64 = decodeBase64(text)
  return base64 && isPlainlyBase64(text, base64.value) ? base64 : undefined
}

const DECODERS = [decodeJson, decodeToken, decodeQueryString, decodeBase64Json, decodeBase64Text]

/** Undefined for a string that is only text. */
export function decode(text: string): Decoding | undefined {
  for (const decoder of DECODERS) {
    const decoding = decoder(text)
    if (decoding) return decoding
  }
  return undefined
}

/** The new string of an edit. Its encoding is known, so it need not look like one: base64 of `é` is only `w6k`. */
export function decodeAgain(text: string, { value }: Decoding): Decoding | undefined {
  return typeof value === 'string' ? decodeBase64(text) : decode(text)
}
