import { describe, expect, test } from 'vitest'
import { commentOf, edit, evaluate, load, placeOf, toJS } from '../../src/library/index.js'
import { examples } from '../edit/support.js'
import { sandbox } from '../support/command.js'

const results = (expression: string, text: string, format) =>
  [...evaluate(expression, load(text, { format }))].map(toJS)

describe('line and column', () => {
  test.each([
    [
      'yaml',
      'a: &x\n  k: 1\nb:\n  <<: *x\n  l:\n    - é: 1\n      m: [😀, 2]\n',
      '.b, .b.k, .b.l[0], .b.l[0].m[1]',
      '3:1 2:3 6:7 7:14',
    ],
    ['yaml', 'a: 1\n---\n# c\nb: 2\n', '.[1], .[1].b', '4:1 4:1'],
    ['json', '{"é": 1, "a": 1,\r\n "a": [\n  2]}', '., .a, .a[0]', '1:1 2:2 3:3'],
    ['ndjson', '{"a": 1}\n\n{"b": {"c": 1}}\n', '.[1].b.c', '3:8'],
    [
      'toml',
      'a.b = 1\n[[t]]\n[[t]]\n  x = [1, {y = 2}]\n[u.v]\n',
      '.a, .a.b, .t[1], .t[1].x[1].y, .u',
      '1:1 1:1 3:1 4:12 5:1',
    ],
    ['xml', '<r a="1"\n   b="2">\n  <i/>\n  <j/><i>x</i>\n</r>', '.r."@b", .r.i, .r.i[1]', '2:4 3:3 4:7'],
    ['csv', 'a,b\n"x\ny",1\n2,3\n', '.[1], .[1].b, .[0].b', '4:1 4:3 3:4'],
    ['ini', '[Service]\nExecStart=a\n\nExecStart=b\n', '.Service.ExecStart[1]', '4:1'],
    ['markdown', '\n<!-- c -->\n---\na: 1\n---\n', '.a', '4:1'],
  ])('in %s: %j', (format, text, nodes, places) =>
    expect(results(`${nodes} | "\\(line):\\(column)"`, text, format).join(' ')).toBe(places),
  )

  test('follow a value through updates and sorting, and a computed or new one has none', () =>
    expect(results('.n = 1 | .l |= sort | [.l, .l[], .n, .l[0] + 1 | line]', 'l:\n- 9\n- 8\n', 'yaml')).toEqual([
      [1, 3, 2, null, null],
    ]))

  test('an edit that asks for them still changes only its own bytes', () => {
    const text = "a:   &x {k: '1'}\nb: *x # c\nn: 0\n"
    expect(edit(text, '.n = (.b | line)')).toBe(text.replace('n: 0', 'n: 2'))
  })

  test('reach --where, --select, --slurp and --argfile, and records that have no positions', () => {
    const { run } = sandbox({ 'a.yaml': '- k: 1\n- k: 2 # keep\n', 'b.log': 'a=1 b=2\na=3 b=4\n' })
    const printed = (...words) => run([...words, '-c']).stdout
    expect(printed('a.yaml', '-w', '.k | comment == "keep"')).toBe('[{"k":2}]\n')
    expect(printed('a.yaml', '--select', '.[1].k', '-e', 'line')).toBe('2\n')
    expect(printed('b.log', '-s', '-e', 'map(.b | line)')).toBe('[1,2]\n')
    expect(printed('-n', '--argfile', 'd=a.yaml', '-e', '$d[1].k | line')).toBe('2\n')
  })

  test('in the library', () => {
    const value = load('a: 1\n# above\nb: [2] # beside\n')
    expect([placeOf(value, '.b[0]'), placeOf(value, ['c']), placeOf({ a: 1 }, '.a')]).toEqual([
      { line: 3, column: 5 },
      undefined,
      undefined,
    ])
    expect(commentOf(value, ['b'])).toEqual({ above: 'above', beside: 'beside' })
  })
})

