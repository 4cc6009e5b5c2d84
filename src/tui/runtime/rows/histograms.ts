/** The bars of `F` for numbers and for times. Their edges are round, so that a bar can be read and typed again. */
import { bucketName, bucketStart } from '../../../rows/times.js'
import { counted } from '../../../support/words.js'
import { jsonText } from '../../../tree/json/writer.js'
import type { Bar } from '../../effects.js'
import { groupedDigits } from '../../tables/readable.js'

export const MOST_NUMBER_BARS = 12
/** Few times get few bars, or most would be empty. */
const timeBarsFor = (count: number): number => Math.max(8, Math.min(32, 3 * Math.sqrt(count)))
/** The digits of a double that a multiple of a decimal step gets right. */
const TRUSTED_DIGITS = 15

/** How many of the sorted numbers lie from each edge up to the next. */
function countsBetween(sorted: Float64Array, edges: readonly number[]): number[] {
  let next = 0
  return edges.slice(1).map((edge) => {
    const first = next
    while (next < sorted.length && sorted[next]! < edge) next++
    return next - first
  })
}

/** From the edge at or below `least` to the first one above `greatest`. Undefined if that makes more than `most` bars. */
function edgesOver(
  least: number,
  greatest: number,
  most: number,
  edge: (count: number) => number,
): number[] | undefined {
  const edges = [edge(0) > least ? edge(-1) : edge(0)]
  for (let count = edge(0) > least ? 0 : 1; edges.at(-1)! <= greatest; count++)
    if (edges.push(edge(count)) > most + 1) return undefined
  return edges
}

/** `sorted` are finite. Steps are 1, 2 or 5 times a power of ten. Undefined where doubles cannot tell such edges apart. */
export function numberBars(sorted: Float64Array, cell: string): Bar[] | undefined {
  const [least, greatest] = [sorted[0]!, sorted.at(-1)!]
  const exponent = Math.floor(Math.log10(greatest / MOST_NUMBER_BARS - least / MOST_NUMBER_BARS))
  for (const multiple of Number.isFinite(exponent) ? [1, 2, 5, 10, 20] : []) {
    const step = Number(`${multiple}e${exponent}`)
    const first = Math.floor(least / step)
    const edgeAt = (count: number): number => Number(((first + count) * step).toPrecision(TRUSTED_DIGITS))
    const edges = edgesOver(least, greatest, MOST_NUMBER_BARS, edgeAt)
    if (!edges?.every(Number.isFinite) || edges[0]! > least) continue
    return countsBetween(sorted, edges).map((count, at) => {
      const [from, to] = [edges[at]!, edges[at + 1]!]
      const predicate = `${cell} >= ${jsonText(from)} and ${cell} < ${jsonText(to)}`
      return { label: `${groupedDigits(from)} – ${groupedDigits(to)}`, count, keeps: { predicate } }
    })
  }
  return undefined
}

const SECONDS = { second: 1, minute: 60, hour: 3600, day: 86_400, week: 604_800 }
type Unit = keyof typeof SECONDS | 'month' | 'year'
/** The first Monday of 1970, from which weeks are counted. */
const FIRST_MONDAY = 4 * SECONDS.day * 1000

const TIME_STEPS = Object.entries({
  second: [1, 5, 15],
  minute: [1, 5, 15],
  hour: [1, 3, 6],
  day: [1],
  week: [1],
  month: [1, 3],
  year: [1, 2, 5, 10, 50, 100, 1000],
}).flatMap(([unit, sizes]) => sizes.map((size) => ({ unit: unit as Unit, size })))

/** The start of the span that holds a time, or of one that is `later` spans on. */
function spanStart(time: number, unit: Unit, size: number, later: number): number {
  if (unit === 'month' || unit === 'year') {
    const date = new Date(time)
    const past = (unit === 'month' ? date.getUTCMonth() : date.getUTCFullYear()) % size
    return bucketStart(time, unit, later * size - past)
  }
  const [length, origin] = [1000 * size * SECONDS[unit], unit === 'week' ? FIRST_MONDAY : 0]
  return origin + (Math.floor((time - origin) / length) + later) * length
}

function spanLabel(time: number, unit: Unit): string {
  if (unit === 'month' || unit === 'year') return bucketName(time, unit)
  const clock = new Date(time).toISOString().slice(-'00:00:00.000Z'.length, unit === 'second' ? -5 : -8)
  return bucketName(time, 'day') + (unit === 'day' || unit === 'week' ? '' : ` ${clock}`)
}

/** `sorted` are milliseconds since 1970. Dates with no clock are not split further than into days. */
export function timeBars(sorted: Float64Array): { bars: Bar[]; span: string } | undefined {
  const [least, greatest] = [sorted[0]!, sorted.at(-1)!]
  const areDates = sorted.every((time) => time % (1000 * SECONDS.day) === 0)
  for (const { unit, size } of TIME_STEPS.slice(areDates ? TIME_STEPS.findIndex(({ unit }) => unit === 'day') : 0)) {
    const edges = edgesOver(least, greatest, timeBarsFor(sorted.length), (later) => spanStart(least, unit, size, later))
    if (!edges) continue
    const bars = countsBetween(sorted, edges).map((count, at) => ({
      label: spanLabel(edges[at]!, unit),
      count,
      keeps: { since: edges[at]!, until: edges[at + 1]! },
    }))
    return { bars, span: size === 1 ? unit : counted(size, unit) }
  }
  return undefined
}
