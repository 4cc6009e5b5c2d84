/** TOML 1.1, through a parser that gives positions and leaves numbers and dates as written. */
import type { AST } from 'toml-eslint-parser'
import { lazyModule } from '../../support/package.js'

export const parser = lazyModule<typeof import('toml-eslint-parser')>('toml-eslint-parser')
const smolToml = lazyModule<typeof import('smol-toml')>('smol-toml')

/** The parser passes each character of a string as an argument to one call, so a longer one overflows the stack. */
const LONG_STRING = 30_000
const COMMENT_OR_QUOTES = /#[^\n]*|"""|'''|"|'/g
const STRING_ENDS: Readonly<Record<string, RegExp>> = {
  '"': /\\[^]|["\n]/g,
  "'": /['\n]/g,
  '"""': /\\[^]|"{3,5}/g,
  "'''": /'{3,5}/g,
}

type StringFields = Pick<AST.TOMLStringValue, 'value' | 'style' | 'multiline'>

/** Throws the parser's own errors. */
export function parseToml(text: string): AST.TOMLProgram {
  const long = longStrings(text)
  let masked = ''
  for (const [start, { end }] of long) {
    // An empty string of the same length: a backslash at the end of a line swallows the spaces after it.
    masked += `${text.slice(masked.length, start)}${'"""\\\n'.padEnd(end - start - 3)}"""`
  }
  const program = parser().parseTOML(masked + text.slice(masked.length), { tomlVersion: '1.1' })
  if (long.size === 0) return program
  parser().traverseNodes(program, {
    enterNode: (node) => node.type === 'TOMLValue' && Object.assign(node, long.get(node.range[0])?.fields),
    leaveNode() {},
  })
  return program
}

/** The valid strings that are too long for the parser, by where they start. */
function longStrings(text: string): Map<number, { end: number; fields: StringFields }> {
  const found = new Map<number, { end: number; fields: StringFields }>()
  if (text.length < LONG_STRING) return found
  const opening = new RegExp(COMMENT_OR_QUOTES)
  for (let match; (match = opening.exec(text));) {
    const [quotes] = match
    if (quotes.startsWith('#')) continue
    const end = (opening.lastIndex = endOfString(text, quotes, opening.lastIndex))
    const value = end - match.index > LONG_STRING ? stringValue(text.slice(match.index, end)) : undefined
    if (value === undefined) continue
    const style = quotes.startsWith('"') ? 'basic' : 'literal'
    found.set(match.index, { end, fields: { value, style, multiline: quotes.length === 3 } })
  }
  return found
}

function endOfString(text: string, quotes: string, from: number): number {
  const closing = STRING_ENDS[quotes]!
  closing.lastIndex = from
  for (let match; (match = closing.exec(text));) if (!match[0].startsWith('\\')) return closing.lastIndex
  return text.length
}

function stringValue(literal: string): string | undefined {
  try {
    return smolToml().parse(`value = ${literal.replaceAll('\r\n', '\n')}`).value as string
  } catch {
    return undefined // The parser reports it, with its place.
  }
}
