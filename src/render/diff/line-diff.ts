/** A changed string of several lines, shown line by line. */
import { hunksOf } from '../../edit/unified-diff.js'
import { cutEnd, printable } from '../../printing/cells.js'
import type { Colors } from './colors.js'
import { excerptsOf, UNITS_PER_CELL } from './excerpts.js'

const INDENT = '    '
/** The indent, a sign and a space. */
const MARGIN_WIDTH = INDENT.length + 2

/** A line break at the very end starts no further line. */
export function hasSeveralLines(text: string): boolean {
  return text.slice(0, -1).includes('\n')
}

export function* lineDiff(before: string, after: string, lineWidth: number, colors: Colors): Generator<string> {
  const width = lineWidth - MARGIN_WIDTH
  // A missing last line break is worth a remark only if the other text has one.
  const ending = before.endsWith('\n') || after.endsWith('\n') ? '' : '\n'
  for (const { newStart, lines } of hunksOf(Buffer.from(before + ending), Buffer.from(after + ending))) {
    yield INDENT + colors.tint('move', `@ line ${newStart}`)
    const partners = partnersOf(lines)
    for (const [index, line] of lines.entries()) {
      const [sign, text] = [line[0]!, line.slice(1)]
      const tint = sign === '-' ? 'remove' : 'add'
      const partner = partners.get(index)
      if (sign === '\\') yield `${INDENT}\\ no line break at the end`
      else if (partner !== undefined) {
        const [excerpt] = excerptsOf(text, partner.slice(1), width, printable)
        yield `${INDENT}${colors.tint(tint, sign)} ${colors.excerpt(tint, excerpt)}`
      } else {
        const shown = `${sign} ${cutEnd(printable(text.slice(0, UNITS_PER_CELL * width)), width)}`
        yield INDENT + (sign === ' ' ? shown : colors.tint(tint, shown))
      }
    }
  }
}

/** Where added lines follow removed ones, the first replaces the first, and so on. Gives each one's partner by its index. */
function partnersOf(lines: readonly string[]): Map<number, string> {
  const partners = new Map<number, string>()
  let removed: number[] = []
  let addedCount = 0
  lines.forEach((line, index) => {
    if (line.startsWith(' ') || (line.startsWith('-') && addedCount > 0)) [removed, addedCount] = [[], 0]
    if (line.startsWith('-')) removed.push(index)
    const replaced = line.startsWith('+') ? removed[addedCount++] : undefined
    if (replaced !== undefined) partners.set(replaced, line).set(index, lines[replaced]!)
  })
  return partners
}
