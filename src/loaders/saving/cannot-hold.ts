/** The error for a value that a format has no spelling for. */
import { OutputError } from '../../support/errors.js'
import { formatPath, type Path } from '../../tree/path.js'
import { kindOf, type Value } from '../../tree/value.js'

export function cannotHold(title: string, what: string, path: Path, hint?: string): OutputError {
  return new OutputError(`${title} cannot hold ${what}, at ${formatPath(path)}`, { hint })
}

const KIND_WORDS = {
  null: 'null',
  boolean: 'a boolean',
  number: 'a number',
  string: 'a string',
  array: 'a list',
  object: 'an object',
} as const

/** A value's kind, as it stands in a sentence. */
export function kindInWords(value: Value): string {
  return KIND_WORDS[kindOf(value)]
}
