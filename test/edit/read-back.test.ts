/** A save reads its new text back. Each test here puts a fault into a real splicer, and sees the text refused. */
import { describe, expect, test } from 'vitest'
import { loadText } from '../../src/loaders/input.js'
import { PLAIN_SPELLING, SMALLEST_SPLICE } from '../../src/loaders/saving/splicer.js'
import { compileQuery } from '../../src/query/compile.js'
import { editedFile } from '../../src/run/edit-file.js'
import { silentReporter } from '../../src/support/reporter.js'

/** Edits a text with a splicer that spoils what the real one gives. `tried` gets the depth of each try. */
function editWithFault(format, text, expression, spoil, tried = [], warnings = []) {
  const file = loadText(text, { format })
  const { editing } = file.context.format
  const splice = (...given) => {
    const spliced = editing.splice(...given)
    const { rewriteDepth } = given[2]
    tried.push(rewriteDepth)
    const spoiled = (bytes) => Buffer.from(spoil(bytes.toString(), rewriteDepth))
    const { text } = spliced
    if (Array.isArray(text))
      return { ...spliced, text: text.map((patch) => ({ ...patch, bytes: spoiled(patch.bytes) })) }
    return { ...spliced, text: Buffer.isBuffer(text) ? spoiled(text) : { ...text, bytes: spoiled(text.bytes) } }
  }
  const faulty = {
    ...file,
    context: { ...file.context, format: { ...file.context.format, editing: { ...editing, splice } } },
  }
  const reporter = { ...silentReporter, warn: (warning) => warnings.push(warning) }
  return editedFile(faulty, { steps: { expression: compileQuery(expression) } }, {}, reporter).text.toString()
}

