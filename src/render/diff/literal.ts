/** A value on one line, as JSON but for what JSON cannot say: tags, NaN and the infinities. */
import { trampoline, type Recursion } from '../../support/trampoline.js'
import { jsonSpanOf } from '../../tree/json/views.js'
import { jsonText, quoteString, scalarText } from '../../tree/json/writer.js'
import { significantSpelling, tagOf, unmarked, type MarkedValue } from '../../tree/marks.js'
import { Dict, isContainer } from '../../tree/value.js'
import { printable } from '../../printing/cells.js'

export interface Notation {
  /** What goes before and after a value that has this tag. */
  aroundTagged(tag: string): readonly [before: string, after: string]
  nonFinite(number: number): string
  /** Whether `0644` keeps its zero. */
  readonly keepsSpelling?: boolean
}

export const FOR_PEOPLE: Notation = { aroundTagged: (tag) => [`${tag} `, ''], nonFinite: String, keepsSpelling: true }

/** The text is printable. With `maxLength`, it stops soon after that many characters, and the rest is not read. */
export function literalOf(root: MarkedValue, notation: Notation, maxLength = Infinity): string {
  let text = ''
  function* write(marked: MarkedValue): Recursion<void> {
    const tag = tagOf(marked)
    const [before, after] = tag === undefined ? ['', ''] : notation.aroundTagged(tag)
    const value = unmarked(marked)
    text += before
    const spelling = notation.keepsSpelling ? significantSpelling(marked) : undefined
    if (spelling !== undefined) text += spelling
    else if (typeof value === 'number' && !Number.isFinite(value)) text += notation.nonFinite(value)
    else if (!isContainer(value)) text += scalarText(typeof value === 'string' ? value.slice(0, maxLength) : value)
    else if (maxLength === Infinity && jsonSpanOf(value)) text += jsonText(value)
    else {
      text += value instanceof Dict ? '{' : '['
      for (let position = 0; position < value.size && text.length <= maxLength; position++) {
        if (position > 0) text += ','
        if (value instanceof Dict) text += `${quoteString(value.keyAt(position))}:`
        yield write(value.markedAt(position))
      }
      text += value instanceof Dict ? '}' : ']'
    }
    text += after
  }
  trampoline(write(root))
  // Outside strings there is nothing to escape, and inside them the escapes are JSON's own.
  return printable(text)
}
