/** A document type declaration. Only its entities and the types of its attributes are taken from it. */
import type { Entities } from './entities.js'
import { XmlFault } from './nodes.js'

const HEAD = /<!DOCTYPE\s+[^\s>[]+(\s+(?:SYSTEM|PUBLIC)(?:\s+(?:"[^"]*"|'[^']*')){1,2})?\s*([>[])/y
/** One part of the internal subset: space, a comment, an instruction, a reference, a declaration, or the end. */
const SUBSET_PART = /\s+|<!--[^]*?-->|<\?[^]*?\?>|%[^\s;]+;|<![A-Z][^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*>|\]\s*>/y
const GENERAL_ENTITY = /^<!ENTITY\s+([^\s%]+)\s+("[^"]*"|'[^']*')?/
const ATTRIBUTE_LIST = /^<!ATTLIST\s+(\S+)([^]*)>$/
/** An attribute's name, its type, and its default. */
const ATTRIBUTE_DEFINITION =
  /\s+(\S+)\s+((?:NOTATION\s+)?\([^)]*\)|[A-Z]+)\s+(?:#REQUIRED|#IMPLIED|(?:#FIXED\s+)?(?:"[^"]*"|'[^']*'))/gy

/** The declared type of each attribute, such as `CDATA` or `NMTOKENS`, under `ELEMENT ATTRIBUTE`. */
export type AttributeTypes = Map<string, string>

/** Declares its entities, adds to `types`, and returns where it ends. */
export function readDoctype(text: string, start: number, entities: Entities, types: AttributeTypes): number {
  HEAD.lastIndex = start
  const [head, outside, last] = HEAD.exec(text) ?? []
  if (head === undefined) throw new XmlFault('this DOCTYPE is malformed', start)
  entities.hasOutsideDeclarations = outside !== undefined
  let at = start + head.length
  // The first declaration counts, and a reference that is not read may hold an earlier one.
  let takesTypes = true
  for (let isOpen = last === '['; isOpen;) {
    SUBSET_PART.lastIndex = at
    const part = SUBSET_PART.exec(text)?.[0]
    if (part === undefined) throw new XmlFault("expected a declaration, or ']>' to close the DOCTYPE", at)
    const [, name, literal] = GENERAL_ENTITY.exec(part) ?? []
    if (name !== undefined) entities.declare(name, literal?.slice(1, -1), at)
    if (takesTypes) addTypes(part, types)
    if (part.startsWith('%')) [entities.hasOutsideDeclarations, takesTypes] = [true, false]
    isOpen = !part.startsWith(']')
    at += part.length
  }
  return at
}

function addTypes(declaration: string, types: AttributeTypes): void {
  const [, element, definitions = ''] = ATTRIBUTE_LIST.exec(declaration) ?? []
  for (const [, attribute, type] of definitions.matchAll(ATTRIBUTE_DEFINITION)) {
    const key = `${element} ${attribute}`
    if (!types.has(key)) types.set(key, type!)
  }
}
