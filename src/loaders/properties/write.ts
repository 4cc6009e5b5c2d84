/** New properties, with Java's escapes. */
import type { PrintOptions } from '../../printing/options.js'
import type { Value } from '../../tree/value.js'
import { rootOf, type Dialect, type Setting } from '../key-value/dialect.js'
import { printedEntries } from '../key-value/printing.js'
import { oneDocumentPrinter } from '../one-document.js'

const TITLE = 'a properties file'
const NAMED_ESCAPES: Readonly<Record<string, string>> = { '\t': 't', '\n': 'n', '\r': 'r', '\f': 'f', '\\': '\\' }

type IsRaw = (character: string) => boolean

function escaped(text: string, isRaw: IsRaw): string {
  return text.replace(/[^ -[\]-~]/gu, (character) => {
    if (character in NAMED_ESCAPES) return `\\${NAMED_ESCAPES[character]}`
    if (!/[\p{Cc}\p{Cs}]/u.test(character) && isRaw(character)) return character
    return character.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
  })
}

function keyText(key: string, isRaw: IsRaw): string {
  return escaped(key, isRaw).replace(/^[#!]|[ =:]/g, '\\$&')
}

function valueText(text: string, isRaw: IsRaw): string {
  return escaped(text, isRaw).replace(/^[ =:]/, '\\$&')
}

/**
 * A file that is all ASCII may be read as Latin-1 or as UTF-8, and only an escape means the same in both. Java takes any
 * legacy code page for Latin-1, which has no `€`.
 */
function isRawIn({ source, canEncode }: Setting): IsRaw {
  const isUnicode = (): boolean => canEncode('\u{10000}')
  return (character) => /[^\0-\x7f]/.test(source) && canEncode(character) && (character <= '\xff' || isUnicode())
}

/** One line of a value as it is written, in which a backslash and the next character are one. */
const CONTINUED_LINE = /((?:[^\\\r\n]|\\[^\r\n])*)\\\r?\n[ \t\f]*/gy

/** The continued lines that the new value still starts with stay, so that a long list is not joined into one line. */
function withOldLines(written: string, old: string): string {
  let [kept, rest] = ['', written]
  for (const [line, content = ''] of old.matchAll(CONTINUED_LINE)) {
    if (!rest.startsWith(content) || rest === content) break
    kept += line
    rest = rest.slice(content.length)
  }
  return kept + rest.replace(/^ /, '\\ ')
}

export const PROPERTIES_DIALECT: Dialect = {
  name: 'properties',
  title: TITLE,
  commentMarks: ['#', '!'],
  takesCommentBeside: false,
  separator: '=',
  key: (key, setting) => keyText(key, isRawIn(setting)),
  value(text, setting) {
    const { source, model, isReplacement } = setting
    const old = isReplacement ? source.slice(model!.valueSpan.start, model!.valueSpan.end) : ''
    const written = valueText(text, isRawIn(setting))
    // Java's own writer escapes these in values too.
    const likeOld = /\\[:=]/.test(old)
      ? written.replace(/\\.|([:=])/g, (all, mark) => (mark ? `\\${all}` : all))
      : written
    return { written: withOldLines(likeOld, old), isQuoted: false }
  },
}

function propertiesText(result: Value, { sourceText }: PrintOptions): string {
  const isRaw = (): boolean => false
  const lines = (): string[] =>
    printedEntries(rootOf(result, TITLE), [], TITLE).map(
      ({ key, text }) => `${keyText(key, isRaw)}=${valueText(text, isRaw)}\n`,
    )
  return sourceText?.(result) ?? lines().join('')
}

/** The later documents of a Spring file bring their own `#---`, and so can follow another. */
export const propertiesPrinter = oneDocumentPrinter(TITLE, 'merge them: -s -e add', propertiesText, /^[#!]---\s/)
