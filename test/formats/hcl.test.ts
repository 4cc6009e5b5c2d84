import { describe, expect, test } from 'vitest'
import { load, render, toJS } from '../../src/library/index.js'
import { edited, examples } from '../edit/support.js'
import { sandbox } from '../support/command.js'

const read = (text: string, options = {}) => toJS(load(text, { format: 'hcl', ...options }))

describe('reading', () => {
  test.each([
    ['a = -1.5\nb = [true, null, "x\\t\\u00e9"]\n', { a: -1.5, b: [true, null, 'x\té'] }],
    ['a = x ? 1 : [for k, v in y : v if k != "}"]', { a: '${x ? 1 : [for k, v in y : v if k != "}"]}' }],
    ['a = "p-${f("q")}$${r}%{ if s }t%{ endif }"', { a: 'p-${f("q")}$${r}%{ if s }t%{ endif }' }],
    ['a = { b = 1, "c d": 2\n (e) = f.*.g[0] }', { a: { b: 1, 'c d': 2, '${(e)}': '${f.*.g[0]}' } }],
    ['t {\n  a = f(\n    1, # one\n    x...\n  )\n}', { t: { a: '${f(\n  1, # one\n  x...\n)}' } }],
    ['a = <<-E\n    x\n\n      y\n  E\n', { a: 'x\n\n  y\n' }],
    ['r "a" b {}\nd { k = 1 }\nr "a" "c" {}\nd {}\n', { r: { a: { b: {}, c: {} } }, d: [{ k: 1 }, {}] }],
  ])('%j', (text, data) => expect(read(text)).toEqual(data))

  test('--list makes a list of one block', () => expect(read('rule {}\n', { list: ['rule'] })).toEqual({ rule: [{}] }))

  test.each([
    ['a = 1\na = 2\n', 'duplicate key "a"', 2],
    ['t {\n  a = 1\n', 'this block is never closed', 1],
    ['a = 1\nb = "x\n', 'this string is not closed', 2],
    ['a = 1 b = 2\n', 'expected the end of the line', 1],
    ['a = [1\n2]\n', 'expected a comma or ]', 2],
    ['t {}\nt "x" {}\n', 'another number of labels', 2],
    [`a = ${'['.repeat(600)}`, 'nesting', 1],
  ])('%j is refused', (text, message, line) =>
    expect(() => read(text)).toThrow(
      expect.objectContaining({ message: expect.stringContaining(message), place: expect.objectContaining({ line }) }),
    ),
  )

  test.each(['job "a" {\n  type = "batch"\n}\n', 'a = 1\nm = {\n  k = 1\n  l = 2\n}\n'])(
    '%j is told by its content',
    (text) => expect(toJS(load(text))).toEqual(read(text)),
  )
})

