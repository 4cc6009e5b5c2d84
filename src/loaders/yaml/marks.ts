/** The marks that YAML puts on values. */
import { containerWithMarks } from '../../tree/built.js'
import { Marked, marksOf, unmarked, type MarkedValue, type Marks } from '../../tree/marks.js'
import { isContainer } from '../../tree/value.js'
import { isCoreTag } from './scalars.js'

const SYNTAX = 'yaml'

export type ScalarStyle = 'plain' | 'single' | 'double' | 'literal' | 'folded'

export interface YamlMarks extends Marks {
  readonly style?: ScalarStyle
}

/** Tags that only state a type which every format has. */
const TYPE_TAG = /^!(!(str|int|float|bool|null|map|seq))?$/
/** YAML 1.1 reads such digits as octal, and to people they are often an id. YAML 1.2 drops the zero. */
export const ZERO_LED = /^[-+]?0\d+$/
const TAG = /^!(<[^\s<>]+>|!?([\w\-#;/?:@&=+$.~*'()]|%[\da-fA-F]{2})+)?$/

export function isTag(text: string): boolean {
  return TAG.test(text)
}

export function isTypeTag(tag: string): boolean {
  return TYPE_TAG.test(tag)
}

export function yamlMarks(tag: string | null | undefined, style?: ScalarStyle, text?: string, isKey?: true): YamlMarks {
  let significance: string | undefined
  if (tag && !isTypeTag(tag)) significance = `the tag ${tag}`
  else if (!isKey && !tag && style === 'plain' && ZERO_LED.test(text ?? '')) significance = `the zero of ${text}`
  return { syntax: SYNTAX, tag, style, text, isKey, significance }
}

export function isYamlMarks(marks: Marks | undefined): marks is YamlMarks {
  return marks?.syntax === SYNTAX
}

/** The marks that hold for a value in YAML text. */
export function valueMarks(value: MarkedValue): YamlMarks | undefined {
  const marks = marksOf(value)
  return isYamlMarks(marks) && !marks.isKey ? marks : undefined
}

/** The value with a tag, or with none for null. A scalar keeps its spelling. */
export function withTag(value: MarkedValue, tag: string | null): MarkedValue {
  const old = valueMarks(value)
  // A spelling such as the bare 12 of `!!str 12` means the value only under its old tag.
  const keepsSpelling = !old?.tag || !isCoreTag(old.tag)
  const marks = keepsSpelling ? yamlMarks(tag, old?.style, old?.text) : yamlMarks(tag)
  const plain = unmarked(value)
  return isContainer(plain) ? containerWithMarks(plain, marks) : new Marked(plain, marks)
}
