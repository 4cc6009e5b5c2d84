/** Guessing a legacy code page: each one reads the words that are not ASCII, and the most natural reading wins. */
import { lazyModule } from '../../support/package.js'
import { iconv, WESTERN } from './encodings.js'
import { JAPANESE, KOREAN, SIMPLIFIED, TRADITIONAL } from './frequent-characters.js'
import { ARABIC, CENTRAL, CYRILLIC, GREEK, HEBREW, ideographic, TURKISH, WEST, type Judge } from './scripts.js'

const chardet = lazyModule<typeof import('chardet')>('chardet')

/** Of two that read equally well, the earlier wins. */
function candidates(): readonly (readonly [encoding: string, judge: Judge])[] {
  const doubleByte = (encoding: string, common: RegExp, frequent: string): readonly [string, Judge] => {
    const isCommon = (character: string): boolean => common.test(iconv().encode(character, encoding).toString('latin1'))
    return [encoding, ideographic(isCommon, frequent)]
  }
  return [
    [WESTERN, WEST],
    ['windows-1250', CENTRAL],
    ['windows-1254', TURKISH],
    ['iso-8859-2', CENTRAL],
    ['macintosh', WEST],
    ['cp850', WEST],
    ['windows-1251', CYRILLIC],
    ['koi8-r', CYRILLIC],
    ['cp866', CYRILLIC],
    // The patterns are the first bytes of each standard's punctuation and everyday characters.
    doubleByte('shift_jis', /^[\x81-\x83\x88-\x98][^]/, JAPANESE),
    doubleByte('gb18030', /^[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/, SIMPLIFIED),
    doubleByte('euc-kr', /^[\xa1\xa3\xb0-\xc8][\xa1-\xfe]/, KOREAN),
    doubleByte('big5', /^[\xa1\xa4-\xc6][^]/, TRADITIONAL),
    doubleByte('euc-jp', /^[\xa1\xa3-\xa5\xb0-\xcf][^]/, JAPANESE),
    ['windows-1253', GREEK],
    ['windows-1255', HEBREW],
    ['windows-1256', ARABIC],
  ]
}

/** The code pages that each locale's files are usually in. */
const LOCAL_CODE_PAGES: readonly (readonly [locale: RegExp, ...encodings: string[]])[] = [
  [/^ko\b/, 'euc-kr'],
  [/^zh-(TW|HK|MO|Hant)\b/, 'big5'],
  [/^zh\b/, 'gb18030'],
  [/^ja\b/, 'shift_jis', 'euc-jp'],
  [/^(pl|cs|sk|hu|hr|sl|ro|bs|sq)\b/, 'windows-1250', 'iso-8859-2'],
  [/^(tr|az)\b/, 'windows-1254'],
  [/^(ru|uk|be|bg|sr|mk|kk)\b/, 'windows-1251', 'koi8-r', 'cp866'],
  [/^el\b/, 'windows-1253'],
  [/^(he|iw)\b/, 'windows-1255'],
  [/^(ar|fa|ur)\b/, 'windows-1256'],
]

const SCANNED_BYTES = 256 * 1024
const SAMPLE_LENGTH = 4096
/** Most such files are Western, and many of them mix languages. */
const WESTERN_LEAD = 0.15
/** No reading that scores less is a reading of words. */
const PLAUSIBLE = 0.4
/** Readings whose scores differ by less are equally good. */
const TIE = 0.12
/** chardet knows more scripts, but needs this much text to be right. */
const STATISTICAL_LENGTH = 200

function userLocale(): string {
  const { LC_ALL, LC_CTYPE, LANG } = process.env
  return LC_ALL || LC_CTYPE || LANG || Intl.DateTimeFormat().resolvedOptions().locale
}

/** The likeliest legacy encoding of bytes that are not UTF-8. The locale, such as `ko_KR.UTF-8`, breaks a tie. */
export function likeliestCodePage(bytes: Buffer, locale = userLocale()): string {
  // The second byte of a double-byte character may be any from 0x40 up.
  const words = bytes.toString('latin1', 0, SCANNED_BYTES).match(/[A-Za-z]{0,30}[\x80-\xff][\x40-\xff]*/g) ?? []
  const sample = Buffer.from([...new Set(words)].join(' ').slice(0, SAMPLE_LENGTH), 'latin1')
  const local = LOCAL_CODE_PAGES.find(([pattern]) => pattern.test(locale.replace('_', '-')))?.slice(1) ?? []
  const readings: Reading[] = []
  for (const [encoding, judge] of candidates()) {
    const score = judge(iconv().decode(sample, encoding))
    // Nothing could beat this, so the tables of the other code pages need not be loaded.
    if (encoding === WESTERN && score + WESTERN_LEAD >= 1 && local.length === 0) return WESTERN
    readings.push({ encoding, score })
  }
  const top = Math.max(...readings.map(({ score }) => score))
  const tied = readings.filter(({ encoding, score }) => local.includes(encoding) && score > top - TIE)
  const best = bestOf(tied.length > 0 ? tied : readings)
  if (best.score >= PLAUSIBLE) return best.encoding
  const guess = sample.length >= STATISTICAL_LENGTH ? chardet().detect(sample)?.toLowerCase() : undefined
  return guess && !/^(utf|ascii|iso-8859-1$)/.test(guess) && iconv().encodingExists(guess) ? guess : WESTERN
}

interface Reading {
  readonly encoding: string
  readonly score: number
}

function bestOf(readings: readonly Reading[]): Reading {
  return readings
    .map(({ encoding, score }) => ({ encoding, score: encoding === WESTERN ? score + WESTERN_LEAD : score }))
    .reduce((best, reading) => (reading.score > best.score ? reading : best))
}
