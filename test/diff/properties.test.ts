/** For generated pairs: the jq form and the patch each turn OLD into NEW, and equal pairs give no differences. */
import jsonPatch from 'fast-json-patch'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { diff, edit as editText, evaluate, load, nodeAt, toJS } from '../../src/library/index.js'
import { dictFromEntries, listOf } from '../../src/tree/built.js'
import { jsonText } from '../../src/tree/json/writer.js'
import { equal } from '../../src/tree/order.js'
import { Dict, List } from '../../src/tree/value.js'
import { runs, tree } from '../tree/arbitraries.js'

const digit = fc.integer({ min: 0, max: 3 })
const record = (key) =>
  fc
    .record({ [key]: fc.nat(12), n: digit, tags: fc.array(digit, { maxLength: 3 }) })
    .map((data) => load(JSON.stringify(data)))

/** Lists that take each way of pairing: repeated scalars, records with and without a key, and many children. */
const document = fc.oneof(
  tree,
  fc.array(tree, { maxLength: 6 }).map((items) => listOf(items)),
  fc.array(digit, { maxLength: 12 }).map((items) => listOf(items)),
  fc.constantFrom('id', 'sku').chain((key) => fc.array(record(key), { maxLength: 6 }).map((items) => listOf(items))),
  fc
    .array(fc.oneof(fc.nat(120), fc.constantFrom('1', '",1', ',')), { minLength: 130, maxLength: 140 })
    .map((items) => listOf(items)),
  fc
    .array(digit, { minLength: 130, maxLength: 140 })
    .map((items) => dictFromEntries(items.map((item, at) => [`k${at}`, item]))),
)

const edit = fc.record({
  kind: fc.constantFrom('descend', 'descend', 'insert', 'remove', 'move', 'replace', 'copy'),
  at: fc.nat(1000),
  to: fc.nat(1000),
  value: fc.oneof(digit, tree),
})

/** Each edit works on the children of one container; `descend` hands the remaining ones to a child. */
function edited(value, edits) {
  if (edits.length === 0) return value
  if (!(value instanceof List || value instanceof Dict)) return edits[0].value
  const entries = value instanceof List ? value.items().map((item) => ['', item]) : [...value.entries()]
  for (const [index, { kind, at, to, value: fresh }] of edits.entries()) {
    const [position, target] = [at % entries.length, to % (entries.length + 1)]
    if (kind === 'insert' || entries.length === 0) entries.splice(target, 0, [`new${at % 3}`, fresh])
    else if (kind === 'remove') entries.splice(position, 1)
    else if (kind === 'move') entries.splice(target, 0, ...entries.splice(position, 1))
    else if (kind === 'copy') entries.splice(target, 0, entries[position])
    else {
      const [key, child] = entries[position]
      entries[position] = [key, kind === 'replace' ? fresh : edited(child, edits.slice(index + 1))]
    }
  }
  return value instanceof List ? listOf(entries.map(([, item]) => item)) : dictFromEntries(entries)
}

/** As built, or read from JSON in some layout, where the comparison goes by bytes. */
const form = fc.constantFrom(
  (value) => value,
  (value) => load(jsonText(value), { format: 'json' }),
  (value) => load(jsonText(value), { format: 'json' }),
  (value) => load(jsonText(value, { indent: ' ', sortKeys: true }), { format: 'json' }),
)

const pair = fc
  .tuple(document, fc.oneof({ arbitrary: fc.array(edit, { maxLength: 5 }), weight: 5 }, document), form, form)
  .map(([old, change, oldForm, newForm]) => [
    oldForm(old),
    newForm(Array.isArray(change) ? edited(old, change) : change),
  ])

const check = (count, holds) =>
  fc.assert(
    fc.property(pair, fc.constantFrom(undefined, 'sku', 'n'), ([old, fresh], key) => void holds(old, fresh, { key })),
    runs(count),
  )
const plain = (value) => JSON.parse(JSON.stringify(value))

test('the jq form turns OLD into NEW', () => {
  check(700, (old, fresh, options) => {
    const expression = diff(old, fresh, { ...options, format: 'jq' })
    const results = [...evaluate(expression, old)]
    expect(results.length === 1 && equal(results[0], fresh), expression).toBe(true)
  })
})

test('the patch turns OLD into NEW', () => {
  check(700, (old, fresh, options) => {
    const patch = JSON.parse(diff(old, fresh, { ...options, format: 'patch' }))
    const { newDocument } = jsonPatch.applyPatch(toJS(old), patch, true, true, false)
    // The library assigns to keys, so it cannot add one named __proto__.
    fc.pre(!JSON.stringify(patch).includes('__proto__'))
    expect(plain(newDocument)).toEqual(plain(toJS(fresh)))
  })
})

test('there is no output exactly when the two are equal, and it holds no control character', () => {
  let equalPairs = 0
  check(700, (old, fresh, options) => {
    const text = diff(old, fresh, { ...options, format: 'text' })
    expect(text === '').toBe(equal(old, fresh))
    expect(text + diff(old, fresh, { ...options, format: 'jq' })).not.toMatch(/[^\P{Cc}\n]|[\u2028\u202e]/u)
    if (text === '') equalPairs++
  })
  expect(equalPairs).toBeGreaterThan(50)
})

test("a record's path leads to its value", () => {
  check(300, (old, fresh, options) => {
    for (const record of diff(old, fresh, options)) {
      if (record.op === 'move') expect(nodeAt(old, record.from)).toBeDefined()
      else if (record.op === 'remove') expect(equal(nodeAt(old, record.path), record.old)).toBe(true)
      else expect(equal(nodeAt(fresh, record.path), record.new)).toBe(true)
    }
  })
})

test('one insertion, removal or move is at most one difference', () => {
  const items = fc.array(
    fc.oneof(
      digit,
      digit.map((n) => listOf([n])),
      record('sku'),
    ),
    { minLength: 1, maxLength: 30 },
  )
  const single = edit.filter(({ kind }) => kind !== 'descend' && kind !== 'replace')
  const property = fc.property(items, single, (values, change) => {
    const old = listOf(values)
    expect(diff(old, edited(old, [change])).length).toBeLessThanOrEqual(1)
  })
  fc.assert(property, runs(700))
})

test('in YAML with tags, an edit by the jq form leaves no difference', () => {
  const tag = fc.constantFrom('', '', '!A ', '!B ')
  const { node } = fc.letrec((tie) => {
    const children = fc.array(tie('node'), { maxLength: 3 })
    const list = children.map((items) => `[${items.join(', ')}]`)
    const mapping = children.map((items) => `{${items.map((item, at) => `k${at}: ${item}`).join(', ')}}`)
    const content = fc.oneof({ maxDepth: 3 }, fc.constantFrom('x', 'z'), list, mapping)
    return { node: fc.tuple(tag, content).map((parts) => parts.join('')) }
  })
  const yaml = (text) => load(text, { format: 'yaml' })
  const property = fc.property(node, node, (first, second) => {
    const [old, fresh] = [first, second].map((text) => `root: ${text}\n`)
    expect(diff(yaml(old), yaml(fresh)).length === 0).toBe(old === fresh)
    const expression = diff(yaml(old), yaml(fresh), { format: 'jq' })
    const result = editText(old, expression, { format: 'yaml' })
    expect(diff(yaml(result), yaml(fresh)), `${expression}${result}`).toEqual([])
  })
  fc.assert(property, runs(400))
})