test.each([
  ['.ports[] | ascii_downcase', 3],
  ['.name.first', 5],
  ['.ports | map(.) | . + [1] | .[1] - "x"', 4],
  ['.meta.missing | keys', 6],
  ['_.ports[1].size()', 4],
])('the failure of %s names line %i', (expression, line) => {
  const { run } = sandbox({ 'a.yaml': 'a: 1\nports:\n  - 80\n  - 81\nname: x\nmeta:\n  k: 1\n' })
  expect(run(['a.yaml', '-e', expression]).stderr).toContain(`a.yaml:${line}`)
})

test('comments lose their marks, and the stars and indent of a block', () =>
  expect(
    results('.b | comment_above, comment', '{"a": 1,\n  /**\n   * one\n   *  two\n   */\n  "b": 2 /* x */\n}', 'json'),
  ).toEqual(['one\n two', 'x']))

describe('examples', () =>
  examples('yaml', [
    ['go with their entry', 'del(.a)', '«a: {}\n# limits:\n#   cpu: 1\n→»# -- about b\nb: 1\n'],
    ['and not with the next', 'del(.b)', 'a: []\n# - x\n«# about b\nb: 1\n→»c: 1\n'],
    ['prose below an empty entry is no example', 'del(.b)', 'a: {}\n«# Note: this is about b\nb: 1\n→»'],
    ["nor is the next entry's old value", 'del(.b)', 'a: {}\n«# b: 0\nb: 1\n→»'],
    ['a changed value keeps its own', '.a = 1', 'a: «[]→1»\n# - x\nb: 1\n'],
  ]))

describe('a moved comment', () =>
  examples('toml', [
    [
      'goes above an inline table that its entry joins',
      '.t.a = .a | del(.a)',
      'k = 0\n«a = 1 →»# why\nt = { b = 2«→, a = 1» }\n',
    ],
  ]))

describe('a new comment', () => {
  examples('yaml', [
    ["has the file's gap", '.b |= commented("y")', 'a: 1  # x\nb: 2«→  # y»\n'],
    ['joins a column', '.c |= commented("z")', 'a: 1    # x\nbbb: 22 # y\nc: 3«→    # z»\n'],
    ['takes the mark of the one that it replaces', '.b |= commented_above("y")', 'a: 1\n## «x→y»\nb: 2\n'],
    ['is set apart from the heading', '.a |= commented_above("y")', '# heading\n«→\n# y\n»a: 1\n'],
    ['is set apart from an example that it would join', '.b |= commented_above("k: 1")', 'a: {}\n«→\n# k: 1\n»b: 1\n'],
    ['of an item that starts with a key goes above', '.[1] |= commented("y")', '- a: 1\n«→# y\n»- a: 2\n'],
    ['stays through an update', '.a |= commented("y") | .a.k = 2', 'a:«→ # y»\n  k: «1→2»\n'],
  ])
  examples('xml', [
    [
      'of an attribute goes above its element',
      '.r.e."@a" |= commented("y")',
      '<r>\n«→  <!-- y -->\n»  <e a="1"/>\n</r>\n',
    ],
  ])
  examples('toml', [
    ['inside an inline table goes above its line', '.t.a |= commented("y")', 'k = 1\n«→# y\n»t = { a = 1 }\n'],
  ])

  test.each([
    ['json', '{"a": "//"}', '.a', 'plain JSON'],
    ['ndjson', '{"a": 1}\n', '.a', 'NDJSON has no comments'],
    ['csv', 'a\n1\n', '.[0].a', 'no place for a comment at .[0].a'],
    ['xml', '<r xml:space="preserve">a<b/>c</r>', '.r.b', 'cannot hold a comment there'],
  ])('is refused in %s: %s', (format, text, path, message) =>
    expect(() => edit(text, `${path} |= commented_above("y")`, { format })).toThrow(message),
  )

  test('cannot hold a control character', () =>
    expect(() => edit('a: 1\n', '.a |= commented("\\u001b")')).toThrow('control character'))
})
