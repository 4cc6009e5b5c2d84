/** Telling INI by its content. */
import { FIT, type Fit, type Sample } from '../detection/sample.js'
import { fitOfLines } from './fit.js' // deferred
import { COMMENT_LINE, HEADER } from './lines.js'

const SECTION_NAME = /^ *[^\s"'[{]/
const FIRST_PAIR = /^\s*[\w@/.:-]+(?:\[\w*\])?\s*=/

export function recogniseIni({ lines, isComplete }: Sample): Fit {
  const [first = '', second = ''] = lines.filter((line) => !COMMENT_LINE.test(line) && !/^!include/.test(line))
  if (first === '') return isComplete && areCommentedSettings(lines) ? FIT.likely : FIT.none
  const opensWithSection = SECTION_NAME.test(HEADER.exec(first)?.[2] ?? '') && /^[^"{]*[=:]|^\s*[[a-z]/i.test(second)
  if (!opensWithSection && !FIRST_PAIR.test(first)) return FIT.none
  // Both formats are read whole, so waiting delays no answer.
  if (!isComplete) return opensWithSection && /^[^"{[]*=/.test(second) ? FIT.needsMore : FIT.none
  return fitOfLines(lines)
}

/** A file that is shipped with every setting commented out shows its syntax in those comments. */
function areCommentedSettings(comments: readonly string[]): boolean {
  const count = (setting: RegExp): number => comments.filter((line) => setting.test(line)).length
  return count(/^[#;] ?[\w.-]+ ?=/) > count(/^# ?[a-z][\w.-]*:(?: \S+)?$/)
}
