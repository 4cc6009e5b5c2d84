/** The printer of a format whose text holds just one document. */
import { printableLines } from '../printing/cells.js'
import type { PrintOptions } from '../printing/options.js'
import type { PrinterFactory } from '../printing/printer.js'
import { OutputError } from '../support/errors.js'
import { unmarked, type MarkedValue } from '../tree/marks.js'
import type { Value } from '../tree/value.js'

/**
 * Nothing is printed unless all of it can be. `hint` says how to make one result of several. A text that matches
 * `canFollow` has a separator of its own at its start, and so may follow another.
 */
export function oneDocumentPrinter(
  title: string,
  hint: string,
  textOf: (result: Value, options: PrintOptions) => string,
  canFollow?: RegExp,
): PrinterFactory {
  return (sink, options) => {
    let text: string | undefined
    const withComments = (result: MarkedValue): string => {
      let own: string | undefined
      const plain = textOf(unmarked(result), { ...options, sourceText: (value) => (own = options.sourceText?.(value)) })
      // A source's own text has all its comments.
      return (own === undefined ? options.commentedText?.(result) : undefined) ?? plain
    }
    return {
      push(result, marked = result) {
        const own = text === undefined || canFollow ? withComments(marked) : ''
        if (text !== undefined && !canFollow?.test(own))
          throw new OutputError(`${title} holds one document, and there are several results`, { hint })
        text = (text ?? '') + own
      },
      end: () => sink.write(options.forTerminal ? printableLines(text ?? '') : (text ?? '')),
    }
  }
}
