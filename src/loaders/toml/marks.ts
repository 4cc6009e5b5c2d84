/** The marks that TOML puts on values: a scalar's type and spelling. */
import { marksOf, type MarkedValue, type Marks } from '../../tree/marks.js'
import { isTomlDate } from './scalars.js'
import type { ScalarNode } from './nodes.js'

const SYNTAX = 'toml'

/** A number has them even in its usual spelling, so that in a float's place an integer stays one. */
export function tomlMarks({ kind, style, value, range }: ScalarNode, text: string): Marks | undefined {
  const isUsualString = style === 'basic' && range[1] - range[0] === (value as string).length + '""'.length
  if (kind === 'boolean' || (isUsualString && !isTomlDate(value as string))) return undefined
  return { syntax: SYNTAX, style: style ?? kind, text: text.slice(...range).replaceAll('\r\n', '\n') }
}

/** A scalar as its file spelled it, unless that has characters that a terminal would act on. */
export function ownSpelling(value: MarkedValue): string | undefined {
  const marks = marksOf(value)
  return marks?.syntax === SYNTAX && !/[\x80-\x9f]/.test(marks.text!) ? marks.text : undefined
}
