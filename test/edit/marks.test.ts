import { describe, expect, test } from 'vitest'
import { edit, evaluate, load, render } from '../../src/library/index.js'
import { loadText } from '../../src/loaders/input.js'
import { ownTextOf } from '../../src/syntax/own-text.js'
import { valueAtPath } from '../../src/tree/path.js'
import { sandbox } from '../support/command.js'

const yaml = (text, expression) => edit(text, expression, { format: 'yaml' })
const printed = (text, expression, format = 'yaml') =>
  [...evaluate(expression, load(text, { format }))].map((result) => render(result, { format })).join('')

test.each([
  ['a: !Ref x\nb: y\n', '.a = .b', 'a: y\nb: y\n'],
  ['a: !Ref x\nb: x\n', '.b = .a', 'a: !Ref x\nb: !Ref x\n'],
  ['a: !Ref x\n', '.a = "z"', 'a: !Ref z\n'],
  ['a: [!Ref x]\n', '.a = ["x"]', 'a: [x]\n'],
  ['a:\n  k: !Ref x\nb: {}\nc:\n  j: 1\n', 'del(.a.k) | .c.k = "x"', 'a: {}\nb: {}\nc:\n  j: 1\n  k: x\n'],
  ['a: !vault |\n  one\nb: 1\n', '.b = .a', 'a: !vault |\n  one\nb: !vault |\n  one\n'],
  ['a: !Join\n  - x\nb: 1\n', '.b = .a', 'a: !Join\n  - x\nb: !Join\n  - x\n'],
  ['a: !If [x]\nb: [y]\n', '{a: .b, b: .a}', 'a: [y]\nb: !If [x]\n'],
  ['a:\n  k: 1 # one\n', '.a |= tagged("!T")', 'a: !T\n  k: 1 # one\n'],
  ['- k: 1\n', '.[0] |= tagged("!T")', '- !T\n  k: 1\n'],
  ['a: !T\n  k: 1 # one\n', '.a |= tagged(null)', 'a:\n  k: 1 # one\n'],
  ['a: &x !T v\nb: *x\n', '.a |= tagged("!U")', 'a: &x !U v\nb: *x\n'],
  ['!T v\n', 'tagged(null)', 'v\n'],
  ['a: 0644\nb: 600\n', '.a = .b', 'a: 600\nb: 600\n'],
  ['a: 0644\nb: 07\n', '.a = 1777 | .b = 12', 'a: 01777\nb: 12\n'],
  ['a:\nb: 1\n', '.b = .a | .c = [.a]', 'a:\nb:\nc:\n  -\n'],
  ['a:\n  80: x\nb:\n  k: 1\n', '.b += .a', 'a:\n  80: x\nb:\n  k: 1\n  80: x\n'],
  ['---\n# none\n---\na: 1\n---\n', '.b[]? = 1 | .c = 2', '---\n# none\n---\na: 1\nc: 2\n---\n'],
  ['t:\n  # a\n  - id: a\n', '.t |= INDEX(.id)', 't:\n  # a\n  a:\n    id: a\n'],
  ['t:\n  # a\n  a: # b\n    n: 1\n', '.t |= [.[]]', 't:\n  # a\n  # b\n  - n: 1\n'],
  ['# only\n', '.a = 1', '# only\na: 1\n'],
  ['# only\n', 'del(.a)', '# only\n'],
  ['---\n# only\n', '.a = 1', '---\na: 1\n# only\n'],
  ['l:\n  - a: 1\n    # more of a\n  - b: 2\n', 'del(.l[0])', 'l:\n  - b: 2\n'],
  ['l:\n  - 1\n    # of one\n  - 2\n', 'del(.l[1])', 'l:\n  - 1\n    # of one\n'],
  ['l:\n    # one\n  - a: 1\n    # two\n  - a: 2\n', 'del(.l[0])', 'l:\n    # two\n  - a: 2\n'],
  ['a:\n  b: "x\ny"\n  c: 1\n', '.a.d = 2', 'a:\n  b: "x\ny"\n  c: 1\n  d: 2\n'],
])('%j under %s', (text, expression, expected) => expect(yaml(text, expression)).toBe(expected))

