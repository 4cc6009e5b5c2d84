/** `tagged`, for both languages. */
import { isTag, withTag } from '../loaders/yaml/marks.js'
import { jsonPrefix } from '../tree/json/writer.js'
import type { MarkedValue } from '../tree/marks.js'
import type { Value } from '../tree/value.js'
import type { Refuse } from './text-data.js'

const SHOWN_LENGTH = 40

export function tagged(value: MarkedValue, tag: Value, refuse: Refuse): MarkedValue {
  if (tag === null || (typeof tag === 'string' && isTag(tag))) return withTag(value, tag)
  refuse(`tagged takes a YAML tag such as "!Ref", or null, and not ${jsonPrefix(tag, SHOWN_LENGTH)}`)
}
