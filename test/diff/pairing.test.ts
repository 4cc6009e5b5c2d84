/** What counts as a difference, and which items are paired. */
import { expect, test } from 'vitest'
import { compareValues } from '../../src/edit/compare/compare.js'
import { differencesIn } from '../../src/edit/compare/differences.js'
import { diff, evaluate, load } from '../../src/library/index.js'
import { JsonText } from '../../src/tree/json/views.js'
import { MAX_DEPTH } from '../../src/tree/value.js'

const yaml = (text) => load(text, { format: 'yaml' })
const json = (text) => load(text, { format: 'json' })
const summary = (old, fresh, options = {}) => diff(old, fresh, options).map(({ op, path }) => `${op} ${path}`)
const range = (count, itemAt = (n) => n) => Array.from({ length: count }, (_, n) => itemAt(n))

test.each([
  ['{a: 1, b: [1.0, 1e2]}', '{b: [1, 100], a: 1.00}'],
  ['[.nan, .inf, 0]', '[.nan, .inf, -0.0]'],
  ['[{id: 9007199254740993}]', '[{id: 9007199254740993.0}]'],
])('%s is the same as %s', (old, fresh) => {
  expect(diff(yaml(old), yaml(fresh))).toEqual([])
})

test.each([
  ['9007199254740993', '9007199254740992'],
  ['0.1', '0.10000000000000000001'],
  ['1', '"1"'],
  ['[]', '{}'],
  ['null', 'false'],
])('%s differs from %s', (old, fresh) => {
  expect(summary(json(`[${old}]`), json(`[${fresh}]`))).toEqual(['change .[0]'])
})

test.each([
  ['a null value is not a missing key', '{a: null}', '{}', ['remove .a']],
  ['one move', '[a, b, c]', '[b, c, a]', ['move .[2]']],
  [
    'an insertion among repeats, and a change',
    '[x, 0, 1, 0, 1, 0, z]',
    '[y, 0, 1, 1, 0, 1, 0, z, z]',
    ['change .[0]', 'add .[3]', 'add .[7]'],
  ],
  ['counters that agree by chance', '[1, 0, 0, 0, 2]', '[0, 0, 0, 0, 3]', ['change .[0]', 'change .[4]']],
  ['by name', '[{name: a, v: 1}, {name: b, v: 1}]', '[{name: b, v: 2}]', ['remove .[0]', 'change .[0].v']],
  ['another name is another item', '[{name: a, v: 1}]', '[{name: b, v: 1}]', ['remove .[0]', 'add .[0]']],
  ['by the key that pairs the most', '[{name: a, id: 1}]', '[{name: b, id: 1}]', ['change .[0].name']],
  [
    'a name that repeats in the unchanged part is no key',
    '[{name: a}, {name: a}, {name: b, v: 1}]',
    '[{name: a}, {name: a}, {name: c, v: 1}]',
    ['change .[2].name'],
  ],
  [
    'Kubernetes objects',
    '[{kind: A, metadata: {name: x, namespace: m}, v: 1}, {kind: A, metadata: {name: x, namespace: n}, v: 2}]',
    '[{kind: A, metadata: {name: x, namespace: n}, v: 1}]',
    ['remove .[0]', 'change .[0].v'],
  ],
  ['a changed row after an inserted one', '[[a, b, 1]]', '[[x, y, 9], [a, b, 2]]', ['add .[0]', 'change .[1][2]']],
])('%s', (_, old, fresh, expected) => {
  expect(summary(yaml(old), yaml(fresh))).toEqual(expected)
})

test('a key may have several fields, and may be a path', () => {
  const old = yaml('[{at: {zone: 1}, sku: a, n: 1}, {at: {zone: 2}, sku: a, n: 2}]')
  const fresh = yaml('[{at: {zone: 2}, sku: a, n: 1}]')
  expect(summary(old, fresh, { key: ['at.zone', 'sku'] })).toEqual(['remove .[0]', 'change .[0].n'])
  expect(summary(old, fresh, { key: 'n' })).toEqual(['change .[0].at.zone', 'remove .[1]'])
})

test('thousands of insertions among a few repeated values are each one difference', () => {
  let seed = 1
  const old = range(30_000, () => (seed = (seed * 48271) % 2147483647) % 4)
  const fresh = old.flatMap((item, position) => (position % 28 === 0 ? [(item + 1) % 4, item] : item))
  expect(diff(old, fresh).map(({ op }) => op)).toEqual(range(fresh.length - old.length, () => 'add'))
})

test.each([
  ['a list', (items) => items],
  ['an object', (items) => Object.fromEntries(items.entries())],
])('of %s in JSON, only what differs is decoded', (_, wrap) => {
  const text = JSON.stringify({ kept: range(500, String), items: wrap(range(20_000, (id) => ({ id, tags: [id] }))) })
  const [old, fresh] = [text, text.replace('[12345]', '[0]')].map(json)
  const { valueAt } = JsonText.prototype
  let decoded = 0
  JsonText.prototype.valueAt = function (...parameters) {
    decoded++
    return valueAt.apply(this, parameters)
  }
  try {
    expect(diff(old, fresh)).toMatchObject([{ old: 12345, new: 0 }])
  } finally {
    JsonText.prototype.valueAt = valueAt
  }
  expect(decoded).toBeLessThan(100)
})

test('an item is not the same because its first or last bytes are', () => {
  const start = range(200).join(',')
  expect(summary(json(`[${start},12]`), json(`[${start},1]`))).toEqual(['change .[200]'])
  expect(summary(json(`[12,${start}]`), json(`[2,${start}]`))).toEqual(['change .[0]'])
  expect(summary(json(`[7,1,${start}]`), json(`[7,21,${start}]`))).toEqual(['change .[1]'])
})

test('the deepest document is compared, in every form', () => {
  const [old, fresh] = ['1', '2'].map((leaf) => json('['.repeat(MAX_DEPTH) + leaf + ']'.repeat(MAX_DEPTH)))
  for (const format of ['text', 'json', 'jq']) expect(diff(old, fresh, { format })).toContain('[0]'.repeat(MAX_DEPTH))
  expect(diff(old, fresh, { format: 'patch' })).toContain('/0'.repeat(MAX_DEPTH))
})

test('of an edit, key order and spelling count, and items are known by their history', () => {
  const old = json('{"a": 1, "b": [{"name": "x"}], "c": 3}')
  const [fresh] = evaluate('.a = 1.0 | .b[0].name = "y" | {c, a, b}', old)
  const found = [...differencesIn(compareValues(old, fresh, { isEdit: true }))]
  expect(found.map(({ op, newPath }) => `${op} ${newPath}`)).toEqual(['move c', 'change a', 'change b,0,name'])
})
