/** Telling JSON5 by its content. Without a comment it is YAML too, and is left to that. */
import { FIT, type Fit, type Sample } from '../detection/sample.js'

const FILLER = String.raw`(?:\s|\/\/[^\n]*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*`
/** Brackets, and then a key without quotes or a string in single ones. */
const OPENING = new RegExp(String.raw`^${FILLER}(?:[[{]${FILLER})+(?:[a-z_$][\w$]*\s*:|')`, 'i')
const NOTHING_YET = new RegExp(`^${FILLER}(?:[[{]${FILLER})*$`)
const STRING = /"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'/g
/** After a colon, `//host/path` is a value in YAML. */
const COMMENT = /(?<![^\s,{[])(?=\/)(?<!: +)(?:\/\/|\/\*[^]*\*\/)/

export function recogniseJson5({ text, isComplete }: Sample): Fit {
  if (!isComplete && NOTHING_YET.test(text) && text.includes('/')) return FIT.needsMore
  if (!OPENING.test(text)) return FIT.none
  const markup = text.replace(STRING, '""')
  if (/^---/m.test(markup)) return FIT.none
  if (COMMENT.test(markup)) return FIT.unmistakable
  return isComplete ? FIT.none : FIT.needsMore
}
