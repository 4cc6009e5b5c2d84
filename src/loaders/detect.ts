/** Telling a format from the content, on as few bytes as can settle it. */
import type { ByteWindow } from '../sources/byte-window.js'
import { CSV_FORMAT } from './csv/format.js'
import { notData } from './foreign.js'
import type { Format } from './format.js'
import { allFormats } from './formats.js'
import { MORE, type LoadOptions } from './loader.js'
import { FIT, type Fit, type Sample } from './sample.js'

const SAMPLE_BYTES = 64 * 1024

export function* detectFormat(
  window: ByteWindow,
  name: string,
  options: LoadOptions,
): Generator<typeof MORE, Format, void> {
  for (;;) {
    const sample = sampleOf(window, options)
    const { format, fit } = bestFit(sample)
    const isSettled = sample.isComplete ? fit > FIT.none : fit >= FIT.hasRecords && fit !== FIT.needsMore
    if (isSettled) return format
    if (sample.isComplete) throw notData(name, sample.text)
    yield MORE
  }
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

function bestFit(sample: Sample): { format: Format; fit: Fit } {
  if (sample.options.delimiter !== undefined) return { format: CSV_FORMAT, fit: FIT.unmistakable }
  const leastFit = leastFitFor(sample.text)
  let best: { format: Format; fit: Fit } = { format: allFormats()[0]!, fit: FIT.none }
  for (const format of allFormats()) {
    const fit = format.recognise?.(sample) ?? FIT.none
    if (fit > best.fit && fit >= leastFit) best = { format, fit }
  }
  return best
}

/** Markup and binary data fit the lenient formats by chance, so for those a weak fit does not count. */
function leastFitFor(text: string): Fit {
  if (/^\s*<(?!<)/.test(text)) return FIT.opensSo
  return text.includes('\0') ? FIT.hasRecords : FIT.lastResort
}
