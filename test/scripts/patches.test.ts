import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compileQuery } from '../../src/query/compile.js'
import { fromJS, toJS } from '../../src/tree/convert.js'
import { sandbox } from '../support/command.js'

function patched(files: Record<string, string>, expression: string) {
  const [target, patch] = Object.keys(files)
  const { run, read } = sandbox(files)
  const { status, stderr } = run([target, '--in-place', '--argfile', `p=${patch}`, '-e', expression])
  return status === 0 ? read(target) : stderr
}

const OVER = 'db:\n  host: north # theirs\n  old: null\n  # for the pool\n  size: 5 # at most\n'

test.each([
  [
    'a.yaml',
    'db:\n  host: "north" # ours\n  old: 1\n',
    'db:\n  host: "north" # ours\n  # for the pool\n  size: 5 # at most\n',
  ],
  ['a.toml', "[db]\nhost = 'north'\nold = 1\n", "[db]\nhost = 'north'\n# for the pool\nsize = 5 # at most\n"],
  ['a.json', '{"db": {"host": "north", "old": 1}}\n', '{"db": {"host": "north", "size": 5}}\n'],
])('a merge patch edits %s, and new entries bring the comments that it can hold', (name, before, after) => {
  for (const expression of ['mergepatch($p)', '_.mergepatch(p)'])
    expect(patched({ [name]: before, 'p.yaml': OVER }, expression)).toBe(after)
})

test('the items that a new list shares with the old keep their own comments', () => {
  const files = { 'a.yaml': 'l:\n  - "a" # ours\n  - b\n', 'p.yaml': 'l:\n  - a # theirs\n  - z # new\n' }
  expect(patched(files, 'mergepatch($p)')).toBe('l:\n  - "a" # ours\n  - z # new\n')
})

test('operations keep the comments of what they move, and bring those of what they add', () => {
  const operations = [
    '- {op: move, from: /a, path: /b}',
    '- {op: move, from: /n, path: /deep/m}',
    '- op: add\n  path: /list/0\n  value: 0 # zero\n',
  ].join('\n')
  const before = 'a: 0x1 # one\nn: 2 # two\ndeep:\n  k: 1\nlist:\n  - 1 # first\n'
  expect(patched({ 'a.yaml': before, 'p.yaml': operations }, 'patch($p)')).toBe(
    'b: 0x1 # one\ndeep:\n  k: 1\n  m: 2 # two\nlist:\n  - 0 # zero\n  - 1 # first\n',
  )
})

test.each([
  ['9007199254740993', '9007199254740992', false],
  ['[0.1]', '[0.10000000000000000001]', false],
  ['1', '1.0', true],
])('a test of %s against %s holds: %s', (found, expected, holds) => {
  const files = { 'a.json': `{"n": ${found}}`, 'p.json': `[{"op": "test", "path": "/n", "value": ${expected}}]` }
  expect(patched(files, 'patch($p)')).toContain(holds ? files['a.json'] : 'operation 1 of 1: the test failed: .n is')
})

test('fromjsonc and tojsonc change only what was edited', () => {
  const files = { 'a.yaml': 'c: |\n  { // why\n     "a":1.0, "b": 2,\n  }\n', 'p.json': '3' }
  expect(patched(files, '.c |= (fromjsonc | .b = $p | tojsonc)')).toBe(files['a.yaml'].replace('2', '3'))
})

test('a merge patch gives what the same rule gives on plain data', () => {
  const isObject = (data) => typeof data === 'object' && data !== null && !Array.isArray(data)
  const merged = (target, patch) => {
    if (!isObject(patch)) return patch
    const old = isObject(target) ? target : {}
    const keys = Object.keys({ ...old, ...patch }).filter((key) => patch[key] !== null)
    return Object.fromEntries(keys.map((key) => [key, key in patch ? merged(old[key], patch[key]) : old[key]]))
  }
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, 1, 'a', [null]),
      fc.dictionary(fc.constantFrom('a', 'b', 'c'), tie('data')),
    ),
  }))
  const query = compileQuery('.[1] as $p | .[0] | mergepatch($p)')
  const property = fc.property(data, data, (target, patch) => {
    const results: unknown[] = []
    query.run(fromJS([target, patch]), (result) => results.push(toJS(result)))
    expect(results).toEqual([merged(target, patch)])
  })
  fc.assert(property, { seed: 1, numRuns: 1000 })
})
