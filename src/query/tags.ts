/** `tagged`, for both languages. */
import { YAML_FORMAT } from '../loaders/yaml/format.js'
import { jsonPrefix } from '../tree/json/writer.js'
import type { MarkedValue } from '../tree/marks.js'
import type { Value } from '../tree/value.js'
import type { Refuse } from './text-data.js'

const SHOWN_LENGTH = 40

export function tagged(value: MarkedValue, tag: Value, refuse: Refuse): MarkedValue {
  const result = tag === null || typeof tag === 'string' ? YAML_FORMAT.withTag(value, tag) : undefined
  if (result !== undefined) return result
  refuse(`tagged takes a YAML tag such as "!Ref", or null, and not ${jsonPrefix(tag, SHOWN_LENGTH)}`)
}
