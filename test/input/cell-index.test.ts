import fc from 'fast-check'
import { expect, test } from 'vitest'
import { indexRecords } from '../../src/loaders/csv/cell-index.js'
import { readRecords, rowOf, type Records } from '../../src/loaders/csv/records.js'
import { sandbox } from '../support/command.js'

const DIALECT = { separator: ',', isSpaced: false, hasQuotes: true }
const PIECES = ['a', 'é', ' ', 'a longer piece', ',', ',', '\n', '\r\n', '\r', '"', '""', ',"x,\n""y",', '\n"z"\n']

const contents = (records: Records): unknown[] =>
  Array.from({ length: records.size }, (_, record) => [rowOf(records, record), records.endOf(record)])

test('whatever the index takes, it reads as csv-parse does', () => {
  let taken = 0
  const agrees = (pieces: string[], strict: boolean): void => {
    const bytes = Buffer.from(pieces.join(''))
    const index = indexRecords(bytes, DIALECT, strict)
    if (!index) return
    taken++
    expect(contents(index)).toEqual(contents(readRecords(bytes, DIALECT, { ends: true, strict })))
  }
  fc.assert(fc.property(fc.array(fc.constantFrom(...PIECES)), fc.boolean(), agrees), { seed: 5, numRuns: 4000 })
  expect(taken).toBeGreaterThan(2000)
})

const largeTable = (rows: number, last: string): string =>
  `id,name,qty\r\n${'1,"ash, elm",2.50\r\n'.repeat(rows)}${last}`

test('a large table is typed by all of its rows, and edited in place', () => {
  const { run, read } = sandbox({ 'a.csv': largeTable(20_000, 'x,oak,\r\n') })
  const { stdout, stderr } = run(['a.csv', '-c', '-e', '.[0, -1]'])
  expect(stdout).toBe('{"id":"1","name":"ash, elm","qty":2.50}\n{"id":"x","name":"oak","qty":null}\n')
  expect(stderr).toContain('"x" on line 20002')
  expect(run(['a.csv', '--in-place', '-e', '.[-1].qty = 7']).status).toBe(0)
  expect(read('a.csv')).toBe(largeTable(20_000, 'x,oak,7\r\n'))
})

test('a large table with an open quote is refused at that quote', () => {
  const { run } = sandbox({ 'a.csv': largeTable(20_000, '2,"oak,1\r\n') })
  expect(run(['a.csv']).stderr).toContain('a.csv:20002:3: invalid CSV: a quote opens here')
})

test('a table that would not fit the heap is read if it can be indexed, and else refused', () => {
  const { run } = sandbox({ 'a.csv': largeTable(800_000, ''), 'b.csv': largeTable(800_000, '2,"oak" tree,1') })
  const env = { NODE_OPTIONS: '--max-old-space-size=32' }
  const { stdout, stderr } = run(['a.csv', 'b.csv', '-e', 'length'], { env })
  expect(stdout).toBe('800000\n')
  expect(stderr).toContain('b.csv: this CSV document needs more memory')
})