describe('editing', () => {
  examples('hcl', [
    ['a value changes alone', '.t.a = 2', 't {\n  a  = «1→2» // c\n  bb = f(1,2)\n}\n'],
    ['a longer name moves the column', '.t.ccc = 3', 't {\n  a «→ » = 1\n  bb«→ » = 2\n«→  ccc = 3\n»}\n'],
    ['and so does its deletion', 'del(.bbb)', 'a«  →» = 1\n«bbb = 2\n→»'],
    ['a run that was not aligned stays so', '.ccc = 3', 'a = 1\nbb = 2\n«→ccc = 3\n»'],
    ['comments stay in their column', '.a = 1000', 'a = «1 →1000» # x\nb = 22«→  » # y\n'],
    ['a comment above parts two runs', '.bb |= commented_above("c")', 'a« →» = 1\n«→# c\n»bb = 2\n'],
    ['a label is renamed', '.r |= with_entries(.key = "new")', '# h\n\n# c\nr "«old→new»" {\n  k = 1\n}\n'],
    [
      'a block is copied with its comments',
      '.r.b = (.r.a | .k = 2)',
      'r "a" {\n  k = 1 # c\n}\n«→\nr "b" {\n  k = 2 # c\n}\n»',
    ],
    ['one of two blocks goes', 'del(.rule[0])', '«rule {\n  p = 1\n}\n\n→»rule {\n  p = 2\n}\n'],
    ['a block becomes two', '.rule |= [., {p: 2}]', 'rule {\n  p = 1\n}\n«→\nrule {\n  p = 2\n}\n»'],
    ['an attribute goes before the blocks', '.t.b = 2', 't {\n  a = 1\n«→  b = 2\n»\n  u {}\n}\n'],
    ['an empty block opens', '.t.a = [1]', 't {«→\n  a = [1]\n»}\n'],
    ['a heredoc stays one', '.a = "p\\nq\\n"', 'a = <<-END\n    «x→p\n    q»\n  END\n'],
    ['a literal in a template stays a string', '.a = "${1}"', 'a = «1→"${1}"»\n'],
    ['an item joins its line', '.a += ["${x}"]', 'a = [1«→, x»]\n'],
    ['line ends are kept', '.t.b = {c: 1}', 't {\r\n  a = 1\r\n«→  b = {\r\n    c = 1\r\n  }\r\n»}\r\n'],
  ])

  test.each([
    ['.a = "${"', 'this template'],
    ['."a b" = 1', 'this name outside an object'],
    ['.r.b = 1', 'as the body of a block'],
  ])('%s is refused', (expression, message) => expect(() => edited('hcl', 'r "a" {}\n', expression)).toThrow(message))

  test("Terraform's own blocks are known, and any other guess is noted", () => {
    const { run } = sandbox({ 'main.tf': '' })
    const expression = '.resource.t.n = {tags: {a: 1}, lifecycle: {ignore: true}}'
    const { stdout, stderr } = run(['main.tf', '-o', 'hcl', '-e', expression])
    expect(stdout).toBe('resource "t" "n" {\n  tags = {\n    a = 1\n  }\n\n  lifecycle {\n    ignore = true\n  }\n}\n')
    expect(stderr).toContain('.resource.t.n.tags was written as an attribute; if it is a block, add --list tags')
  })
})

test('a string from other data is printed as a template only with a note, and never as tfvars', () => {
  const { run } = sandbox({ 'a.json': '{"a": "${file(1)}", "bb": 1}', 'b.tfvars': 'a = "$${x}"\n' })
  expect(run(['a.json', '-o', 'hcl'])).toMatchObject({
    stdout: 'a  = file(1)\nbb = 1\n',
    stderr: expect.stringContaining('-o tfvars'),
  })
  expect(run(['a.json', '-o', 'tfvars']).stdout).toBe('a  = "$${file(1)}"\nbb = 1\n')
  expect(run(['b.tfvars', '-o', 'hcl', '-e', '{c: [.a]}']).stdout).toBe('c = ["$${x}"]\n')
  expect(() => render([1], { format: 'hcl' })).toThrow('a list as its root')
})

test('--comments brings comments into HCL, and the heading out of it once', () => {
  const { run } = sandbox({ 'a.yaml': 'a: 1 # one\n', 'b.tf': '# heading\nr "x" {\n  k = 1\n}\n' })
  expect(run(['a.yaml', '-o', 'hcl', '--comments']).stdout).toBe('a = 1 # one\n')
  expect(run(['b.tf', '-o', 'yaml', '--comments']).stdout.match(/# heading/g)).toHaveLength(1)
})

test('a string stays text in a .tfvars file that --split or :export makes', () => {
  const { run, read } = sandbox({ 'a.json': '{"a": "${file(1)}"}' })
  run(['a.json', '--split', '"split.tfvars"'])
  run(['a.json', '--snapshot', '--press', ':export exported.tfvars<Enter>'])
  for (const name of ['split.tfvars', 'exported.tfvars']) expect(read(name)).toBe('a = "$${file(1)}"\n')
})
