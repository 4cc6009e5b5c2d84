/** `-o hcl` and `-o tfvars`: an object as attributes. A whole document that was read as HCL keeps its own text. */
import type { PrintOptions } from '../../printing/options.js'
import type { Printer } from '../../printing/printer.js'
import type { Sink } from '../../support/sink.js'
import { formatPath, type Path } from '../../tree/path.js'
import { Dict, type Value } from '../../tree/value.js'
import { oneDocumentPrinter } from '../one-document.js'
import { cannotHold, kindInWords } from '../saving/cannot-hold.js'
import { aligned } from './alignment.js'
import { bodyName, hclValue } from './write.js'

export function hclRootOf(value: Value): Dict {
  if (value instanceof Dict) return value
  throw cannotHold('HCL', `${kindInWords(value)} as its root`, [], "put it under a key: -e '{items: .}'")
}

function printerWith(hasTemplates: boolean, sink: Sink, options: PrintOptions): Printer {
  const textOf = (result: Value): string => {
    const own = options.sourceText?.(result)
    if (own !== undefined) return own
    const root = hclRootOf(result)
    let firstTemplate: Path | undefined
    const style = { hasTemplates, onTemplate: (path: Path) => void (firstTemplate ??= path) }
    const lines = root
      .keys()
      .map((key, at) => `${bodyName(key, [key])} = ${hclValue(root.markedAt(at), style, '', [key], true)}\n`)
    if (firstTemplate)
      options.reporter?.note(
        `the string at ${formatPath(firstTemplate)} is written as a template, which will be evaluated; -o tfvars writes it as text`,
      )
    return aligned(lines.join(''))
  }
  return oneDocumentPrinter('HCL', "gather them under a key: -s -e '{items: .}'", textOf)(sink, options)
}

export function hclPrinter(sink: Sink, options: PrintOptions): Printer {
  return printerWith(true, sink, options)
}

export function variablesPrinter(sink: Sink, options: PrintOptions): Printer {
  return printerWith(false, sink, options)
}
