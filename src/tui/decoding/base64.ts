/** Text in base64, as in a Kubernetes secret. */
import { isUtf8 } from 'node:buffer'
import { bareText } from '../../printing/summary.js'
import { unmarked } from '../../tree/marks.js'
import type { Decoding } from './decoding.js'

const BASE64 = /^[\w+/\s-]+(?:=\s*){0,2}$/
const CONTROL_CHARACTER = /[^\P{Cc}\t\r\n]/u
/** Many a short word happens to be base64 of something, so a shorter string must be padded, and hold ASCII. */
const LEAST_SURE_LENGTH = 12

/** Whether a person would take the string for base64 of this text, and not for a word or a sentence. */
export function isPlainlyBase64(written: string, text: string): boolean {
  const digits = written.trim().replace(/\r?\n/g, '')
  const usual = digits.replaceAll('-', '+').replaceAll('_', '/').replace(/=+$/, '')
  if (text === '' || CONTROL_CHARACTER.test(text) || encoded(text).replace(/=+$/, '') !== usual) return false
  return (
    digits.length >= LEAST_SURE_LENGTH || (digits.length % 4 === 0 && (digits.endsWith('=') || /^[ -~\s]*$/.test(text)))
  )
}

function encoded(text: string): string {
  return Buffer.from(text).toString('base64')
}

/** New text with the alphabet, the padding and the line length of the old string. */
function encodedLike(written: string, text: string): string {
  const body = written.trim()
  const isUrlSafe = /[-_]/.test(body)
  const isUnpadded = !body.endsWith('=') && (isUrlSafe || body.replace(/\s/g, '').length % 4 !== 0)
  let digits = encoded(text)
  if (isUrlSafe) digits = digits.replaceAll('+', '-').replaceAll('/', '_')
  if (isUnpadded) digits = digits.replace(/=+$/, '')
  const lineBreak = /\r?\n/.exec(body)
  if (lineBreak) digits = digits.replace(new RegExp(`.{${lineBreak.index}}(?!$)`, 'g'), `$&${lineBreak[0]}`)
  return digits + written.slice(written.trimEnd().length)
}

export function decodeBase64(written: string): (Decoding & { readonly value: string }) | undefined {
  const bytes = BASE64.test(written) ? Buffer.from(written, 'base64') : undefined
  if (!bytes || !isUtf8(bytes)) return undefined
  const filters = [
    /\s/.test(written) && 'gsub("\\\\s"; "")',
    /[-_]/.test(written) && 'gsub("-"; "+") | gsub("_"; "/")',
    '@base64d',
  ]
  return {
    name: 'base64 text',
    value: bytes.toString(),
    filter: filters.filter(Boolean).join(' | '),
    encode: (edited) => encodedLike(written, bareText(unmarked(edited))),
  }
}
