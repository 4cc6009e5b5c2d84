/** Telling a format from the content, on as few bytes as can settle it. */
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { CSV_FORMAT } from '../csv/format.js'
import { doubtAbout } from './doubts.js'
import { notData } from './foreign.js'
import type { Format } from '../format.js'
import { allFormats } from '../formats.js'
import { MORE, type LoadOptions } from '../loader.js'
import { FIT, type Fit, type Sample } from './sample.js'

const SAMPLE_BYTES = 64 * 1024

export function* detectFormat(
  window: ByteWindow,
  name: string,
  options: LoadOptions,
): Generator<typeof MORE, Format, void> {
  for (;;) {
    const sample = sampleOf(window, options)
    const { format, fit } = bestFit(sample, allFormats())
    if (options.delimiter !== undefined) {
      // The flag says that the input is a table, unless it plainly is none and the flag was meant for the output.
      if (opensAsJson(sample) && fit >= FIT.hasRecords) return format
      if (sample.isComplete)
        return fit >= FIT.plausible && !/^\s*["\d]/.test(sample.text) && !sample.text.includes(options.delimiter)
          ? format
          : CSV_FORMAT
    } else if (fit >= FIT.hasRecords && (sample.isComplete || fit !== FIT.needsMore)) return format
    else if (sample.isComplete) {
      if (fit === FIT.none) throw notData(name, window.bytes)
      return withoutDoubt(format, sample, name)
    }
    yield MORE
  }
}

/** A row whose first cell is JSON goes on after it. */
function opensAsJson({ text, firstLine = '' }: Sample): boolean {
  return /^\s*(\[\s*)?\{\s*"/.test(text) && /[{}[\],]\s*$/.test(firstLine)
}

/** A guess on weak evidence gives way to a stream of records if it would lose some, and is otherwise refused. */
function withoutDoubt(format: Format, sample: Sample, name: string): Format {
  const doubt = doubtAbout(format, sample)
  if (!doubt) return format
  const stream = bestFit(
    sample,
    allFormats().filter(({ isStream }) => isStream),
  )
  if (stream.fit > FIT.none) return stream.format
  throw new InputError(`${name} looks like ${format.title}, but ${doubt.reason}`, { hint: doubt.hint })
}

function sampleOf({ bytes, ended }: ByteWindow, options: LoadOptions): Sample {
  const text = bytes.toString('utf8', 0, SAMPLE_BYTES)
  const isComplete = ended || bytes.length >= SAMPLE_BYTES
  const allLines = text.split(/\r\n?|\n/)
  const isLastLineCut = !isComplete || (bytes.length > SAMPLE_BYTES && allLines.length > 1)
  if (isLastLineCut) allLines.pop()
  const lines = allLines.filter((line) => line.trim() !== '')
  return { text, lines, firstLine: lines.find((line) => !/^\s*#/.test(line)), isComplete, options }
}

function bestFit(sample: Sample, formats: readonly Format[]): { format: Format; fit: Fit } {
  const leastFit = leastFitFor(sample.text)
  let best: { format: Format; fit: Fit } = { format: formats[0]!, fit: FIT.none }
  for (const format of formats) {
    const fit = format.recognise?.(sample) ?? FIT.none
    if (fit > best.fit && fit >= leastFit) best = { format, fit }
  }
  return best
}

/** Markup and binary data fit the lenient formats by chance, so for those a weak fit does not count. `<134>` opens a syslog line. */
function leastFitFor(text: string): Fit {
  if (/^\s*<(?!<|\d+>)/.test(text)) return FIT.opensSo
  return text.includes('\0') ? FIT.hasRecords : FIT.lastResort
}