describe('a printed part', () => {
  test.each([
    ['x:\n  # a\n  a: 1\n\n  # b: 2\ny: 1\n', '.x', '# a\na: 1\n\n# b: 2\n'],
    ['x:\n  a: 1\n  # b: 2\ny: 1\n', '.x', 'a: 1\n# b: 2\n'],
    ['x:\n  a: 1 # one\n  b: 2 # two\n', '{in: [.x | del(.a)]}', 'in:\n  - b: 2 # two\n'],
    ['d: &d {k: 1}\nx:\n  # own\n  a: *d\n', '.x', '# own\na: {k: 1}\n'],
    ['x: !T\n  - a\n', '.x', '!T\n- a\n'],
    ['x:\n    # a\n  - a: 1 # one\n    # b\n  - b: 2\n', '.x[0]', 'a: 1 # one\n'],
    ['x:\n  - a: 1\n    # c: 3\n  - b: 2\n', '.x[0]', 'a: 1\n# c: 3\n'],
    ['x:\n    a: [1]\n', '.x', 'a:\n  - 1\n'],
  ])('of %j by %s', (text, expression, expected) => expect(printed(text, expression)).toBe(expected))

  test.each([
    ['{z: .t.l}', 'z = [\n  1, # one\n  2, # two\n]\n'],
    ['.t | .l += [3] | .l[0] = 5', 'l = [\n  5, # one\n  2, # two\n  3,\n]\n'],
  ])('of TOML keeps the comments in an array, by %s', (expression, expected) =>
    expect(printed('[t]\nl = [\n  1, # one\n  2, # two\n]\n', expression, 'toml')).toBe(expected),
  )

  test('of TOML keeps its comments', () => {
    const text =
      '[db]\nport = 0x1 # usual\n\n# rotate\nhosts = [\n  "a", # first\n]\n# off = true\n\n# limits\n[db.max]\nn = 1\n\n[other]\n'
    expect(printed(text, '.db', 'toml')).toBe(
      'port = 0x1 # usual\n\n# rotate\nhosts = [\n  "a", # first\n]\n# off = true\n\n# limits\n[max]\nn = 1\n',
    )
  })
})

describe('on the command line', () => {
  const FILE = "ref: !Ref Size\nmode: 0644\nhex: 0x1F\nword: yes\ntext: 'a'\n"
  const run = (...words) => sandbox({ 'a.yaml': FILE, 'a.json': '{"id": 9007199254740993}\n' }).run(words)

  test('one scalar is printed plainly, but for what changes its meaning', () =>
    expect(run('a.yaml', '-o', 'yaml', '-e', '.[]').stdout.split('---\n')).toEqual([
      '!Ref Size\n',
      '0644\n',
      '31\n',
      'yes\n',
      'a\n',
    ]))

  test('lazy-json jq notes a lost mark too', () =>
    expect(run('jq', '-c', '.[]', 'a.yaml').stderr).toBe('note: JSON cannot hold the tag !Ref\n'))

  test('one note names the first mark that the output cannot hold', () => {
    expect(run('a.yaml', '-c').stderr).toMatch(/^[^\n]*JSON cannot hold the tag !Ref[^\n]*\n$/)
    expect(run('a.yaml', '-e', '.mode').stderr).toContain('the zero of 0644')
    expect(run('a.yaml', '-e', '.hex, .word').stderr).toBe('')
    expect(run('a.json', '--in-place', '--argfile', 'y=a.yaml', '-e', '.r = $y.ref').stderr).toContain('the tag !Ref')
  })

  test('a variable from a file that is one tagged scalar keeps the tag', () => {
    const { run } = sandbox({ 'secret.yaml': '!vault |\n  abc\n' })
    for (const expression of ['{pw: $s}', '{"pw": dyn(s)}'])
      expect(run(['-n', '--argfile', 's=secret.yaml', '-o', 'yaml', '-e', expression]).stdout).toBe(
        'pw: !vault |\n  abc\n',
      )
  })

  test("a new value under its place's tag gets a note", () =>
    expect(run('a.yaml', '--in-place', '-e', '.ref = "Other"').stderr).toContain('keeps the tag !Ref'))

  test('a list that becomes an object warns of the comments that go, and not of those that come along', () => {
    const { run } = sandbox({
      'a.toml': '[[t]]\nid = "a"\n# loose\n\nb = 1\n',
      'a.jsonc': '{"t": [{"id": "a"} // c\n]}',
    })
    const edit = (name, expression) => run([name, '--in-place', '--dry-run', '-e', expression])
    expect(edit('a.toml', '.t |= INDEX(.id)').stderr).toContain('some comments are gone')
    expect(edit('a.toml', '.t = []').stderr).toBe('')
    expect(edit('a.jsonc', '.t |= INDEX(.id)')).toMatchObject({
      stderr: '',
      stdout: expect.stringMatching(/\+.*"a".* \/\/ c/),
    })
  })

  test('--argfile keeps the tags of several documents', () => {
    const { run } = sandbox({ 'a.yaml': '--- !a x\n--- !b z\n' })
    expect(run(['-n', '--argfile', 'd=a.yaml', '-o', 'yaml', '-e', '$d']).stdout).toBe('- !a x\n- !b z\n')
  })

  test('an edit warns of rounding only if it computes a large integer', () => {
    expect(run('a.json', '--in-place', '-e', '.id -= 1').stderr).toContain('may be rounded')
    expect(run('a.json', '--in-place', '-e', '.copy = .id').stderr).toBe('')
  })

  test('an update that is printed makes no stub of an empty document', () => {
    const { run } = sandbox({ 'a.yaml': '---\n# empty\n---\nl: [1]\n' })
    expect(run(['a.yaml', '-o', 'yaml', '-e', '.l[] += 1']).stdout).toBe('---\n# empty\n---\nl: [2]\n')
    expect(run(['a.yaml', '-c', '-e', '{l}']).stdout).toBe('{"l":null}\n{"l":[1]}\n')
  })
})

