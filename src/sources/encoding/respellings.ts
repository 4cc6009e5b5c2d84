/** Some code pages have two spellings of a character, and encoding decoded text would change the one into the other. */
import { iconv } from './encodings.js'

/** These bytes are never a part of a longer character, so the words between them can be encoded one by one. */
const BETWEEN_WORDS = /([\0-\x2f]+)/

export type Encode = (text: string) => Buffer

/** Encodes each word that `original` has with the bytes that it has there. */
export function encoderLike(original: Buffer, encoding: string): Encode {
  const plain: Encode = (text) => iconv().encode(text, encoding)
  const decode = (bytes: Buffer): string => iconv().decode(bytes, encoding, { stripBOM: false })
  if (plain('\n').length > 1 || plain(decode(original)).equals(original)) return plain
  /** For each word, its bytes in every place where it stands, in order. */
  const spellings = new Map<string, Buffer[]>()
  for (const written of original.toString('latin1').split(BETWEEN_WORDS)) {
    const bytes = Buffer.from(written, 'latin1')
    const word = decode(bytes)
    if (!spellings.get(word)?.push(bytes)) spellings.set(word, [bytes])
  }
  return (text) => {
    const counts = new Map<string, number>()
    const words = text.split(BETWEEN_WORDS).map((word) => {
      const count = counts.get(word) ?? 0
      counts.set(word, count + 1)
      return spellings.get(word)?.[count] ?? plain(word)
    })
    return Buffer.concat(words)
  }
}
