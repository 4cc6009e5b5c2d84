import { tryParseJson } from '../../tree/json/scanner.js'
import { isContainer } from '../../tree/value.js'
import type { Format } from '../format.js'
import type { LoadOptions } from '../loader.js'
import { JSON_FORMAT, NDJSON_FORMAT } from './format.js'

const LF = 0x0a

/**
 * How to read runs of the lines of a JSON input that starts as NDJSON does; undefined for any other input. Whatever its
 * name or its content told, lines that each hold one strict value are read alike, and any other line is then an error.
 */
export function optionsForLines(format: Format, head: Buffer, { strict }: LoadOptions): LoadOptions | undefined {
  const takesManyValues = format === NDJSON_FORMAT || (format === JSON_FORMAT && !strict)
  const startsAsLines = takesManyValues && isContainer(tryParseJson(head.subarray(0, head.indexOf(LF) + 1)))
  return startsAsLines ? { format: NDJSON_FORMAT.name, strict: true } : undefined
}
