/** `@csv`, `@base64` and the other `@formats`. */
import { isContainer, List, type Value } from '../../../tree/value.js'
import { fail, failOn } from '../errors.js'
import { pure, type Builtins } from './builtin.js'
import { toJson, toText } from './strings.js'

const HTML_ESCAPES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', "'": '&apos;', '"': '&quot;' }
const TSV_ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\' }

function escapeNul(text: string): string {
  return text.replaceAll('\0', '\\0')
}

function row(name: string, separator: string, quote: (text: string) => string): (value: Value) => string {
  const cell = (value: Value): string => {
    if (isContainer(value)) failOn(value, 'is not valid in a csv row')
    return typeof value === 'string'
      ? escapeNul(quote(value))
      : value === null || Number.isNaN(value)
        ? ''
        : toText(value)
  }
  return (value) =>
    value instanceof List
      ? value.items().map(cell).join(separator)
      : failOn(value, `cannot be ${name}-formatted, only array`)
}

function shellWord(value: Value): string {
  if (isContainer(value)) failOn(value, 'can not be escaped for shell')
  return typeof value === 'string' ? `'${escapeNul(value.replaceAll("'", "'\\''"))}'` : toText(value)
}

function decodeBase64(text: string): string {
  const digits = text.split('=', 1)[0]!
  if (/[^A-Za-z\d+/]/.test(digits)) failOn(text, 'is not valid base64 data')
  if (digits.length % 4 === 1) failOn(text, 'trailing base64 byte found')
  return Buffer.from(digits, 'base64').toString()
}

function encodeUri(text: string): string {
  const percent = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`
  return encodeURIComponent(text.toWellFormed()).replace(/[!'()*]/g, percent)
}

function decodeUri(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    failOn(text, 'is not a valid uri encoding')
  }
}

const FORMATS = new Map<Value, (value: Value) => string>([
  ['text', toText],
  ['json', toJson],
  ['html', (value) => escapeNul(toText(value).replace(/[<>&'"]/g, (mark) => HTML_ESCAPES[mark]!))],
  ['uri', (value) => encodeUri(toText(value))],
  ['urid', (value) => decodeUri(toText(value))],
  ['csv', row('csv', ',', (text) => `"${text.replaceAll('"', '""')}"`)],
  ['tsv', row('tsv', '\t', (text) => text.replace(/[\t\n\r\\]/g, (mark) => TSV_ESCAPES[mark]!))],
  ['sh', (value) => (value instanceof List ? value.items() : [value]).map(shellWord).join(' ')],
  ['base64', (value) => Buffer.from(toText(value)).toString('base64')],
  ['base64d', (value) => decodeBase64(toText(value))],
])

export function applyFormat(name: Value, value: Value): string {
  const format = FORMATS.get(name)
  if (format) return format(value)
  return typeof name === 'string' ? fail(`${name} is not a valid format`) : failOn(name, 'is not a valid format')
}

export const FORMATTING: Builtins = { 'format/1': pure((input, name) => applyFormat(name, input)) }
