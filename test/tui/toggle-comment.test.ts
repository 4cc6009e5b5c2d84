import fc from 'fast-check'
import { parse as parseToml } from 'smol-toml'
import { describe, expect, test } from 'vitest'
import { parse as parseYaml, stringify } from 'yaml'
import { render } from '../../src/library/index.js'
import { loadText } from '../../src/loaders/input.js'
import { listOf } from '../../src/tree/built.js'
import { toJS } from '../../src/tree/convert.js'
import { spotOnLine } from '../../src/tui/comments/on-line.js'
import { commentRowsOf } from '../../src/tui/comments/row-comments.js'
import { toggleComment } from '../../src/tui/comments/toggle.js'
import { AS_IN_THE_FILE } from '../../src/tui/panes/arrangement.js'
import { Row, rowAt } from '../../src/tui/panes/row.js'

function fileOf(text, format) {
  const documents = listOf(loadText(text, { format }).documents.map(({ value }) => value))
  return { text: Buffer.from(text), documents, read: (bytes) => fileOf(bytes.toString(), format) }
}

/** `gc` at a spot, with no memory of an earlier one. */
function toggled(file, { path, comment }) {
  const line = commentRowsOf(rowAt(Row.top(file.documents, AS_IN_THE_FILE), path))[comment]
  return toggleComment(file, path, line && { index: comment, text: line.text })
}

/** The text after `gc` on the line that has `‸`. */
function after(marked, format = 'yaml') {
  const file = fileOf(marked.replace('‸', ''), format)
  const line = marked.split('‸')[0].split('\n').length
  return toggled(file, spotOnLine(file.documents, 0, line)).reread.text.toString()
}

describe('bringing back', () => {
  test.each([
    ['in the column of its key', 'a: {}\n‸# b:\n#   c: 1\n\nz: 1\n', 'a:\n  b:\n    c: 1\n\nz: 1\n'],
    [
      'under a list',
      'a: [] # none\n‸# - k: 1\n#   l: 2\n# - k: 3\nz: 1\n',
      'a: # none\n  - k: 1\n    l: 2\n  - k: 3\nz: 1\n',
    ],
    ['under brackets on their own line', 'a:\n  {}\n  ‸# b: 1\nz: 1\n', 'a:\n  b: 1\nz: 1\n'],
    ['with its marks in the first column', 'a:\n  b: 1\n‸#  c: 2\nz: 1\n', 'a:\n  b: 1\n  c: 2\nz: 1\n'],
    [
      'with prose inside',
      'z: 1\n‸# a:\n## Set this one first\n#   b: 1\n',
      'z: 1\na:\n## Set this one first\n  b: 1\n',
    ],
    ['with a block of text', 'z: 1\n‸# a: |\n#   # one\n#\n#   two: x\n', 'z: 1\na: |\n  # one\n\n  two: x\n'],
    ['that repeats its key', 'a: []\n‸# a:\n#   - 1\n\nz: 1\n', 'a:\n  - 1\n\nz: 1\n'],
    ['above its entry', 'z: 1\n## e.g:\n‸## - x\na: []\n', 'z: 1\n## e.g:\n## - x\na:\n  - x\n'],
    [
      'above its entry, with the key',
      'z: 1\n## a:\n‸##   b: 1\n##\na: {}\n',
      'z: 1\n## a:\n##   b: 1\n##\na:\n  b: 1\n',
    ],
    ['alone among others', 'z: 1\n# a: 1\n‸# b: 2\n# c: 3\n', 'z: 1\n# a: 1\nb: 2\n# c: 3\n'],
    ['with CRLF', 'a: {}\r\n  ‸# b: 1\r\n', 'a:\r\n  b: 1\r\n'],
  ])('YAML %s', (_, marked, expected) => expect(after(marked)).toBe(expected))

  test.each([
    [
      'toml',
      'z = 1\n\n# [db]\n# The port.\n‸# port = [\n#   1,\n# ]\n',
      'z = 1\n\n[db]\n# The port.\nport = [\n  1,\n]\n',
    ],
    ['ini', '[a]\nz = 1\n; Why not.\n‸;k = 2\n', '[a]\nz = 1\n; Why not.\nk = 2\n'],
    ['env', 'Z=1\n‸# export K="a b"\n', 'Z=1\nexport K="a b"\n'],
    ['json', '{\n  "z": 1 // one\n  ‸// "k": 2,\n}\n', '{\n  "z": 1, // one\n  "k": 2\n}\n'],
    [
      'xml',
      '<r>\n  <z>1</z>\n  <!-- Why:\n  ‸<k>\n    <l/>\n  </k>\n  -->\n</r>\n',
      '<r>\n  <z>1</z>\n  <!-- Why: -->\n  <k>\n    <l/>\n  </k>\n</r>\n',
    ],
    ['markdown', '---\nz: 1\n‸# k: 2\n---\n# k: 3\n', '---\nz: 1\nk: 2\n---\n# k: 3\n'],
  ])('%s', (format, marked, expected) => expect(after(marked, format)).toBe(expected))

  test.each([
    ['yaml', 'z: 1\n\n‸# Note: set this first\n# ref: https://example.com\n\ny: 1\n'],
    ['properties', 'z=1\n\n‸# Set this first\n\ny=1\n'],
  ])('takes no prose for %s', (format, marked) =>
    expect(() => after(marked, format)).toThrow('nothing in this comment'),
  )

  test('refuses a header that would take the keys below it', () => {
    expect(() => after('a = 1\n‸# [t]\nb = 2\n', 'toml')).toThrow('change data that is there')
  })
})

