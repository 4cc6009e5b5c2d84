/** What the index makes of a YAML text, beside what the `yaml` package does. */
import { parseAllDocuments } from 'yaml'
import { loadText } from '../../src/loaders/input.js'
import { scalarText } from '../../src/loaders/yaml/index/decode.js'
import { ALIAS, IS_EXPLICIT, LACKS_COLON } from '../../src/loaders/yaml/index/table.js'
import { Failure } from '../../src/support/errors.js'
import { jsonText } from '../../src/tree/json/writer.js'

function nodesOf({ table }) {
  return Array.from({ length: table.count }, (_, node) => [
    ...[table.form(node), table.has(node, IS_EXPLICIT | LACKS_COLON), table.next(node)],
    ...[table.from(node), table.start(node), table.end(node)],
    table.form(node) < ALIAS ? scalarText(table, node) : null,
    ...[table.propertiesOf(node)?.anchor, table.propertiesOf(node)?.tag, table.propertiesOf(node)?.spans],
  ])
}

/** Every node with its place, or the error with its place. `isScanned` says that no scalar came from the package. */
export function reading(text: string, isByReference: boolean) {
  try {
    const { documents } = loadText(text, { format: 'yaml', strict: true, isByReference })
    const said = documents.map(({ value, line, tree }) => [
      jsonText(value),
      line,
      nodesOf(tree),
      tree.table.comments.filter((at) => at >= tree.table.from(0) && at < tree.table.end(0)),
    ])
    return {
      said: JSON.stringify(said),
      count: documents.length,
      isScanned: documents.every(({ tree }) => !tree.table.decoded),
    }
  } catch (error) {
    if (!(error instanceof Failure)) throw error
    return { said: `${error.message} at ${error.place?.line}:${error.place?.column}` }
  }
}

/** Whether the package, given all of the text at once, finds its syntax valid. */
export function isValidToPackage(text: string): boolean {
  // The specification ends a line at a lone carriage return, and the package does not.
  const lines = text.replace(/\r(?!\n)/g, '\n')
  const documents = parseAllDocuments(lines, { schema: 'failsafe', resolveKnownTags: false, uniqueKeys: false })
  return ('empty' in documents ? documents.errors : documents.flatMap(({ errors }) => errors)).length === 0
}

const TYPOS = [
  ...' \n\t"\'#|>-?:,[]{}&*!%\\',
  ...[
    '',
    '',
    '  ',
    ': ',
    '- ',
    ' #',
    '? ',
    '\n\n',
    '\n ',
    '\n  ',
    '\r\n',
    ':\n',
    '|+',
    '>-',
    '|2',
    ' &a ',
    ' *a',
    ' !t ',
  ],
  ...['\n---\n', '\n...\n', '<<: ', '\n# c\n', '\u00a0', '\\\n', "''", '\\u00e9'],
]

/** `below(n)` gives a random whole number under n. */
export function mutated(text: string, below: (limit: number) => number): string {
  for (let left = 1 + below(3); left > 0; left--) {
    const at = below(text.length + 1)
    text = text.slice(0, at) + TYPOS[below(TYPOS.length)] + text.slice(at + below(2))
  }
  return text
}

export const EVERYDAY = [
  'a: &a {k: 1, "l": [x, \'y\']}\nb:\n  <<: *a\n  t: !Ref 12 # c\n  s: !!str 12\n---\n# next\n- 1.50\n-\n- - a\n  - b\n',
  'a: |\n  x\n\n   y\n\nb: >-\n  one\n  two\n\n    deep\n  three\nc: |+\n  k\n\nd:\n- |2\n    x\n- e: >\n    f\n  g: |\n',
  'a: one\n  two\n\n  three\nb: "x\\ty \\\n  z\n\n  w"\nc: \'it\'\'s\n  so\'\n"d e": f:g\nh:\n  i\n',
  'a: [\n  1, # one\n  {b: c,\n   d: [e]},\n]\nf: {}\ng:\n  [h]\ni: !t\n  - j\nk: &a\n  l: m\nn: *a\n',
  '%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n--- !u!4 &1\nA:\n  b: {c: 0}\n--- !u!5 &2\nD:\n  - e: 1\n    f: 2\n...\n',
  '# head\n\n- a: 1\n  b:\n  - c\n\n  # loose\n  d:\n-   e: f\n    ? g\n    : h\n- "i"\n',
]
