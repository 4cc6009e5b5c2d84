/** How natural a text looks in each family of languages. Only its characters outside ASCII count. */

/** From 0, for noise, to 1. */
export type Judge = (text: string) => number

const WORD_OR_MARK = /\p{L}+|[^\0-\x7f]/gu
const NOT_ASCII = /[^\0-\x7f]/gu
const USUAL_CASE = /^(\p{Lu}?\P{Lu}*|[\P{Ll}ß]*)$/u
/** A right character that is not among its language's most frequent. */
const ORDINARY = 0.65
const NATURAL_MARK = 0.9

/** The mean worth of the characters outside ASCII. A letter is worth what its word is. */
function meanWorth(text: string, wordWorth: (word: string) => number): number {
  let sum = 0
  let count = 0
  for (const { 0: part, index } of text.matchAll(WORD_OR_MARK)) {
    const weight = part.match(NOT_ASCII)?.length ?? 0
    if (weight === 0) continue
    count += weight
    if (/^[\p{Lu}\p{Ll}\p{Lo}]/u.test(part)) sum += USUAL_CASE.test(part) ? weight * wordWorth(part.toLowerCase()) : 0
    else if (isNaturalMark(part, text[index - 1] ?? '', text[index + 1] ?? '')) sum += NATURAL_MARK
  }
  return count === 0 ? 0 : sum / count
}

function isNaturalMark(mark: string, before: string, after: string): boolean {
  // Double-byte text, read a byte at a time, is runs of marks and accented letters.
  if (!/[«»“”„…\u00a0]/.test(mark + before + after) && /[^\0-\x7f]/.test(before + after)) return false
  // French quotes point outwards, and German ones inwards.
  if ('«»'.includes(mark)) return !/\p{L}/u.test(before) || !/\p{L}/u.test(after)
  if ('’–—´\u00a0'.includes(mark)) return true
  if ('“„‘¿¡£€¥§±©•°×½¼¾·'.includes(mark))
    return !/\p{L}/u.test(before) && (!'£¥±§'.includes(mark) || !/\p{L}/u.test(after))
  return '”…®™²³'.includes(mark) && !/\p{L}/u.test(after)
}

/** Each language is a pattern for its accented letters, in the places where they can stand. */
function latin(languages: readonly RegExp[]): Judge {
  const fits = (word: string, letters: RegExp): boolean =>
    (word.length < 2 || /[a-z]/.test(word)) && /^[a-z]*$/.test(word.replace(letters, ''))
  return (text) => {
    const inAny = meanWorth(text, (word) => Number(languages.some((letters) => fits(word, letters))))
    const inOne = Math.max(...languages.map((letters) => meanWorth(text, (word) => Number(fits(word, letters)))))
    return 0.8 * inAny + 0.2 * inOne
  }
}

export const WEST = latin([
  /[éâêîôûëïü]|(?<=.)è(?=[^aeiou]|$)|[àù]$|ç(?=[aou])|œ(?=[iu])/g, // French, Dutch
  /[äöüßé]/g, // German
  /[áéíóúü]|ñ(?=[aeiouáéíóú])/g, // Spanish
  /[áéíóúâêôã]|õ(?=e)|ç(?=[aouãõ])|^à/g, // Portuguese
  /[àèéìù]$|(?<![zš]e)ò$/g, // Italian
  /[åäöé]/g, // Swedish, Finnish
  /[åøé]|(?<!i)æ/g, // Danish, Norwegian
  /[áéíóúöæ]|^þ|(?<=[^a]|[^ç]a)ð|(?<=[^aeiouáéíóú])ý(?=[^aeiou])/g, // Icelandic
  /^µ|[ºª]$/g, // Units, ordinals
])

export const CENTRAL = latin([
  /[ąęłóż]|[ćńśź](?![aeiouy])/g, // Polish
  /[áéíóúčďěňřšťůž]|(?<=[bmtvz]|kr)ý|ý(?=ch|m|$)/g, // Czech
  /[áäéíóôúčďľňšťž]|(?<=[bmtvz]|kr)ý|ý(?=ch|m|$)/g, // Slovak
  /[áéíóúöőüű]/g, // Hungarian
  /[čćđšž]/g, // Croatian, Slovene
  /[ăâîş]|ţ(?=[aăâeiu])/g, // Romanian
])

export const TURKISH = latin([/[çğıöşüâ]|\u0307/g])

function alphabetic(word: RegExp, frequent: string): Judge {
  const worth = (letter: string): number => (frequent.includes(letter) ? 1 : ORDINARY / 2)
  return (text) =>
    meanWorth(text, (letters) =>
      word.test(letters) ? [...letters].reduce((sum, letter) => sum + worth(letter), 0) / letters.length : 0,
    )
}

/** A word of three letters or more has a vowel, and none has four in a row, or a soft sign or a short i out of place. */
export const CYRILLIC = alphabetic(
  /^(?![ъыь]|[^аеиоуыэюяёєіїр]{3,}$|.*([аеиоуыэюя]{4}|[аеиоуыэюя][ъыь]|[бвгджзклмнпрстфхцчшщ]й))[а-яёєіїґўјљњћђџ]+$/,
  'оеаинтсрвлкмдпуяі',
)
export const GREEK = alphabetic(/^[ά-ρσ-ώ]*[ά-ώ]$/, 'αοιετσνηυρπκμλςάέίόή')
export const HEBREW = alphabetic(/^[א-יכלמנ-עפצ-ת]*[א-ת]$/, 'יוהלארתבמשנםעדקחפכסן')
export const ARABIC = alphabetic(/^[ء-ي]+$/, 'اليمونرتبةعدهسق')

/** `isCommon` tells the everyday characters. Kana and CJK punctuation are as good as the `frequent` ones. */
export function ideographic(isCommon: (character: string) => boolean, frequent: string): Judge {
  return (text) => {
    const characters = text.match(NOT_ASCII) ?? []
    const worth = (character: string): number => {
      if (!isCommon(character)) return 0
      return frequent.includes(character) || /[、。，：；（）“”「」ぁ-ー]/.test(character) ? 1 : ORDINARY
    }
    return characters.reduce((sum, character) => sum + worth(character), 0) / Math.max(1, characters.length)
  }
}
