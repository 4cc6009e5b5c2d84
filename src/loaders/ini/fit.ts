/** Whether a text that opens as INI does is INI. TOML looks much the same, and wins where it can be meant. */
import { FIT, type Fit } from '../detection/sample.js'
import type { Entry, Outline } from '../key-value/entries.js'
import { areTomlStatements } from '../toml/recognise.js'
import { PLAIN_INI, rulesOfContent } from './dialects.js'
import { outlineOf } from './outline.js'

const KEY = /^[\p{L}\w@/.$*%+-][^"{}]*$/u
/** A number, a date, a time or a boolean, loosely. */
const TOML_WORD =
  /^(?:true|false|[+-]?(?:inf|nan|(?:0|[1-9][\d_]*)(?:\.[\d_]+)?(?:[eE][+-]?[\d_]+)?)|0[xob][\da-fA-F_]+|(?:\d{4}-\d\d-\d\d|\d\d:\d\d)[\d:.+ TtZz-]*)\s*(?:#.*)?$/s
/** An array, an inline table, or a string that does not close. */
const TOML_STRUCTURE = /^(?:\[|\{\s*(?:\}|[^}]*=)|"[^"]*$|'[^']*$)/

export function fitOfLines(lines: readonly string[]): Fit {
  const text = `${lines.join('\n')}\n`
  const rules = rulesOfContent(text)
  const outline = /"""|'''|^\s*\[\[/m.test(text) ? undefined : outlineOf(text, rules ?? PLAIN_INI)
  if (!outline || 'fault' in outline) return FIT.none
  const { sections, strays } = outline
  const entries = [...outline.entries, ...sections.flatMap((section) => section.entries)]
  const pairs = entries.filter((entry) => entry.text !== null && KEY.test(entry.key))
  const values = pairs.map((entry) => valueKind(text, entry))
  const count = (kind: ValueKind): number => values.filter((one) => one === kind).length
  if (rules && pairs.length > 0 && count('structure') === 0) return FIT.unmistakable
  const oddLines = entries.length - pairs.length + strays.filter((at) => !/[!}]/.test(text[at]!)).length
  if (pairs.length <= oddLines || (sections.length === 0 && !areSettings(entries))) return FIT.none
  // Where some values have a structure that INI lacks, a few bare words are a slip in TOML, and are reported as that.
  const isNoToml =
    count('structure') > 0
      ? count('bare') > count('structure') + count('string') || lines.some((line) => /^\s*;/.test(line))
      : !areTomlStatements(text) || hasRepeats(outline)
  if (!isNoToml) return FIT.none
  return sections.length > 0 ? FIT.unmistakable : FIT.likely
}

/** Without a section, lines of `a=1 b=2`, or of one key again and again, are a log. */
function areSettings(entries: readonly Entry[]): boolean {
  const settings = entries.filter(({ key, text }) => text !== null && !/\s/.test(key) && !/ [\w.]+=/.test(text))
  return new Set(settings.map(({ key }) => key)).size * 2 > entries.length
}

type ValueKind = 'bare' | 'word' | 'string' | 'structure'

/** What TOML would make of a value. It cannot read a bare one. */
function valueKind(text: string, { keySpan, valueSpan }: Entry): ValueKind {
  // In TOML a deeper indented line is a new entry.
  const written = text.slice(valueSpan.start, valueSpan.end).split('\n', 1)[0]!
  if (text.slice(keySpan.end, valueSpan.start).includes(':')) return 'bare'
  if (TOML_STRUCTURE.test(written)) return 'structure'
  if (/^["']/.test(written)) return 'string'
  return TOML_WORD.test(written) ? 'word' : 'bare'
}

/** Whether a section, or a key of one section, is written twice, which TOML forbids. */
function hasRepeats({ entries, sections }: Outline): boolean {
  const groups = [entries, sections, ...sections.map((section) => section.entries)]
  return groups.some((group) => new Set(group.map(({ key }) => key)).size < group.length)
}
