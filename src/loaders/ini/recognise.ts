/** Telling INI by its content. TOML looks much the same, and wins where it can be meant. */
import type { Entry } from '../key-value/entries.js'
import { FIT, type Fit, type Sample } from '../detection/sample.js'
import { COMMENT_LINE, HEADER } from './lines.js'
import { outlineOf } from './load.js'

const SECTION_NAME = /^[^\s"'[{]/
const KEY = /^[\p{L}\w@/.$*-][^"{}]*$/u
const FIRST_PAIR = /^\s*[\w@/.:-]+\s*=/
const TOML_KEY = String.raw`\s*(?:[\w-]+|"(?:[^"\\]|\\.)*"|'[^']*')\s*`
const TOML_NAME = new RegExp(String.raw`^${TOML_KEY}(?:\.${TOML_KEY})*$`)
/** A number, a date, a time or a boolean, loosely. */
const TOML_WORD =
  /^(?:true|false|[+-]?(?:inf|nan|(?:0|[1-9][\d_]*)(?:\.[\d_]+)?(?:[eE][+-]?[\d_]+)?)|0[xob][\da-fA-F_]+|(?:\d{4}-\d\d-\d\d|\d\d:\d\d)[\d:.+ TtZz-]*)\s*(?:#.*)?$/s
/** A string, an array or an inline table. */
const TOML_OPENING = /^(?:["'[]|\{\s*(?:[}#]|$|[^}]*=))/

export function recogniseIni({ lines, isComplete }: Sample): Fit {
  const [first = '', second = ''] = lines.filter((line) => !COMMENT_LINE.test(line))
  const opensWithSection = SECTION_NAME.test(HEADER.exec(first)?.[2] ?? '') && /^[^"{]*[=:]|^\s*[[a-z]/i.test(second)
  if (!opensWithSection && !FIRST_PAIR.test(first)) return FIT.none
  // Both formats are read whole, so waiting delays no answer.
  if (!isComplete) return opensWithSection && /^[^"{[]*=/.test(second) ? FIT.needsMore : FIT.none
  const text = `${lines.join('\n')}\n`
  const outline = /"""|'''|^\s*\[\[/m.test(text) ? undefined : outlineOf(text)
  if (!outline || 'fault' in outline) return FIT.none
  const { sections } = outline
  const entries = [...outline.entries, ...sections.flatMap((section) => section.entries)]
  const pairs = entries.filter((entry) => entry.text !== null)
  if (pairs.length * 2 <= entries.length || !entries.every(({ key }) => KEY.test(key) || key.startsWith('!')))
    return FIT.none
  if (sections.length === 0 && !areSettings(entries)) return FIT.none
  const isNoToml =
    lines.some((line) => /^\s*;/.test(line)) ||
    sections.some(({ key }) => !TOML_NAME.test(key)) ||
    isMostlyBare(text, pairs)
  if (!isNoToml) return FIT.none
  return sections.length > 0 ? FIT.unmistakable : FIT.likely
}

/** Without a section, lines of `a=1 b=2`, or of one key again and again, are a log. */
function areSettings(entries: readonly Entry[]): boolean {
  const isSetting = ({ key, text }: Entry): boolean => text !== null && !/\s/.test(key) && !/ [\w.]+=/.test(text)
  return (
    entries.length > 1 && entries.every(isSetting) && new Set(entries.map(({ key }) => key)).size === entries.length
  )
}

/** One word that lacks its quotes among many that have them is a slip in TOML, and is reported as that. */
function isMostlyBare(text: string, pairs: readonly Entry[]): boolean {
  let [bare, opened] = [0, 0]
  for (const { keySpan, valueSpan, comment } of pairs) {
    // In TOML a deeper indented line is a new entry.
    const written = text.slice(valueSpan.start, valueSpan.end).split('\n', 1)[0]!
    const hasColon = text.slice(keySpan.end, valueSpan.start).includes(':')
    if (!hasColon && TOML_OPENING.test(written)) opened++
    else if (hasColon || comment?.startsWith(';') || !TOML_WORD.test(written)) bare++
  }
  return bare > opened
}