describe.each([
  ['json', '{"a": {"n": 1}, "b": 2}', '.a.n = 77'],
  ['json', '{"n": 1}', '.n = 77'],
  ['ndjson', '{"n": 1}\n{"n": 2}\n', '.n = 77'],
  ['yaml', 'a:\n  n: 1\nb: 2\n', '.a.n = 77'],
  ['toml', '[a]\nn = 1\n', '.a.n = 77'],
  ['csv', 'n,m\n1,2\n', '.[0].n = 77'],
  ['tsv', 'n\tm\n1\t2\n', '.[0].n = 77'],
])('%s: %j', (format, text, expression) => {
  test('a right splice is taken', () => {
    expect(editWithFault(format, text, expression, (spliced) => spliced)).toContain('77')
  })

  test('a wrong value is refused, with its path', () => {
    const edit = () => editWithFault(format, text, expression, (spliced) => spliced.replace('77', '78'))
    expect(edit).toThrow(/\.n would read back as "?78/)
  })

  test('broken syntax is refused', () => {
    const edit = () => editWithFault(format, text, expression, (spliced) => spliced.replace('77', '"77'))
    expect(edit).toThrow('cannot hold the result')
  })
})

describe.each([
  ['json5', '{a: {n: 1}, b: 2}', '.a.n = 77', '"77'],
  ['xml', '<a><n>1</n><b>2</b></a>', '.a.n = "77"', '<77'],
  ['ini', '[a]\nn = 1\nb = 2\n', '.a.n = 77', '77\n[c]\nd = 1'],
  ['env', 'n=1\nb=2\n', '.n = 77', '77\nc=1'],
  ['properties', 'n=1\nb=2\n', '.n = 77', '77\\'],
  ['markdown', '---\nn: 1\n---\nProse\n', '.n = 77', '"77'],
  ['markdown', '+++\nn = 1\n+++\nProse\n', '.n = 77', '"77'],
])('%s: %j', (format, text, expression, broken) => {
  const editWith = (written) => editWithFault(format, text, expression, (spliced) => spliced.replace('77', written))

  test('a right splice is taken', () => expect(editWith('77')).toContain('77'))

  test('a wrong value is refused, with its path', () => {
    expect(() => editWith('78')).toThrow(/\.n would read back as "?78/)
  })

  test('text that spills out of its place is refused', () => {
    expect(() => editWith(broken)).toThrow('cannot hold the result')
  })
})

test.each([
  ['the changed entry', 'yaml', 'a:\n  n: 1\n  m: !Ref x\n', '.a.n = .a.m'],
  ['the whole text', 'markdown', '---\nn: 1\nm: !Ref x\n---\n', '.n = .m'],
])('a wrong tag is refused where %s is read back', (_, format, text, expression) => {
  expect(editWithFault(format, text, expression, (spliced) => spliced)).toContain('n: !Ref x')
  const edit = () => editWithFault(format, text, expression, (spliced) => spliced.replace('!Ref', '!Sub'))
  expect(edit).toThrow('.n would read back as')
})

describe('text that only our own reader takes', () => {
  const MANY_PAIRS = Array.from({ length: 9000 }, (_, at) => `key${at} = 1\n`).join('')
  const MANY_ROWS = 'some,row\n'.repeat(40_000)
  const repeatKey = (spliced) => spliced.replace('n = 77', 'n = 0\nn = 77')
  const bareQuote = (spliced) => spliced.replace('"5"" disk"', '5" disk')

  test.each([
    ['toml', 'a repeated key', 'm = 1\n', '.n = 77', repeatKey],
    ['toml', 'the first key of a file', '', '.n = 77', repeatKey],
    ['toml', 'a lone carriage return', 'n = 1\n', '.n = [77]', (spliced) => spliced.replace('77', '\r77')],
    ['toml', 'the same in a large file', `${MANY_PAIRS}n = 1\n`, '.n = [77]', (text) => text.replace('77', '\r77')],
    ['csv', 'a bare quote', 'n,m\na,b\nc,d\n', '.[0].n = "5\\" disk"', bareQuote],
    ['csv', 'a bare quote in a name', 'n,m\na,b\n', 'map(.["5\\" disk"] = 1)', bareQuote],
    [
      'csv',
      'the same in a large file',
      `n,m\n${MANY_ROWS}`,
      '.[9, 30000].n = "x" | .[20000].n = "5\\" disk"',
      bareQuote,
    ],
  ])('is refused in %s: %s', (format, _, text, expression, spoil) => {
    expect(() => editWithFault(format, text, expression, (spliced) => spliced)).not.toThrow()
    expect(() => editWithFault(format, text, expression, spoil)).toThrow('another reader')
  })

  test.each([
    ['toml', 'm = 0\nm = 1\nn = 1\n', '.n = 77', 'm = 0\nm = 1\nn = 77\n'],
    ['csv', 'n,m\n5" disk,1\n', '.[0].m = 77', 'n,m\n5" disk,77\n'],
  ])('does not stop an edit of %s that had it already', (format, text, expression, wanted) => {
    expect(editWithFault(format, text, expression, (spliced) => spliced)).toBe(wanted)
  })
})

test('a document too many is refused', () => {
  const edit = () => editWithFault('yaml', 'n: 1\n', '.n = 2', (spliced) => `${spliced}---\nn: 3\n`)
  expect(edit).toThrow('would read back as 2 documents')
})

describe.each([
  ['yaml', 'a:\n  b:\n    # inner\n    n: 1\nz: 0 # outer\n'],
  ['toml', 'z = 0 # outer\na = { b = { n = 1, list = [\n  # inner\n  1,\n] } }\n'],
])('%s: after a wrong splice', (format, text) => {
  test('ever larger containers are written anew, and lost comments get a warning', () => {
    const [tried, warnings] = [[], []]
    const spoilUntilDepth1 = (spliced, depth) => (depth > 1 ? spliced.replace('77', '78') : spliced)
    const edited = editWithFault(format, text, '.a.b.n = 77', spoilUntilDepth1, tried, warnings)
    expect(tried).toEqual([SMALLEST_SPLICE, PLAIN_SPELLING, 8, 7, 6, 5, 4, 3, 2, 1])
    expect(edited).toMatch(/77/)
    expect(edited).toContain('# outer')
    expect(warnings.join()).toContain('some comments are gone')
  })
})