test.each([
  ['yaml', 'a:\n  # one\n  b: 1\nz: 0\n', ['a'], '# one\nb: 1\n', 'c: 2 # two\n', 'a:\n  c: 2 # two\nz: 0\n'],
  ['yaml', 'l:\n- a: 1\n  b: 2\n', ['l', 0], 'a: 1\nb: 2\n', 'c: 3\nd: 4\n', 'l:\n- c: 3\n  d: 4\n'],
  ['yaml', 'l:\n- a\n', ['l'], '- a\n', 'k: v\n', 'l:\n  k: v\n'],
  ['yaml', 'a: [1] # c\n', ['a'], '[1]\n', '- 1\n- 2\n', 'a:\n  - 1\n  - 2 # c\n'],
  [
    'toml',
    '[a]\nx = 1\n[a.b]\n\n# next\n[c]\n',
    ['a'],
    '[a]\nx = 1\n[a.b]\n',
    '[a] # new\n',
    '[a] # new\n\n# next\n[c]\n',
  ],
  ['toml', 'l = [1] # c\n', ['l'], '[1]\n', '[2, 3]\n', 'l = [2, 3] # c\n'],
])('%s: the own text of %j at %j', (format, text, path, own, typed, expected) => {
  const file = loadText(text, { format })
  const found = ownTextOf(valueAtPath(file.documents[0].value, path), file.text)
  expect([found.text, found.replacedBy(typed).toString()]).toEqual([own, expected])
})

test.each([
  ['a.json', '{"id": 1234567890123456789, "n": 1}'],
  ['a.yaml', 'id: 1234567890123456789\nn: 1\n'],
])('a change that rounding swallows in %s gets the warning', (name, text) => {
  const { run } = sandbox({ [name]: text })
  const warningOf = (expression) => run([name, '--in-place', '-e', expression]).stderr
  expect(warningOf('.id += 1')).toContain('may be rounded')
  expect(warningOf('.id += 1 | .n += 1')).toContain('may be rounded')
  expect(warningOf('map_values(.) | .n += 1')).toBe('')
})

test('aliases that are written out for want of their anchor are counted in a note', () => {
  const { run } = sandbox({ 'a.yaml': 'base: &b {cpu: 1}\nweb:\n  <<: *b\ndb: *b\nn: 1\n' })
  const noteOf = (expression) => run(['a.yaml', '--in-place', '--dry-run', '-e', expression]).stderr
  expect(noteOf('del(.base)')).toContain('wrote out 2 aliases')
  expect(noteOf('.n = 2 | .web.cpu = 2')).toBe('')
})
