/** A Mermaid flowchart. */
import { counted } from '../support/words.js'
import { stepAt } from '../tree/path.js'
import { childAt, type Container, type Value } from '../tree/value.js'
import { branchesOut, branchLabel, leafText } from './branches.js'
import { cutEnd, printable } from '../printing/cells.js'
import { gathering, type PrinterFactory } from '../printing/printer.js'

/** By default Mermaid refuses a chart with more edges, or with more than 50,000 characters. */
const MAX_EDGES = 500
const MAX_TEXT = 48_000
const MORE_TEXT = 50
const LABEL_WIDTH = 200

/** Every character that Mermaid, Markdown or HTML could read as syntax becomes an entity. */
function label(text: string): string {
  const entity = (mark: string): string => `#${mark.codePointAt(0)};`
  const shown = cutEnd(printable(text.slice(0, 4 * LABEL_WIDTH)), LABEL_WIDTH)
  const escaped = shown.replace(
    /["#$%&*;<>\\`|~{}\ufb02\u00b0\u00b6\u00df]|(?<![\p{L}\d])_|(?<=direction)\s|(?<=fa\w?):|\](?=\()|(?<=(?:style|classDef).*):(?! )/gu,
    entity,
  )
  return `["${escaped.trim() === '' ? '#32;' : escaped}"]`
}

export const mermaidPrinter: PrinterFactory = (sink, options) => {
  const whole = (root: Value): void => {
    const queue: { id: number; container: Container; depth: number }[] = []
    let nodes = 0
    let length = 0
    const add = (parent: number | undefined, text: string): void => {
      const line = `    ${parent === undefined ? '' : `n${parent} --> `}n${nodes++}${label(text)}\n`
      length += line.length
      sink.write(line)
    }
    const addNode = (parent: number | undefined, name: string, value: Value, depth: number): void => {
      const isOpen = branchesOut(value, depth, options)
      if (isOpen) queue.push({ id: nodes, container: value as Container, depth })
      add(parent, [name, isOpen ? '' : leafText(value, depth, options)].filter((part) => part !== '').join(': '))
    }
    sink.write(`flowchart ${options.mermaidDirection ?? 'TD'}\n`)
    addNode(undefined, options.title ?? 'root', root, 0)
    let isCut = false
    // Level by level, so that a chart that is cut still shows the whole outline. Each open node keeps room for a mark.
    for (let next; (next = queue.shift());) {
      const { id, container, depth } = next
      const hasRoom = (): boolean =>
        nodes + queue.length + 2 < MAX_EDGES && length + MORE_TEXT * queue.length < MAX_TEXT
      let at = 0
      for (; at < container.size && hasRoom(); at++)
        addNode(id, branchLabel(stepAt(container, at), options), childAt(container, at), depth + 1)
      if (at === container.size) continue
      add(id, `… ${counted(container.size - at, 'more', 'more')}`)
      isCut = true
    }
    if (isCut)
      options.reporter?.note(
        `the chart was cut to the ${MAX_EDGES} edges that Mermaid draws; narrow it with -e or --tree-depth`,
      )
  }
  const { push, end } = gathering({ whole, rows: whole })
  return { push, end }
}
