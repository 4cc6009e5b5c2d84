/** `-o toml`. A document keeps its own text, and a part of one its comments. */
import { printableLines } from '../../printing/cells.js'
import type { PrinterFactory } from '../../printing/printer.js'
import { OutputError } from '../../support/errors.js'
import { OWN_COMMENTS } from './own-comments.js'
import { tomlDocument } from './write.js'

export const tomlPrinter: PrinterFactory = (sink, { sourceText, commentedText, forTerminal }) => {
  let text: string | undefined
  return {
    push(result) {
      if (text !== undefined)
        throw new OutputError('TOML holds one document, and there are several results', {
          hint: "gather them under a key: -s -e '{items: .}'",
        })
      text = sourceText?.(result) ?? commentedText?.(result) ?? tomlDocument(result, OWN_COMMENTS)
    },
    end: () => sink.write(forTerminal ? printableLines(text ?? '') : (text ?? '')),
  }
}
