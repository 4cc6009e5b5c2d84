/** Box-drawing branches. */
import type { Value } from '../tree/value.js'
import { Walker } from '../tree/walk.js'
import { branchesOut, branchLabel, leafText } from './branches.js'
import { cutEnd, printable, widthOf } from '../printing/cells.js'
import { paint, slotOf } from '../printing/palette.js'
import { gathering, type PrinterFactory } from '../printing/printer.js'

export const treePrinter: PrinterFactory = (sink, options) => {
  const { palette, width = Infinity } = options
  const writeLine = (lead: string, label: string, value: Value, text: string): void => {
    const shownLead = cutEnd(lead, width)
    const key = cutEnd(printable(label), width - shownLead.length)
    const rest = cutEnd((key && text && ': ') + printable(text), width - shownLead.length - widthOf(key))
    const [colon, shown] = rest.startsWith(': ') && key ? [': ', rest.slice(2)] : ['', rest]
    sink.write(
      `${paint(palette, 'border', shownLead)}${paint(palette, 'key', key)}${colon}${paint(palette, slotOf(value), shown)}\n`,
    )
  }

  /** With `first`, the root is a run of rows from a stream, and more may follow. */
  const write = (root: Value, first?: number): void => {
    if (!branchesOut(root, 0, options))
      return writeLine('', '', root, leafText(root, 0, { ...options, treeNoValues: false }))
    if (!first) sink.write(`${cutEnd(printable(options.title ?? '.'), width)}\n`)
    const trunks = ['']
    const walker = new Walker(root)
    for (let isOpen = true; walker.next(isOpen);) {
      const { value, depth, parents, positions } = walker
      const isRow = depth === 1 && first !== undefined
      const isLast = !isRow && positions[depth - 1] === parents[depth - 1]!.size - 1
      isOpen = branchesOut(value, depth, options)
      trunks[depth] = trunks[depth - 1] + (isLast ? '    ' : '│   ')
      const label = branchLabel(isRow ? first + positions[0]! : walker.step(), options)
      writeLine(
        trunks[depth - 1] + (isLast ? '└── ' : '├── '),
        label,
        value,
        isOpen ? '' : leafText(value, depth, options),
      )
    }
  }
  return gathering({ whole: (value) => write(value), rows: write })
}
