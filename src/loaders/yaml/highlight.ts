import { paint, slotOf, type Palette } from '../../printing/palette.js'
import { ALIAS, EMPTY, isCollectionForm, isMapForm } from './index/table.js'
import { documentsIn } from './load.js'

/** One document's text, with its keys, scalars and comments in colour. Text that does not parse alone stays plain. */
export function highlighted(text: string, palette: Palette): string {
  const [document, another] = documentsIn(text) ?? []
  if (!document || another) return text
  const { tree } = document
  const { table } = tree
  const keys = new Set<number>()
  let painted = ''
  let at = 0
  const gapUpTo = (end: number): string =>
    text.slice(at, end).replace(/#.*/g, (comment) => paint(palette, 'muted', comment))
  for (let node = 0; node < table.count; node++) {
    const form = table.form(node)
    if (isMapForm(form)) for (const key of table.children(node)) keys.add(key)
    if (isCollectionForm(form) || form === EMPTY || form === ALIAS) continue
    const slot = keys.has(node) ? 'key' : slotOf(tree.value(node))
    const own = text.slice(table.start(node), table.end(node))
    painted += gapUpTo(table.start(node)) + own.replace(/\S.*/g, (line) => paint(palette, slot, line))
    at = table.end(node)
  }
  return painted + gapUpTo(text.length)
}
