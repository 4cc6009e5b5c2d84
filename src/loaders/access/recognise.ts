import { FIT, type Fit, type Sample } from '../detection/sample.js'
import { fitOfLines } from '../line-records.js'

const IN_QUOTES = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"`
const TIME = String.raw`\[(\d\d)/([A-Z][a-z]{2})/(\d{4}):(\d\d:\d\d:\d\d) ([+-]\d\d)(\d\d)\]`

/** The common format, perhaps behind the name of a virtual host; then the two fields of the combined one; then any others. */
export const ACCESS_LINE = new RegExp(
  String.raw`^(?:([\w.-]+:\d+) )?([^\s"{]+) \S+ (.+?) ${TIME} ${IN_QUOTES} (\d{3}|-) (\d+|-)(?: ${IN_QUOTES} ${IN_QUOTES})?(?: (.*))?$`,
)

export function recogniseAccess(sample: Sample): Fit {
  return sample.text.includes('] "') ? fitOfLines(sample, ACCESS_LINE) : FIT.none
}
