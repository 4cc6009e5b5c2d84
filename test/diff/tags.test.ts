/** A tag is a difference, and a comment is none. */
import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'

test.each([
  ['a: !Ref Size\n', 'a: Size\n', '~ .a: !Ref "Size" → "Size"'],
  ['a: Size\n', 'a: !Ref Size\n', '~ .a: "Size" → !Ref "Size"'],
  ['a: !Ref x\n', 'a: !Sub y\n', '~ .a: !Ref "x" → !Sub "y"'],
  ['a: !And [1, 2]\n', 'a: !Or [1, 2]\n', '~ .a: !And [1,2] → !Or [1,2]'],
  ['a: !And [1, 2]\n', 'a: [1, 2]\n', '~ .a: !And [1,2] → [1,2]'],
  ['a: !And [1, 2]\n', 'a: !And [0, 1, 2]\n', '+ .a[0]: 0'],
  ['a: !And [1, 2]\n', 'a: !And [2, 3, 4]\n', '+ .a[2]: 4'],
  ['a: [!Ref x, y]\n', 'a: [x, !Ref y]\n', '~ .a[1]: "y" → !Ref "y"'],
  ['a: 1\n', 'a: 1\nb: {c: !Ref x}\n', '+ .b: {"c":!Ref "x"}'],
])('%j against %j', (old, fresh, line) => {
  const { run, shell } = sandbox({ 'a.yaml': old, 'b.yaml': fresh })
  expect(run(['diff', 'a.yaml', 'b.yaml']).stdout.split('\n')).toContain(line)
  const script =
    'lazy-json a.yaml --in-place -e "$(lazy-json diff a.yaml b.yaml -o jq)" && lazy-json diff a.yaml b.yaml'
  expect(shell(script)).toMatchObject({ status: 0, stdout: '' })
})

test('JSON names the tags, and a patch says that it cannot hold them', () => {
  const { run } = sandbox({ 'a.yaml': 'a: !Ref x\n', 'b.yaml': 'a: !Sub x\n' })
  const words = ['diff', 'a.yaml', 'b.yaml', '-e', '.a', '-o']
  expect(JSON.parse(run([...words, 'json']).stdout)).toEqual([
    { op: 'change', path: '.', old: 'x', new: 'x', oldTag: '!Ref', newTag: '!Sub' },
  ])
  expect(run([...words, 'patch']).stderr).toContain('!Sub')
})

test('spelling, quotes and documents that are only a comment are no difference', () => {
  const { run } = sandbox({
    'a.yaml': "---\n# Source: none\n---\na: 0x1F\nb: 'x'\n---\n",
    'b.json': '{"a":31,"b":"x"}',
  })
  expect(run(['diff', 'a.yaml', 'b.json'])).toMatchObject({ status: 0, stdout: '' })
})

test("the zero of YAML's 0644 is a difference", () => {
  const box = sandbox({
    'a.yaml': 'modes: [0644, 1]\n',
    'b.yaml': 'modes: [644, 1]\n',
    'c.yaml': 'modes:\n- 0644\n- 1\n',
  })
  expect(box.run(['diff', 'a.yaml', 'b.yaml']).stdout).toContain('.modes[0]: 0644 → 644')
  expect(box.run(['diff', 'a.yaml', 'b.yaml', '-o', 'json', '-c']).stdout).toContain('"oldText":"0644"')
  expect(box.run(['diff', 'a.yaml', 'b.yaml', '-o', 'jq']).stderr).toContain('cannot express the zero of 0644')
  expect(box.run(['diff', 'a.yaml', 'c.yaml']).status).toBe(0)
})