describe('commenting out', () => {
  test.each([
    ['yaml', 'a: # x\n  ‸b: 1\n', 'a: {} # x\n  # b: 1\n'],
    ['yaml', '- ‸a: 1\n  b: 2\n', '-\n  # a: 1\n  b: 2\n'],
    ['json', '{\n  "a": 1, // x\n  ‸"b": 2\n}\n', '{\n  "a": 1 // x\n  // "b": 2\n}\n'],
    ['toml', '‸[a]\nk = 1\n[b]\n[a.c]\nl = 2\n', '# [a]\n# k = 1\n[b]\n# [a.c]\n# l = 2\n'],
  ])('%s %j', (format, marked, expected) => expect(after(marked, format)).toBe(expected))

  test('is refused on a shared line, and where an alias needs the entry', () => {
    expect(() => after('{\n‸"a": 1, "b": 2 // x\n}', 'json')).toThrow('shares its line')
    expect(() => after('‸a: &x 1\nb: *x\n')).toThrow('would not parse')
  })
})

describe('gc twice gives the same data', () => {
  const key = fc.constantFrom('name', 'port', 'env', 'a_b', 'tls', 'x1')
  const word = fc.constantFrom('web', 'a b c d', 'k: v', '# no', '80', 'x--y', '[', '{ "', "it's", '*/', 'é')
  const scalar = fc.oneof(word, fc.constantFrom('one\n\n# two\n', ''), fc.integer(), fc.boolean())
  const objectOf = (value, minKeys = 1) => fc.dictionary(key, value, { minKeys, maxKeys: 4, noNullPrototype: true })
  const { node } = fc.letrec((tie) => ({
    node: fc.oneof({ maxDepth: 3 }, scalar, fc.array(tie('node'), { maxLength: 3 }), objectOf(tie('node'), 0)),
  }))
  const plain = fc.constantFrom('web', 'a b c d', 'x--y', 'é')
  const pathsIn = (data, path = []) =>
    Object.entries(typeof data === 'object' && data ? data : {}).flatMap(([step, child]) => {
      const own = [...path, Array.isArray(data) ? Number(step) : step]
      return [own, ...pathsIn(child, own)]
    })
  const printed = (format) => (data) => render(data, { format })

  test.each([
    ['yaml', objectOf(node), (data) => stringify(data, { aliasDuplicateObjects: false }), parseYaml],
    ['yaml', objectOf(node), (data) => stringify(data, { indentSeq: false, aliasDuplicateObjects: false }), parseYaml],
    ['json', objectOf(node), printed('json')],
    ['json5', objectOf(node), printed('json5')],
    ['toml', objectOf(fc.oneof(scalar, objectOf(scalar))), printed('toml'), parseToml],
    ['ini', objectOf(objectOf(plain)), printed('ini')],
    ['env', objectOf(word), printed('env')],
    ['properties', objectOf(word), printed('properties')],
    ['xml', fc.record({ r: objectOf(fc.oneof(word, objectOf(plain))) }), printed('xml')],
  ])('in %s', (format, data, print, outsideRead) => {
    const dataOf = (file) => outsideRead?.(file.text.toString()) ?? toJS(file.documents.at(0))
    const property = fc.property(data, fc.nat(), (value, pick) => {
      // A document with no entry at all has no row to show its comments by.
      const file = fileOf(print(format === 'xml' ? value : { ...value, last: format === 'ini' ? { k: 1 } : 1 }), format)
      const paths = pathsIn(toJS(file.documents.at(0))).slice(format === 'xml' ? 1 : 0)
      const out = toggled(file, { path: [0, ...paths[pick % paths.length]], comment: -1 })
      expect(dataOf(out.reread)).not.toEqual(dataOf(file))
      expect(out.comment, out.reread.text.toString()).toBeGreaterThanOrEqual(0)
      const back = (() => {
        try {
          return toggled(out.reread, out)
        } catch (error) {
          throw new Error(`${error.message}\n${out.reread.text}`, { cause: error })
        }
      })()
      expect(dataOf(back.reread), out.reread.text.toString()).toEqual(dataOf(file))
    })
    fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 60) })
  })
})
