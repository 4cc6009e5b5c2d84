import type { PrinterFactory } from '../printing/printer.js'
import { seenMarks } from '../tree/marks.js'
import type { Format } from './format.js'
import { textWithComments } from './saving/printed-comments.js' // deferred

/** The printer of a format that has `write`. Unlike `write` itself, it also prints the comments of a result. */
export function printerOf(format: Format): PrinterFactory {
  if (!format.comments) return format.write!
  return (sink, options) =>
    format.write!(sink, {
      ...options,
      commentedText: (result) =>
        options.comments || seenMarks.comments ? textWithComments(result, format, options) : undefined,
    })
}
