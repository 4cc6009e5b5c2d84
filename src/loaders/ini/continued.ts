/** Writing a value over several lines. */
import { matchItems } from '../../edit/match/match-items.js'
import type { Path } from '../../tree/path.js'
import type { Setting } from '../key-value/dialect.js'
import { cannotHold } from '../saving/cannot-hold.js'
import { COMMENT_LINE, indentOf } from './lines.js'

export const CONTINUATION_INDENT = '    '

export function linesOf(text: string, path: Path): string[] {
  const lines = text.split('\n')
  if (lines.at(-1) === '' || lines.some((line) => line !== line.trim()))
    throw cannotHold('INI', 'space at either end of a line, or a line break at the end of a value', path, 'trim it')
  if (lines.slice(1).some((line) => COMMENT_LINE.test(line)))
    throw cannotHold('INI', 'a further line that starts with ; or #', path)
  return lines
}

/** A value of several lines. The old lines that are still there keep their text, and the comments above them. */
export function continuedByIndent(text: string, { path, source, eol, indent, model, isReplacement }: Setting): string {
  const [first, ...lines] = linesOf(text, path)
  const modelLines = model ? source.slice(model.valueSpan.start, model.valueSpan.end).split(/\r?\n/).slice(1) : []
  const isDeeper = (line: string): boolean => line.trim() !== '' && indentOf(line).length > indent.length
  const modelLine = modelLines.find((line) => isDeeper(line) && !COMMENT_LINE.test(line))
  const inner = modelLine === undefined ? indent + CONTINUATION_INDENT : indentOf(modelLine)
  const old: { line: string; comments: string }[] = []
  let comments = ''
  for (const line of isReplacement ? modelLines : []) {
    if (COMMENT_LINE.test(line)) comments += eol + line
    else {
      old.push({ line, comments })
      comments = ''
    }
  }
  const sources = matchItems(
    old.map(({ line }) => line.trim()),
    lines,
  )
  const written = lines.map((line, at) => {
    const kept = old[sources[at]!]
    const isSame = kept?.line.trim() === line && isDeeper(kept.line)
    return (kept?.comments ?? '') + eol + (isSame ? kept.line : line && inner + line)
  })
  return first + written.join('')
}

/** The backslash at a line's end, and the comment lines below it. */
const LINE_BREAK = /(\\\r?\n(?:[ \t]*[#;].*\r?\n)*)/

/**
 * A new spelling with the backslashes of the old one, around the lines that it still starts and ends with. So a long
 * command of which one argument changes is not joined into one line. `joint` is what such a backslash is read as.
 */
export function withOldBreaks(written: string, old: string, joint: string): string {
  // Lines and the breaks between them, in turn.
  const pieces = old.split(LINE_BREAK)
  let [head, middle, tail] = ['', written, '']
  while (pieces.length > 1 && middle.startsWith(pieces[0] + joint)) {
    middle = middle.slice(pieces[0]!.length + joint.length)
    head += pieces.splice(0, 2).join('')
  }
  while (pieces.length > 1 && middle.endsWith(joint + pieces.at(-1))) {
    middle = middle.slice(0, middle.length - joint.length - pieces.at(-1)!.length)
    tail = pieces.splice(-2).join('') + tail
  }
  return head + middle + tail
}
