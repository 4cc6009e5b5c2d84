/** `-o chart`: bars, or a time series if the labels are times in order. */
import { cutEnd, printable } from '../../printing/cells.js'
import { paint } from '../../printing/palette.js'
import { gathering, type PrinterFactory } from '../../printing/printer.js'
import type { Value } from '../../tree/value.js'
import { barLines } from './bars.js'
import { seriesOf } from './series.js'
import { placesInTime, timeSeriesLines } from './time-series.js'

const USUAL_WIDTH = 80

export const chartPrinter: PrinterFactory = (sink, options) => {
  const { width = USUAL_WIDTH, palette, reporter } = options
  const whole = (value: Value): void => {
    const { title, points } = seriesOf(value, options)
    if (points.length === 0) return reporter?.note('there are no rows to draw')
    const places = placesInTime(points)
    const lines = places ? timeSeriesLines(points, places, width, palette) : barLines(points, width, palette)
    if (title !== undefined) sink.write(`${paint(palette, 'muted', cutEnd(printable(title), width))}\n`)
    for (const line of lines) sink.write(`${line}\n`)
  }
  // The scale depends on every row, so nothing is drawn while a pipe is quiet.
  return { ...gathering({ whole, rows() {} }, options), pause: undefined }
}
