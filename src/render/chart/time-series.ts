/** A chart whose rows stand side by side along an axis of time, so that a time with no row shows as a gap. */
import { cutEnd, printable, spaces, widthOf } from '../../printing/cells.js'
import { paint, type Palette } from '../../printing/palette.js'
import { bucketStart, timeOf, timeOfText } from '../../rows/times.js'
import { toDouble } from '../../tree/number.js'
import { roundedText, type Point } from './series.js'

const HEIGHT = 10
const EIGHTHS = [...' ▁▂▃▄▅▆▇█']
const WIDEST_SLOT = 24

/** Each point's place on the axis. Undefined unless the labels are times that rise. */
export function placesInTime(points: readonly Point[]): number[] | undefined {
  const times = points.map(({ label }) => (/^\d{4}$/.test(label) ? timeOf(label) : timeOfText(label)) ?? NaN)
  const isYearOrDate = (time: number, at: number): boolean =>
    points[at]!.label.length > 4 || bucketStart(time, 'year') === time
  const isRising = times.every((time, at) => (at === 0 || time > times[at - 1]!) && isYearOrDate(time, at))
  if (times.length < 2 || !isRising) return undefined
  // Months differ in length, and would stand unevenly.
  if (times.some((time) => bucketStart(time, 'month') !== time)) return times
  return times.map((time) => 12 * new Date(time).getUTCFullYear() + new Date(time).getUTCMonth())
}

interface Slot {
  readonly label: string
  readonly double: number
}

/** At most `most` slots of equal length. Where several points share one, the number furthest from zero stands for them. */
function slotsOf(points: readonly Point[], places: readonly number[], most: number): (Slot | undefined)[] {
  const span = places.at(-1)! - places[0]!
  const step = places.reduce((least, place, at) => (at > 0 ? Math.min(least, place - places[at - 1]!) : least), span)
  const slots = new Array<Slot | undefined>(Math.min(most, Math.round(span / step) + 1)).fill(undefined)
  points.forEach(({ label, number }, at) => {
    const slot = Math.round(((places[at]! - places[0]!) / span) * (slots.length - 1))
    const [held, double] = [slots[slot], toDouble(number ?? 0)]
    if (!held || Math.abs(double) > Math.abs(held.double)) slots[slot] = { label: held?.label ?? label, double }
  })
  return slots
}

/** The first and the last label, and those between that fit. */
function axisLabels(slots: readonly (Slot | undefined)[], slotWidth: number, last: string, room: number): string {
  const lastStart = Math.min((slots.length - 1) * slotWidth, room - widthOf(last))
  let line = ''
  slots.slice(0, -1).forEach((slot, at) => {
    const start = at * slotWidth
    if (!slot || (at > 0 && (start < widthOf(line) + 2 || start + widthOf(slot.label) + 2 > lastStart))) return
    line += spaces(start - widthOf(line)) + slot.label
  })
  return cutEnd(printable(line + spaces(Math.max(2, lastStart - widthOf(line))) + last), room)
}

export function timeSeriesLines(
  points: readonly Point[],
  places: readonly number[],
  width: number,
  palette: Palette | undefined,
): string[] {
  const doubles = points.map(({ number = 0 }) => toDouble(number))
  const [least, greatest] = [Math.min, Math.max].map((pick) => doubles.reduce((a, b) => pick(a, b), 0)) as [
    number,
    number,
  ]
  const [top, bottom] = [roundedText(greatest), roundedText(least)]
  const margin = Math.max(top.length, bottom.length)
  const room = Math.max(2, width - margin - 2)
  const slots = slotsOf(points, places, room)
  const slotWidth = Math.min(WIDEST_SLOT, Math.floor(room / slots.length))
  const gap = slotWidth > 2 ? 1 : 0
  const heights = slots.map((slot) => {
    if (!slot || (slot.double === 0 && least === 0)) return 0
    return Math.max(1, Math.round(8 * HEIGHT * ((slot.double / 2 - least / 2) / (greatest / 2 - least / 2))))
  })
  const lines = Array.from({ length: HEIGHT }, (_, line) => {
    const below = 8 * (HEIGHT - 1 - line)
    const cells = heights.map((height) => EIGHTHS[Math.max(0, Math.min(8, height - below))]!.repeat(slotWidth - gap))
    const axis = line === 0 ? `${top.padStart(margin)} ┤` : `${spaces(margin)} │`
    return paint(palette, 'muted', axis) + paint(palette, 'number', cells.join(spaces(gap)).trimEnd())
  })
  lines.push(paint(palette, 'muted', `${bottom.padStart(margin)} └${'─'.repeat(slots.length * slotWidth - gap)}`))
  lines.push(spaces(margin + 2) + paint(palette, 'key', axisLabels(slots, slotWidth, points.at(-1)!.label, room)))
  if (slots.filter(Boolean).length < points.length)
    lines.push(paint(palette, 'muted', cutEnd('where rows share a column, it shows their peak', width)))
  return lines
}
