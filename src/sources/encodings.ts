/** Telling an encoding from its bytes. */
import { UsageError } from '../support/errors.js'
import { lazyModule } from '../support/package.js'

export const iconv = lazyModule<typeof import('iconv-lite')>('iconv-lite')
const chardet = lazyModule<typeof import('chardet')>('chardet')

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

/** UTF-16 with no mark shows in the zero half of its first two characters. */
export function unmarkedUtf16([a, b, c, d]: Buffer): string | undefined {
  if (a && b === 0 && c && d === 0) return 'utf-16le'
  return a === 0 && b && c === 0 && d ? 'utf-16be' : undefined
}

/** The name that `--encoding` was given, checked. */
export function namedEncoding(name: string): string {
  if (/^utf-?8(-sig|-bom)?$/i.test(name)) return UTF8
  if (/^utf-?16$/i.test(name)) return 'utf-16le'
  if (iconv().encodingExists(name) && !/^(base64|hex)$/i.test(name)) return name
  throw new UsageError(`unknown encoding ${JSON.stringify(name)}`, {
    hint: 'try utf-8, utf-16le, windows-1252, windows-1251, iso-8859-2, shift_jis, gbk, big5, euc-kr or macintosh',
  })
}

/** Files come from Windows far more often than from the ISO sets that its code pages extend. */
const CODE_PAGES: Readonly<Record<string, string>> = {
  'ISO-8859-1': WESTERN,
  'ISO-8859-9': 'windows-1254',
  'ISO-8859-2': 'windows-1250',
  'ISO-8859-7': 'windows-1253',
  'ISO-8859-8': 'windows-1255',
}
const LATIN = new Set([WESTERN, 'windows-1250', 'windows-1254'])
/** Letters of Central Europe that are symbols in the Western page, inside a word. */
const CENTRAL_LETTER = /[A-Za-z][\xb3\xb9\xbf\x9c\x9f\x9d\xbe][a-z]|(?<![\w\xc0-\xff])[\xa3\x8c\xaf][a-z\xe0-\xff]{2}/
/** How far another Latin page must lead before it is believed. A short text gives any of them a few points. */
const CLEAR_LEAD = 15

/** The likeliest legacy encoding of bytes that are not UTF-8. */
export function likeliestCodePage(bytes: Buffer): string {
  const text = bytes.toString('latin1', 0, 256 * 1024)
  const words = text.match(/[A-Za-z]{0,30}[\x80-\xff][\x40-\xff ]{0,200}/g) ?? []
  const sample = words.join(' ')
  const guesses = chardet()
    .analyse(Buffer.from(sample, 'latin1'))
    .map(({ name, confidence }) => ({ name: CODE_PAGES[name] ?? name.toLowerCase(), confidence }))
    .filter(({ name }) => !/^(utf|ascii|iso-2022)/.test(name) && iconv().encodingExists(name))
  // Latin text has its accents among plain letters; other scripts come in runs.
  const highBytes = sample.match(/[\x80-\xff]/g)?.length ?? 0
  const inRuns = sample.match(/[\x80-\xff]{3,}|(?:[\x81-\x9f][\x40-\xfc]){2,}/g)?.join('').length ?? 0
  if (inRuns > highBytes / 2) {
    const fits = guesses.filter(
      ({ name }) => !LATIN.has(name) && !iconv().decode(Buffer.from(sample, 'latin1'), name).includes('\ufffd'),
    )
    const best = fits[0]
    if (best && best.confidence > CLEAR_LEAD) return best.name
    if (/(?:[\x81-\x9f][\x40-\xfc]){2}/.test(sample) && fits.some(({ name }) => name === 'shift_jis'))
      return 'shift_jis'
    return /[\xc0-\xdf][\xe0-\xff]{3}|[\xe0-\xff]{5}/.test(sample) ? 'windows-1251' : (best?.name ?? WESTERN)
  }
  if (CENTRAL_LETTER.test(sample)) return 'windows-1250'
  const best = guesses.find(({ name }) => LATIN.has(name))
  const western = guesses.find(({ name }) => name === WESTERN)?.confidence ?? 0
  return best && highBytes > 20 && best.confidence > western + CLEAR_LEAD ? best.name : WESTERN
}
