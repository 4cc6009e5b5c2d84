/** The common and combined access logs of nginx and Apache. */
import type { ByteWindow } from '../../sources/byte-window.js'
import { dictOf, KeyList } from '../../tree/built.js'
import { numberFromText } from '../../tree/number.js'
import { withEntry } from '../../tree/update.js'
import type { Dict, Scalar } from '../../tree/value.js'
import { readLineRecords } from '../line-records.js'
import type { LoadContext, Loading } from '../loader.js'
import { ACCESS_LINE } from './recognise.js'

const FIELDS = new KeyList(['host', 'user', 'time', 'method', 'path', 'status', 'bytes', 'referer', 'agent'])
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ')
const REQUEST = /^([A-Z][A-Z-]*) (.*?)(?: HTTP\/[\d.]+)?$/s
const NAMED_ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', v: '\v' }

export function loadAccess(window: ByteWindow, context: LoadContext): Loading {
  return readLineRecords(window, context, recordOf)
}

function recordOf(line: string): Dict | undefined {
  const [
    ,
    server,
    host,
    user,
    day,
    monthName,
    year,
    clock,
    hours,
    minutes,
    request,
    status,
    bytes,
    referer,
    agent,
    rest,
  ] = ACCESS_LINE.exec(line) ?? []
  const month = MONTHS.indexOf(monthName!) + 1
  if (month === 0) return undefined
  const zone = hours!.endsWith('00') && minutes === '00' ? 'Z' : `${hours}:${minutes}`
  const time = `${year}-${String(month).padStart(2, '0')}-${day}T${clock}${zone}`
  // What is no HTTP, such as a TLS handshake on the wrong port, has no method, and all of it is the path.
  const [, method = null, path = request] = REQUEST.exec(request!) ?? []
  const values = [
    host!,
    textOrNull(user),
    time,
    method,
    textOrNull(path),
    numberOrNull(status!),
    numberOrNull(bytes!),
    textOrNull(referer),
    textOrNull(agent),
  ]
  const record = dictOf(FIELDS, values)
  const served = server === undefined ? record : withEntry(record, 'server', server)
  return rest ? withEntry(served, 'rest', rest) : served
}

function numberOrNull(text: string): Scalar {
  return text === '-' ? null : numberFromText(text.replace(/^0+(?=\d)/, ''))
}

/** Both servers write a dash for a field that has no value, and escape quotes and the bytes that are not ASCII. */
function textOrNull(text: string | undefined): string | null {
  if (text === undefined || text === '-') return null
  if (!text.includes('\\')) return text
  return text.replace(/(?:\\x[\da-f]{2})+|\\(.)/gi, (escape, letter: string | undefined) => {
    if (letter !== undefined) return NAMED_ESCAPES[letter] ?? (/["\\]/.test(letter) ? letter : escape)
    const decoded = Buffer.from(escape.replace(/\\x/gi, ''), 'hex').toString()
    return decoded.includes('\ufffd') ? escape : decoded
  })
}
