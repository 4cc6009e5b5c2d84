/** Which characters a declared encoding has by its standard. iconv-lite writes Windows' larger sets, which strict readers refuse. */
import { iconv, xmlEncodingName } from '../../../sources/encoding/encodings.js'

/** Each pattern takes the bytes of one character, read as Latin-1. Rows that vendors changed are left out whole. */
const STANDARD_BYTES: readonly (readonly [name: RegExp, bytes: RegExp])[] = [
  [/^(gb_?2312|euc-?cn)/i, /^([\xa3-\xa5\xa7\xb0-\xf7][\xa1-\xfe]|\xa1[\xa1-\xa3\xa5-\xa9\xab-\xfe])$/],
  [/^gbk$/i, /^[\x81-\xfe][^]$/],
  [/^euc-?kr$/i, /^[\xa1-\xfe]{2}$/],
  [/^(shift[-_]?jis|sjis)$/i, /^([\x81-\x84\x88-\x9f\xe0-\xea][^]|[\xa1-\xdf])$/],
  [/^euc-?jp$/i, /^[\x8e\xa1-\xa8\xb0-\xf4][^]$/],
  [/^big-?5$/i, /^[\xa1\xa2\xa4-\xc5\xc9-\xf8][^]$/],
]

/** Tells whether a character beyond ASCII may be written as it is. A reference serves for any other. */
export function repertoireTest(text: Buffer): (character: string) => boolean {
  const encoding = xmlEncodingName(text) ?? ''
  const pattern = STANDARD_BYTES.find(([name]) => name.test(encoding))?.[1]
  if (!pattern || !iconv().encodingExists(encoding)) return () => true
  return (character) => pattern.test(iconv().encode(character, encoding).toString('latin1'))
}
