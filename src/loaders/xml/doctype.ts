/** A document type declaration. Only its entities are taken from it. */
import type { Entities } from './entities.js'
import { XmlFault } from './syntax.js'

const HEAD = /<!DOCTYPE\s+[^\s>[]+(\s+(?:SYSTEM|PUBLIC)(?:\s+(?:"[^"]*"|'[^']*')){1,2})?\s*([>[])/y
/** One part of the internal subset: space, a comment, an instruction, a reference, a declaration, or the end. */
const SUBSET_PART = /\s+|<!--[^]*?-->|<\?[^]*?\?>|%[^\s;]+;|<![A-Z][^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*>|\]\s*>/y
const GENERAL_ENTITY = /^<!ENTITY\s+([^\s%]+)\s+("[^"]*"|'[^']*')?/

/** Declares its entities, and returns where it ends. */
export function readDoctype(text: string, start: number, entities: Entities): number {
  HEAD.lastIndex = start
  const [head, outside, last] = HEAD.exec(text) ?? []
  if (head === undefined) throw new XmlFault('this DOCTYPE is malformed', start)
  entities.hasOutsideDeclarations = outside !== undefined
  let at = start + head.length
  for (let isOpen = last === '['; isOpen;) {
    SUBSET_PART.lastIndex = at
    const part = SUBSET_PART.exec(text)?.[0]
    if (part === undefined) throw new XmlFault("expected a declaration, or ']>' to close the DOCTYPE", at)
    const [, name, literal] = GENERAL_ENTITY.exec(part) ?? []
    if (name !== undefined) entities.declare(name, literal?.slice(1, -1), at)
    if (part.startsWith('%')) entities.hasOutsideDeclarations = true
    isOpen = !part.startsWith(']')
    at += part.length
  }
  return at
}
