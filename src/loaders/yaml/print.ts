/** `-o yaml`. A document, and a part of one that has comments or tags, keeps its own text. */
import { misreadPath } from '../../edit/difference.js'
import { printableLines } from '../../printing/cells.js'
import { eachResult, type Printer } from '../../printing/printer.js'
import type { Sink } from '../../support/sink.js'
import { marksOf, unmarked, type MarkedValue } from '../../tree/marks.js'
import { isContainer, type Container, type Scalar } from '../../tree/value.js'
import { keepsOwnText, type WriteOptions } from '../write-options.js'
import { highlighted } from './highlight.js'
import { hasBetween } from './index/table.js'
import { yamlOrigin } from './index/tree.js'
import { documentsIn } from './load.js'
import { valueMarks, withTag, ZERO_LED } from './marks.js'
import { YamlEditor } from './splice/editor.js'
import { bodyOf } from './splice/extents.js' // deferred
import { Slot } from './splice/slots.js'
import { afterTag, yamlScalar } from './write-scalars.js'
import { isFilled, writeYamlEntries, yamlFlow, yamlLayout } from './write.js'

export function yamlPrinter(sink: Sink, options: WriteOptions): Printer {
  const { palette, forTerminal } = options
  const shown = (text: string): string => (palette ? highlighted(text, palette) : text)
  const ownText = (container: Container): string | undefined => {
    const text = partText(container)?.replaceAll('\r\n', '\n')
    return text && shown(forTerminal ? printableLines(text) : text)
  }
  const layout = { ...yamlLayout(options), ownText: keepsOwnText(options) ? ownText : undefined }
  let isFirst = true
  return eachResult((result, marked = result) => {
    const tag = valueMarks(marked)?.tag
    const isMarkedScalar = !isContainer(result) && (tag || marksOf(marked)?.comments)
    const text = (isMarkedScalar ? undefined : options.sourceText?.(result)) ?? options.commentedText?.(marked)
    if (!isFirst && !text?.startsWith('---'))
      sink.write(text && /^%/m.test(text.split(/^---/m, 1)[0]!) ? '...\n' : '---\n')
    isFirst = false
    if (text !== undefined) return sink.write(shown(text))
    if (!isFilled(result)) return sink.write(`${isContainer(result) ? yamlFlow(result) : loneScalar(marked)}\n`)
    const own = layout.ownText?.(result)
    if (tag) sink.write(own !== undefined && /^[[{]/.test(own) ? `${tag} ` : `${tag}\n`)
    if (own !== undefined) sink.write(own)
    else writeYamlEntries(result, 0, layout, (line) => sink.write(`${line}\n`))
  })
}

/** A script reads this, so it has the plainest spelling, unless a reader of YAML 1.1 would take that for something else. */
function loneScalar(marked: MarkedValue): string {
  const value = unmarked(marked) as Scalar
  const { tag, style, text = '' } = valueMarks(marked) ?? {}
  const isTelling =
    style === 'plain' && text !== '' && (typeof value === 'string' || ZERO_LED.test(text) || /^[^x]*\de/i.test(text))
  if (tag && style === 'plain' && text === '') return tag
  return isTelling ? yamlFlow(marked, false) : afterTag(tag, yamlScalar(value))
}

/** The text of the loaded collection that a container was made from, edited to match, if it has comments or tags. */
function partText(container: Container): string | undefined {
  const origin = yamlOrigin(container)
  if (!origin || origin.size === 0) return undefined
  const { tree, node } = origin
  const { table } = tree
  if (table.comments.length === 0 && tree.taggedNodes.length === 0) return undefined
  const slot = new Slot(tree, node)
  const { start, end } = bodyOf(slot)
  if (!hasBetween(table.comments, start, end) && !hasBetween(tree.taggedNodes, node, table.next(node))) return undefined
  const text = new YamlEditor(tree, tree.value(0)).part(slot, container)
  const read = documentsIn(text)
  const isRight = read?.length === 1 && misreadPath(withTag(container, null), read[0]!.value, true) === undefined
  return isRight ? text : undefined
}
