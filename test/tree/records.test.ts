import fc from 'fast-check'
import { expect, test } from 'vitest'
import { dictFromEntries, keyListOf, listOf } from '../../src/tree/built.js'
import { comparerOf } from '../../src/tree/comparer.js'
import { parseJson } from '../../src/tree/json/scanner.js'
import { jsonText } from '../../src/tree/json/writer.js'
import { compare } from '../../src/tree/order.js'
import { withEntry, withoutKey, withSplice } from '../../src/tree/update.js'
import { dictOfValues, runs, tree } from './arbitraries.js'

const loaded = (text) => parseJson(text, { lenient: true }).value
const STYLES = [{}, { indent: '  ' }, { indent: '\t', asJq: true }, { sortKeys: true }]

test('a loaded record prints after updates as a built one does', () => {
  const updates = fc.array(fc.tuple(fc.nat(6), fc.option(tree, { nil: undefined, freq: 3 })), { maxLength: 11 })
  const property = fc.property(dictOfValues(tree), fc.constantFrom(...STYLES), updates, (built, layout, steps) => {
    // jq respells a tiny number that it copies, and not one that it has decoded.
    fc.pre(!/\de-/.test(jsonText(built)))
    let record = loaded(jsonText(built, { indent: layout.indent, ascii: layout.asJq }))
    const model = new Map(record.entries())
    const keys = [...built.keys(), 'x', 'y', 'z']
    for (const [choice, value] of steps) {
      const key = keys[choice % keys.length]
      record = value === undefined ? withoutKey(record, key) : withEntry(record, key, value)
      if (value === undefined) model.delete(key)
      else model.set(key, value)
    }
    for (const style of STYLES)
      expect(jsonText(listOf([record]), style)).toBe(jsonText(listOf([dictFromEntries(model)]), style))
    expect(record.keys()).toEqual([...model.keys()])
  })
  fc.assert(property, runs(300))
})

test.each([
  ['{"a": 1, "b": 1e2}', '{"a":0,"b":1E+2}'],
  ['{"b": 1e2 , "a": 1}', '{"b":1E+2,"a":0}'],
  ['{"b": /* one */ 2, "a": 1,}', '{"b":2,"a":0}'],
  ['{"b": {"c": 1, "c": 2}, "a": 1}', '{"b":{"c":2},"a":0}'],
])('the untouched entries of %s are printed as jq prints them', (text, printed) => {
  expect(jsonText(withEntry(loaded(text), 'a', 0), { asJq: true })).toBe(printed)
})

test('compact output respells a byte wherever it stands in a short or a long record', () => {
  for (const odd of [' ', '\x7f', '\\/', '\\u0041', '\\"', '\\\\', 'é', '!~[]'])
    for (const length of [0, 1, 2, 3, 11, 12, 13, 14, 15, 16, 17, 140])
      for (const gap of ['', ' ', '\n']) {
        const text = `{"a":"${'x'.repeat(length)}${odd}",${gap}"b":["y"${gap}]}`
        expect(jsonText(loaded(text))).toBe(JSON.stringify(JSON.parse(text)).replace('\x7f', '\\u007f'))
      }
})

test('a long list gives the same items in any order of lookups, whatever stands between them', () => {
  const item = fc.oneof({ arbitrary: fc.constantFrom('[]', '{"a":[{}]}'), weight: 40 }, fc.constantFrom('7', '"[]"'))
  const items = fc.array(item, { minLength: 150, maxLength: 300 })
  const between = fc.constantFrom(',', ', ', ',/*[]*/')
  const property = fc.property(items, between, fc.array(fc.nat(), { minLength: 8 }), (texts, comma, choices) => {
    const numbered = texts.map((text, at) => text.replace('[]', `[${at}]`))
    const list = loaded(`[${numbered.join(comma)}]`)
    for (const at of choices.map((choice) => choice % list.size)) expect(jsonText(list.at(at))).toBe(numbered[at])
  })
  fc.assert(property, runs(100))
})

test('records of one shape share their keys, and keys that only look alike are told apart', () => {
  const [first, second, third] = loaded('[{"abcde": 1, "z": 2}, {"abcde": 3, "z": 4}, {"abcdf": 5, "z": 6}]').items()
  expect(keyListOf(first)).toBe(keyListOf(second))
  expect(third.keys()).toEqual(['abcdf', 'z'])
})

test('lookups in many records by turns find each its own values', () => {
  const data = Array.from({ length: 600 }, (_, at) => ({ pad: 'x'.repeat(at % 7), id: at, last: -at - 1 }))
  const records = [...loaded(JSON.stringify(data)).items(), ...loaded(JSON.stringify(data.toReversed())).items()]
  for (const key of ['id', 'last', 'id'])
    expect(records.map((record) => record.get(key))).toEqual([...data, ...data.toReversed()].map((row) => row[key]))
})

test('every version of a long list stays equal to an array that had the same splices', () => {
  const splices = fc.array(fc.tuple(fc.nat(3), fc.nat(400), fc.nat(5), fc.nat(120)), { maxLength: 30, size: 'max' })
  const property = fc.property(splices, (steps) => {
    const start = Array.from({ length: 300 }, (_, at) => at)
    const versions = [[listOf(start), start]]
    for (const [from, at, most, length] of steps) {
      const [list, model] = versions.at(-1 - (from % versions.length))
      const position = at % (model.length + 1)
      const count = Math.min(most * 20, model.length - position)
      const values = Array.from({ length }, () => -versions.length)
      versions.push([withSplice(list, position, count, values), model.toSpliced(position, count, ...values)])
    }
    for (const [list, model] of versions) expect(list.items()).toEqual(model)
  })
  fc.assert(property, runs(40))
})

test('values that were decoded for a sort compare as they did before', () => {
  const cell = fc.constantFrom(0, 0, 0, 0, 0, 0, 1, 'a', null, [0], { a: 0 })
  const row = fc.array(cell, { maxLength: 11, size: 'max' })
  const record = fc.tuple(row, fc.boolean()).map(([cells, isReversed]) => {
    const entries = cells.map((value, at) => [`k${at}`, value])
    return Object.fromEntries(isReversed ? entries.reverse() : entries)
  })
  const longRow = fc.array(cell, { maxLength: 2 }).map((tail) => [...Array(8).fill(0), ...tail])
  const many = (item) => fc.array(item, { minLength: 16, maxLength: 20 })
  const property = fc.property(fc.oneof(many(row), many(longRow), many(record)), (data) => {
    const values = loaded(JSON.stringify(data)).items()
    const comparer = comparerOf(values)
    const signs = (order) => values.flatMap((_, a) => values.map((_, b) => Math.sign(order(a, b))))
    expect(signs(comparer)).toEqual(signs((a, b) => compare(values[a], values[b])))
  })
  fc.assert(property, runs(60))
})
