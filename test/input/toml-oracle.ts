/** The statements of a TOML text with their places, by our parser and by toml-eslint-parser. Undefined if it is refused. */
import { parseTOML } from 'toml-eslint-parser'
import { loadText } from '../../src/loaders/input.js'
import { InputError } from '../../src/support/errors.js'
import { ExactNumber } from '../../src/tree/number.js'

function outlined(node, scalarOf) {
  const children = [
    ...(node.key?.keys ?? []),
    ...(node.elements ?? node.body ?? []),
    ...(node.key && node.value ? [node.value] : []),
  ]
  const range = node.key && node.body ? node.key.range : node.range
  return [
    ...range,
    node.key || node.elements || node.body
      ? children.map((child) => outlined(child, scalarOf))
      : (node.name ?? scalarOf(node)),
  ]
}

export function ownReading(text: string) {
  let syntax
  try {
    syntax = loadText(text, { format: 'toml', strict: true }).documents[0].syntax
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
  // The nodes come from a second, fuller reading, which must take whatever the first one took.
  return syntax.statements.map((node) =>
    outlined(node, ({ value }) => (value instanceof ExactNumber ? value.value : value)),
  )
}

export function libraryReading(text: string) {
  const scalarOf = ({ datetime, bigint, value }) => datetime ?? (bigint === undefined ? value : Number(bigint))
  try {
    // The library lets a lone carriage return end a line.
    if (/\r(?!\n)/.test(text)) return undefined
    return parseTOML(text, { tomlVersion: '1.1' }).body[0].body.map((node) => outlined(node, scalarOf))
  } catch {
    return undefined
  }
}

const TYPOS = [
  ...' \n\t"\'#=.,[]{}\\_-+:0e9xTZa',
  ...['', '', '"""', "'''", '\r\n', '\n[a]\n', '\n[[a]]\n', '\n[a.b]\n', '\na.b = 1\n', '\nb.c = 1\n', '\\u00e9', 'é'],
]

/** `below(n)` gives a random whole number under n. */
export function mutatedToml(text: string, below: (limit: number) => number): string {
  for (let left = 1 + below(2); left > 0; left--) {
    const at = below(text.length + 1)
    text = text.slice(0, at) + TYPOS[below(TYPOS.length)] + text.slice(at + below(2))
  }
  return text
}

export const EVERYDAY_TOML = [
  'a = "x"\nb = [\n  "y", # one\n  -12,\n  \'z\' ]\nc = [] # none\nd = 0\ne = false\n',
  '# top\nx = 1 # one\n"y z".w = \'v\'\n\n[a]\nk = true\n[a.b]\nc = 1\n[[d]]\ne = 2\n[[d]]\n[d.f]\n',
  'i = [0, -12, 1_000, 0x1F, 0o7, 0b10]\nf = [1.5, -0.0, 6e-2, 1_0.0_1E+3, inf, -nan]\n',
  'd = [2032-02-29, 07:32:00.5, 07:32, 1979-05-27T07:32:00Z, 1979-05-27 07:32:00-07:00]\n',
  's = "a\\tb\\"\\u00e9\\x41\\e"\nm = """\none \\\n   two ""x""""\nl = \'\'\'\na\\b\'\'\'\'\n',
  't = { a = 1, b.c = [{}, { d = [] }],\n  e = 2, # more\n}\n[a.b.c]\n[a]\nz = 1\n',
]
