/** Which tag a node has after an edit: the value's own, or that of its place. */
import { columnOf, lineStart } from '../../../edit/text/lines.js'
import type { Span } from '../../../edit/text/pieces.js'
import { spaces } from '../../../printing/cells.js'
import { unmarked, type MarkedValue } from '../../../tree/marks.js'
import { isContainer, kindOf } from '../../../tree/value.js'
import { valueMarks, withTag } from '../marks.js'
import { isCoreTag } from '../scalars.js'
import type { Slot } from './slots.js'

/** For a value that is put where the place's tag does not hold. */
export function withoutPlaceTag(slot: Slot, value: MarkedValue): MarkedValue {
  const isTagged = slot.tree.tagOf(slot.tree.table.resolved(slot.node)) !== undefined
  return isTagged && valueMarks(value)?.tag === undefined ? withTag(value, null) : value
}

/** Whether the tag of a place stays on a new value that has no say of its own. `body` is the value's new text. */
export function keepsPlaceTag({ tag, value: old }: Slot, value: MarkedValue, body: string): boolean {
  if (tag === undefined || valueMarks(value)?.tag !== undefined || body.startsWith('!')) return false
  if (!isCoreTag(tag)) return isContainer(old) === isContainer(value)
  return kindOf(old) === kindOf(unmarked(value)) && !(tag === '!!int' && !/^-?\w+$/.test(body))
}

export function tagSpan(text: string, { properties }: Slot): Span | undefined {
  return properties.find(({ start }) => text[start] === '!')
}

/** The text from a collection's `from` to `end`, where its children start, with the tag that `value` has. */
export function openingFor(text: string, slot: Slot, value: MarkedValue, end: number, eol: string): string {
  const { from, propertiesEnd } = slot
  const tag = valueMarks(value)?.tag
  if (tag === undefined || (tag ?? undefined) === slot.tag) return text.slice(from, end)
  const old = tagSpan(text, slot)
  if (old) {
    const [before, after] = [text.slice(from, old.start), text.slice(old.end, end)]
    if (tag !== null) return before + tag + after
    return before.endsWith(' ') ? before.slice(0, -1) + after : before + after.replace(/^ *(\r?\n)?/, '')
  }
  if (slot.form === 'flow') return `${text.slice(from, end)}${tag} `
  const isOnLaterLine = propertiesEnd > 0 && propertiesEnd <= lineStart(text, end)
  if (isOnLaterLine) return `${text.slice(from, propertiesEnd)} ${tag}${text.slice(propertiesEnd, end)}`
  // A tag before a block's first key on its line would be the key's.
  return text.slice(from, end) + tag + eol + spaces(columnOf(text, end))
}
