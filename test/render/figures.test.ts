import fc from 'fast-check'
import { expect, test } from 'vitest'
import { ColumnFigures } from '../../src/render/stats/figures.js'
import { parsed } from '../input/read.js'

function columnOf(values) {
  const column = new ColumnFigures()
  for (const value of typeof values === 'string' ? parsed(values).items() : values) column.add(value)
  return column
}

test('gaps are cells, but count in no figure', () => {
  expect(columnOf([11, null, 617, undefined, '', NaN, 23, 23]).figures()).toMatchObject({
    kinds: ['number'],
    cells: 8,
    filled: 4,
    distinct: 3,
    min: 11,
    max: 617,
    mean: 168.5,
    median: 23,
    sum: 674,
  })
})

test('a sum of decimals has no rounding noise', () => {
  expect(columnOf([0.1, 0.2]).figures()).toMatchObject({ sum: 0.3, mean: 0.15, median: 0.15 })
  expect(columnOf(Array(100_000).fill(0.1)).figures().sum).toBe(10_000)
})

test('integers that one double stands for are told apart', () => {
  const { distinct, min, max } = columnOf('[9007199254740993, 9007199254740992, 9007199254740993]').figures()
  expect([distinct, min.text, max.text]).toEqual([2, '9007199254740992', '9007199254740993'])
})

test('a mixed column names its kinds and its commonest values', () => {
  const column = columnOf('["b", "true", true, "a", "a", 1, 1, 1]')
  expect(column.figures()).toMatchObject({ kinds: ['string', 'number', 'boolean'], distinct: 5, min: 1 })
  expect(column.commonest(3)).toEqual([
    { value: 1, count: 3 },
    { value: 'a', count: 2 },
    { value: 'b', count: 1 },
  ])
  expect(columnOf(['b', 'c', 'a']).figures()).toMatchObject({ min: 'a', max: 'c' })
})

test('each bucket counts exactly the numbers within its bounds', () => {
  const numbers = fc.oneof(
    fc.array(fc.integer({ min: -50, max: 50 }), { minLength: 1 }),
    fc.array(fc.double({ min: -1e6, max: 1e6, noNaN: true }), { minLength: 1 }),
  )
  const holds = (values, most) => {
    const buckets = columnOf(values).histogram(most)
    expect(buckets.length).toBeLessThanOrEqual(most)
    expect(buckets.reduce((sum, { count }) => sum + count, 0)).toBe(values.length)
    buckets.forEach(({ from, to, count }, at) => {
      const isWithin = (value) => from <= value && (value < to || (at === buckets.length - 1 && value === to))
      expect(values.filter(isWithin)).toHaveLength(count)
    })
  }
  fc.assert(fc.property(numbers, fc.integer({ min: 1, max: 12 }), holds), { seed: 3, numRuns: 300 })
})
