/** Telling TOML by its content. */
import { TomlParser } from './parser.js'
import { TomlFault } from './nodes.js'
import { FIT, type Fit, type Sample } from '../detection/sample.js'

const TOML_KEY = String.raw`(?:[\w-]+|"[^"]*"|'[^']*')(?:\s*\.\s*(?:[\w-]+|"[^"]*"|'[^']*'))*`
const TOML_HEADER = new RegExp(String.raw`^\s*\[\[?\s*${TOML_KEY}\s*\]\]?\s*(#.*)?$`)
export const TOML_PAIR = new RegExp(String.raw`^\s*${TOML_KEY}\s*=`)

export function recogniseToml({ lines: [first = '', second = ''], firstLine = '' }: Sample): Fit {
  if (TOML_HEADER.test(first) && TOML_PAIR.test(second)) return FIT.unmistakable
  return TOML_HEADER.test(firstLine) || TOML_PAIR.test(firstLine) ? FIT.likely : FIT.none
}

/** A list of tables, a long string, an array or an inline table. */
const STRUCTURE = /^(?:\[\[|[\w.-]+ = (?:"""|[[{]))/m

/** Whether all of a text is TOML's statements, and some have a structure that flat settings lack. */
export function isStructuredToml(text: string): boolean {
  return STRUCTURE.test(text) && areTomlStatements(text)
}

/** Whether each statement is TOML. A key that is given twice is not looked for. */
export function areTomlStatements(text: string): boolean {
  try {
    for (const parser = new TomlParser(text); parser.statement(););
    return true
  } catch (error) {
    if (error instanceof TomlFault) return false
    throw error
  }
}
