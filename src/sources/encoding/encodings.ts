/** Encodings that are marked or named. */
import { UsageError } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'

export const iconv = lazyModule<typeof import('iconv-lite')>('iconv-lite')

export const UTF8 = 'utf-8'
export const WESTERN = 'windows-1252'

/** Longer marks first: UTF-32's starts like UTF-16's. */
const MARKS: readonly (readonly [string, Buffer])[] = [
  ['utf-32le', Buffer.from([0xff, 0xfe, 0, 0])],
  ['utf-32be', Buffer.from([0, 0, 0xfe, 0xff])],
  ['utf-16le', Buffer.from([0xff, 0xfe])],
  ['utf-16be', Buffer.from([0xfe, 0xff])],
  [UTF8, Buffer.from([0xef, 0xbb, 0xbf])],
]

export function byteOrderMark(head: Buffer): { encoding: string; mark: Buffer } | undefined {
  const found = MARKS.find(([, mark]) => mark.equals(head.subarray(0, mark.length)))
  return found && { encoding: found[0], mark: found[1] }
}

const SNIFFED_BYTES = 1024

/** UTF-16 with no mark shows in the zero half of its first two characters, or else of many of them. */
export function unmarkedUtf16(head: Buffer): string | undefined {
  const [a, b, c, d] = head
  if (a && b === 0 && c && d === 0) return 'utf-16le'
  if (a === 0 && b && c === 0 && d) return 'utf-16be'
  const sample = head.subarray(0, SNIFFED_BYTES)
  if (!sample.includes(0)) return undefined
  const zerosAt = (parity: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length
  const isWide = (high: number): boolean =>
    zerosAt(high) >= Math.max(4, sample.length / 8) && zerosAt(high) > 8 * zerosAt(1 - high)
  return isWide(1) ? 'utf-16le' : isWide(0) ? 'utf-16be' : undefined
}

const XML_OPENING = '<?xml'
const XML_DECLARATION = /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/
const LONGEST_XML_DECLARATION = 256

/** Whether these first bytes break off inside what may be an XML declaration. */
export function isInXmlDeclaration(head: Buffer): boolean {
  if (head.length >= LONGEST_XML_DECLARATION || head.includes('>')) return false
  return XML_OPENING.startsWith(head.toString('latin1', 0, XML_OPENING.length))
}

/** The encoding that an XML declaration in single bytes names. One that says UTF-16 in single bytes is mistaken. */
export function xmlEncodingName(head: Buffer): string | undefined {
  const name = XML_DECLARATION.exec(head.toString('latin1', 0, LONGEST_XML_DECLARATION))?.[1]
  return name === undefined || /^(utf-?(16|32)|ucs|unicode$)/i.test(name) ? undefined : name
}

export function knownEncoding(name: string): string | undefined {
  if (/^utf-?8(-sig|-bom)?$/i.test(name)) return UTF8
  if (/^utf-?16$/i.test(name)) return 'utf-16le'
  return iconv().encodingExists(name) && !/^(base64|hex)$/i.test(name) ? name : undefined
}

/** The name that `--encoding` was given, checked. */
export function namedEncoding(name: string): string {
  const encoding = knownEncoding(name)
  if (encoding) return encoding
  throw new UsageError(`unknown encoding ${JSON.stringify(name)}`, {
    hint: 'try utf-8, utf-16le, windows-1252, windows-1251, iso-8859-2, shift_jis, gbk, big5, euc-kr or macintosh',
  })
}
