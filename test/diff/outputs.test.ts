import { expect, test } from 'vitest'
import { diff, evaluate, load, toJS } from '../../src/library/index.js'

const text = (old, fresh, options = {}) => diff(old, fresh, { format: 'text', ...options })
const firstLine = (...parameters) => text(...parameters).split('\n')[0]

test('a line for each difference, and a count', () => {
  const old = { replicas: 2, paused: true, labels: {}, steps: ['a', 'b', 'c'] }
  const fresh = { replicas: 3, labels: { team: 'ops' }, steps: ['b', 'c', 'a'] }
  expect(text(old, fresh).split('\n')).toEqual([
    '~ .replicas: 2 → 3',
    '- .paused: true',
    '+ .labels.team: "ops"',
    '> .steps[2]: moved from [0]',
    '4 differences: 1 changed, 1 added, 1 removed, 1 moved',
    '',
  ])
  expect(diff(old, fresh)).toStrictEqual([
    { op: 'change', path: '.replicas', old: 2, new: 3 },
    { op: 'remove', path: '.paused', old: true },
    { op: 'add', path: '.labels.team', new: 'ops' },
    { op: 'move', path: '.steps[2]', from: '.steps[0]' },
  ])
})

test('a paired item is named by its key', () => {
  const pod = (image) => [{ kind: 'Pod', metadata: { name: 'web', namespace: 'prod' }, c: [{ name: 'db', image }] }]
  expect(firstLine(pod(1), pod(2))).toBe('~ .[0].c[0].image: 1 → 2  (Pod prod/web > name: "db")')
})

test('long values are cut around the place where they differ', () => {
  const around = (middle) => ({ a: `${'x'.repeat(5000)}${middle}${'y'.repeat(5000)}` })
  const line = firstLine(around('OLD'), around('NEW'), { width: 80 })
  expect(line).toMatch(/^~ \.a: "…x+OLDy+…" → "…x+NEWy+…"$/)
  expect(line.length).toBeLessThanOrEqual(80)
  expect(firstLine({}, around('NEW'), { width: 80 })).toMatch(/^\+ \.a: "x{72}…$/)
  expect(firstLine(['🍵'], ['🍶'])).toBe('~ .[0]: "🍵" → "🍶"')
})

test('a string of several lines is a line diff', () => {
  const lines = (fifth) => ({ s: ['1', '2', '3', '4', fifth, '6'].join('\n') })
  expect(text(lines('five'), lines('\x1b[2J'))).toBe(
    '~ .s:\n    @ line 2\n      2\n      3\n      4\n    - five\n    + \\u001b[2J\n      6\n1 difference: 1 changed\n',
  )
  expect(text(['a\nb\n'], ['a\nb'])).toContain('    - b\n    + b\n    \\ no line break at the end\n')
})

test('in colour, the old value is red, the new one green, and the part that differs stands out', () => {
  expect(text(['db:1'], ['db:2'], { color: true })).toMatch(/\[31m"db:.*\[31;1;4m1.*\[32m"db:.*\[32;1;4m2/)
})

test('the jq form says deletions and additions at the end as such, and reuses items that stay', () => {
  const form = (old, fresh) => diff({ l: old }, { l: fresh }, { format: 'jq' })
  expect(form([[1], 'b', 'c'], ['b', 'c', 4])).toBe('del(.l[0])\n| .l += [4]\n')
  expect(form(['a', 'b', 'c'], ['c', 'new', 'a', 'b'])).toBe('.l |= [.[2], "new", .[0:2][]]\n')
  expect(form([1], [1])).toBe('.\n')
})

test('data in the jq form is never code', () => {
  const fresh = { '"] | halt_error #': '\\(env.HOME)', _: '$__loc__', and: 1 }
  expect([...evaluate(diff({}, fresh, { format: 'jq' }), {})].map(toJS)).toEqual([fresh])
})

test('the jq form has NaN and the infinities', () => {
  const fresh = load('{a: [.nan, -.inf]}', { format: 'yaml' })
  expect([...evaluate(diff({}, fresh, { format: 'jq' }), {})].map(toJS)).toEqual([{ a: [NaN, -Infinity] }])
})

test('a jq form of thousands of updates runs', () => {
  const keys = (value) => Object.fromEntries(Array.from({ length: 20_000 }, (_, n) => [`k${n}`, value]))
  const [result] = evaluate(diff(keys(1), keys(2), { format: 'jq' }), keys(1))
  expect(diff(result, keys(2))).toEqual([])
})

test('the library runs an expression on both sides, and checks its options', () => {
  const options = { expression: 'del(.[$skip])', variables: { skip: 'at' }, pathStyle: 'jsonpath' }
  expect(diff({ at: 1, n: 1 }, { at: 2, n: 2 }, options)).toEqual([{ op: 'change', path: '$.n', old: 1, new: 2 }])
  expect(() => diff(1, 2, { format: 'yaml' })).toThrow('text, json, patch, jq')
})

test('an item that has its old position is not the one that moved', () => {
  const moves = diff(
    ['a', 'b', 'c'].map((name) => ({ name })),
    ['c', 'b', 'a'].map((name) => ({ name })),
  )
  expect(moves.map(({ from, path }) => `${from} ${path}`)).toEqual(['.[2] .[0]', '.[0] .[2]'])
})
