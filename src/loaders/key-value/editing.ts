import type { Editing } from '../format.js'
import { checkShape, type Dialect } from './dialect.js'
import type { KeyValueDocument } from './entries.js'
import { keyValueSplicer } from './splice.js'

export function keyValueEditing(dialect: Dialect): Editing {
  return { splice: keyValueSplicer(dialect), checkValue: (value, path) => checkShape(value, path, dialect) }
}

export function keyValueText({ syntax }: KeyValueDocument): Buffer | undefined {
  return syntax && Buffer.from(syntax.text)
}
