/** `V`: the file's own text, around the cursor's line. */
import { cursorLine, sourceNumber } from '../file-text/cursor-line.js'
import type { Box } from '../layout.js'
import type { Model } from '../model.js'
import { banded, fit, highlighted, segment, type Segments } from './segments.js'
import { charactersFor } from './values.js'

const TAB = '    '
const MOST_BYTES_PER_CHARACTER = 4
const COMMENT = /^\s*(?:[#;]|\/\/|<!--)/

/** While a newer text is being made, the last one stays. */
export function fileTextLines(model: Model, { width, height }: Box): Segments[] {
  const text = model.fileText?.source === sourceNumber(model) ? model.fileText : undefined
  if (!text || text.fault) return [fit([segment(` ${text?.fault ?? 'reading…'}`, 'muted')], width)]
  const { bytes, lineStarts } = text
  const current = cursorLine(model)?.line
  if (current === undefined && model.running.includes('numbering'))
    return [fit([segment(' counting lines…', 'muted')], width)]
  const first = Math.max(0, Math.min(lineStarts.length - height, (current ?? 1) - 1 - Math.floor(height / 3)))
  const numberWidth = String(lineStarts.length).length
  return lineStarts.slice(first, first + height).map((start, at) => {
    const number = first + at + 1
    const end = Math.min(lineStarts[number] ?? bytes.length, start + MOST_BYTES_PER_CHARACTER * charactersFor(width))
    const line = bytes
      .toString('utf8', start, end)
      .replace(/[\r\n]+$/, '')
      .replaceAll('\t', TAB)
    const label = segment(`${String(number).padStart(numberWidth)}${number === current ? '›' : ' '}`, 'muted')
    const segments = fit(
      [label, ...highlighted(line, COMMENT.test(line) ? 'comment' : undefined, model.search?.needle)],
      width,
    )
    return number === current ? banded(segments, 'selected') : segments
  })
}
