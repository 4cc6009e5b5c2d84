/** A chart with a line for each row: its label, a bar and its number. */
import { cutEnd, padEnd, printable, spaces, widthOf } from '../../printing/cells.js'
import { paint, type Palette } from '../../printing/palette.js'
import { toDouble } from '../../tree/number.js'
import { roundedText, type Point } from './series.js'

const FULL = '█'
const EIGHTHS = ['', ...'▏▎▍▌▋▊▉']
const LABEL_SHARE = 0.4

/** Bars start at zero, so those of negative numbers go to the left. */
export function barLines(points: readonly Point[], width: number, palette: Palette | undefined): string[] {
  const labels = points.map(({ label }) => cutEnd(printable(label), Math.max(1, Math.floor(width * LABEL_SHARE))))
  const figures = points.map(({ number }) => (number === undefined ? '' : roundedText(number)))
  const doubles = points.map(({ number = 0 }) => toDouble(number))
  const widest = (texts: readonly string[]): number => texts.reduce((most, text) => Math.max(most, widthOf(text)), 0)
  const [labelWidth, figureWidth] = [widest(labels), widest(figures)]
  const room = Math.max(1, width - labelWidth - figureWidth - 2)
  const least = doubles.reduce((a, b) => Math.min(a, b), 0)
  const halfRange = doubles.reduce((a, b) => Math.max(a, b), 0) / 2 - least / 2
  const cellsOf = (double: number): number => (halfRange === 0 ? 0 : (Math.abs(double) / 2 / halfRange) * room)
  const zero = Math.round(cellsOf(least))
  const barOf = (double: number): string => {
    if (double < 0) {
      const cells = Math.min(zero, Math.round(cellsOf(double)))
      return spaces(zero - Math.max(1, cells)) + (FULL.repeat(cells) || '▕')
    }
    // The least of numbers still shows, so that only zero has no bar.
    const eighths = Math.min(8 * (room - zero), Math.max(Math.sign(double), Math.round(8 * cellsOf(double))))
    return (spaces(zero) + FULL.repeat(eighths >> 3) + EIGHTHS[eighths & 7]).trimEnd()
  }
  return points.map((_, at) => {
    const [label, figure] = [padEnd(labels[at]!, labelWidth), figures[at]!.padStart(figureWidth)]
    return `${paint(palette, 'key', label)} ${figure} ${paint(palette, 'number', barOf(doubles[at]!))}`.trimEnd()
  })
}
