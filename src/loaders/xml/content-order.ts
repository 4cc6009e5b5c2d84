/** The order in which an element's children and text are written. */
import { groupedNames, interleavedContent, namesIn, textIn } from '../../tree/element-order.js'
import type { Dict, Value } from '../../tree/value.js'
import { itemsOf, shapeOf, type Shape } from './shape.js'
import { newChildrenOf, placeChildren, unknownPlace, type Child } from './splice/placing.js'
import type { ContentPart } from '../../tree/scalar.js'

/** Text comes first and children by name, unless the element was read with them interleaved. A string is text. */
export function contentInOrder(name: string, element: Value, { children, text }: Shape): (Child | string)[] {
  const content = children.size > 0 ? interleavedContent(element) : undefined
  if (!content) return [text, ...newChildrenOf(children)]
  const slots = slotsOf(name, content, shapeOf((element as Dict).origin).children, children).values()
  return withText(name, content, text).flatMap<Child | string>((part) =>
    typeof part === 'string' ? slots.next().value! : part.text,
  )
}

/** The gaps between children that hold more than space. Gap n is the one before child n. */
export function gapsWithText(content: readonly ContentPart[]): Set<number> {
  const gaps = new Set<number>()
  let gap = 0
  for (const part of content) {
    if (typeof part === 'string') gap++
    else if (part.text.trim() !== '') gaps.add(gap)
  }
  return gaps
}

/** For each child that was read, the children that stand in its place now. */
function slotsOf(name: string, content: readonly ContentPart[], loaded: Dict, children: Dict): Child[][] {
  const names = namesIn(content)
  const hasOldNames = (group: Dict): boolean => groupedNames(group).sort().join(' ') === names.toSorted().join(' ')
  if (hasOldNames(children)) {
    const queues = new Map([...children.entries()].map(([key, field]) => [key, itemsOf(field).items().values()]))
    return names.map((key, from) => [{ from, name: key, value: queues.get(key)!.next().value! }])
  }
  if (!hasOldNames(loaded)) throw unknownPlace(name, 'each child')
  return placeChildren(names, loaded, children, { name, gapsWithText: gapsWithText(content) })
}

/** Changed text takes the place of the old, if that stood in one place. */
function withText(name: string, content: readonly ContentPart[], text: string): readonly ContentPart[] {
  const old = textIn(content)
  if (text === old || text === old.trim()) return content
  if (text === '' || old === '') return text === '' ? namesIn(content) : [{ text }, ...content]
  if (gapsWithText(content).size > 1) throw unknownPlace(name, 'the new text')
  return content.map((part) => {
    if (typeof part === 'string' || part.text.trim() === '') return part
    return { text: text === text.trim() ? part.text.replace(part.text.trim(), () => text) : text }
  })
}
