/** What crosses between threads must come out as it went in. */
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { align } from '../../src/edit/align.js'
import { listOf } from '../../src/tree/built.js'
import { fromJS, toJS } from '../../src/tree/convert.js'
import { jsonText } from '../../src/tree/json/writer.js'
import { Marked } from '../../src/tree/marks.js'
import { withEntry, withItem, withoutItem, withoutKey } from '../../src/tree/update.js'
import { changesBetween } from '../../src/edit/compare/compare.js'
import { withInsertedItem, withParts, withSwappedItems } from '../../src/tree/changes/apply.js'
import { derivationOf, LONG_LIST } from '../../src/tree/changes/parts.js'
import { scriptOf, withScriptRun } from '../../src/tui/changes/script.js'
import { toEnd } from '../../src/support/pausable.js'
import { pack, unpack } from '../../src/tui/runtime/queries/packing.js'

const crossed = (value) => unpack(structuredClone(toEnd(pack(value))))
const rebuilt = (before, after) =>
  toEnd(withScriptRun(before, crossed(toEnd(scriptOf(toEnd(changesBetween(before, after)))))))

const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { depthSize: 'small' },
    fc.constantFrom(null, 1, 2, 'a'),
    fc.array(tie('data'), { maxLength: 5 }),
    fc.dictionary(fc.constantFrom(...'abcde'), tie('data')),
  ),
}))

test('a script turns any value into any other', () => {
  const property = fc.property(data, data, (before, after) => {
    expect(jsonText(rebuilt(fromJS(before), fromJS(after)))).toBe(JSON.stringify(after))
  })
  fc.assert(property, { seed: 19, numRuns: 1000 })
})

/** Each edit, on a list and on an array. No two edits write the same value. */
const EDITS = [
  [(list, at, value) => withItem(list, at, value), (items, at, value) => items.with(at, value)],
  [(list, at) => withoutItem(list, at), (items, at) => items.toSpliced(at, 1)],
  [(list, at, value) => withInsertedItem(list, at, value), (items, at, value) => items.toSpliced(at, 0, value)],
  [
    (list, at) => withSwappedItems(list, at, at + 1),
    (items, at) => items.with(at, items[at + 1]).with(at + 1, items[at]),
  ],
  [(list, _, value) => withItem(list, list.size, value), (items, _, value) => [...items, value]],
]

test('any two versions of a long list differ by no more than the edits between them', () => {
  const edits = fc.array(fc.tuple(fc.constantFrom(...EDITS), fc.nat(6)), { maxLength: 6 })
  const property = fc.property(edits, edits, (earlier, later) => {
    const items = [...Array(LONG_LIST + 10).keys()].map((number) => number % 2)
    const steps = [...earlier, ...later].map(([[onList, onArray], at], number) => ({
      onList,
      onArray,
      at,
      value: `edit ${number}`,
    }))
    const edited = (start, some) => some.reduce((list, { onList, at, value }) => onList(list, at, value), start)
    const saved = edited(listOf(items), steps.slice(0, earlier.length))
    const current = edited(saved, steps.slice(earlier.length))
    const wanted = steps.reduce((array, { onArray, at, value }) => onArray(array, at, value), items)
    expect(toJS(current)).toEqual(wanted)
    expect(toJS(rebuilt(saved, current))).toEqual(wanted)
    expect(toEnd(changesBetween(saved, current))?.children.length ?? 0).toBeLessThanOrEqual(2 * later.length)
  })
  fc.assert(property, { seed: 19, numRuns: 150 })
})

const loaded = (value) => crossed(listOf([fromJS(value)])).at(0)

test.each([5, 40])('an object of %i entries is made again from the parts of its updates', (size) => {
  const writes = fc.array(fc.tuple(fc.nat(size + 2), fc.option(fc.nat(3), { nil: undefined, freq: 3 })), {
    maxLength: 6,
  })
  let derivedCount = 0
  const property = fc.property(writes, (steps) => {
    const before = loaded(Object.fromEntries([...Array(size).keys()].map((number) => [`k${number}`, number % 3])))
    const after = steps.reduce(
      (dict, [number, value]) =>
        value === undefined ? withoutKey(dict, `k${number}`) : withEntry(dict, `k${number}`, value),
      before,
    )
    expect(jsonText(withParts(before, align(before, after)))).toBe(jsonText(after))
    const derivation = derivationOf(after)
    if (!derivation) return
    derivedCount++
    expect(jsonText(withParts(derivation.base, derivation.parts()))).toBe(jsonText(after))
  })
  fc.assert(property, { seed: 19, numRuns: 300 })
  expect(derivedCount).toBeGreaterThan(100)
})

test('marks, infinities and NaN cross and come back', () => {
  const items = [
    Infinity,
    NaN,
    new Marked(-Infinity, { syntax: 'yaml', text: '-.INF' }),
    new Marked('x', { syntax: 'yaml', tag: '!Ref' }),
  ]
  const there = crossed(listOf([listOf(items)]))
  expect(
    crossed(listOf([there.at(0)]))
      .at(0)
      .markedItems(),
  ).toEqual(items)
})
