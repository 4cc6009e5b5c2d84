import { parse } from 'csv-parse/sync'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { render } from '../../src/library/index.js'
import { standardDialect } from '../../src/loaders/csv/layout/dialect.js'
import { Trait } from '../../src/loaders/csv/records.js'
import { splitRecords } from '../../src/loaders/csv/split.js'
import { jsonText } from '../../src/tree/json/writer.js'
import { dictFromEntries, listOf } from '../../src/tree/built.js'
import { sandbox } from '../support/command.js'
import { read, readChunks } from './read.js'

const PIECES = ['a', 'é', ' ', 'a longer piece', ',', ',', '\n', '\r\n', '\r', '"', '""', ',"x,\n""y",', '\n"z"\n', ':']
const OUT_OF_PLACE = Trait.neverCloses | Trait.textAfterQuote | Trait.bareQuote

/** Each record with its end, as csv-parse reads them; undefined if it refuses the text. */
function parsedRecords(bytes, { separator, isSpaced, hasQuotes }, relax_quotes) {
  try {
    return parse(bytes, {
      delimiter: isSpaced ? [`${separator} `, separator] : separator,
      record_delimiter: ['\r\n', '\n', '\r'],
      quote: hasQuotes ? '"' : false,
      relax_quotes,
      relax_column_count: true,
      on_record: (record, { bytes: end }) => [record, end],
    })
  } catch {
    return undefined
  }
}

const contents = (records) =>
  Array.from({ length: records.size }, (_, record) => [records.row(record), records.endOf(record)])

test('cells and faults are those that csv-parse finds', () => {
  let compared = 0
  const agrees = (pieces, separator, isSpaced, hasQuotes) => {
    const dialect = { ...standardDialect(separator), isSpaced, hasQuotes }
    const bytes = Buffer.from(pieces.join('').replaceAll(',', separator))
    const records = splitRecords(bytes, dialect)
    const traits = [...records.oddCells()].reduce((all, cell) => all | cell.traits, 0)
    expect(parsedRecords(bytes, dialect, false) === undefined).toBe((traits & OUT_OF_PLACE) !== 0)
    // Of a cell with text after its closing quote, we keep the doubled quotes too.
    if (traits & (Trait.neverCloses | Trait.textAfterQuote)) return
    compared++
    expect(contents(records)).toEqual(parsedRecords(bytes, dialect, true))
  }
  const inputs = [fc.array(fc.constantFrom(...PIECES)), fc.constantFrom(',', '::', '§'), fc.boolean(), fc.boolean()]
  fc.assert(fc.property(...inputs, agrees), { seed: 5, numRuns: 3000 })
  expect(compared).toBeGreaterThan(2000)
})

test("a cell, a separator or a line end may lie across the kernel's chunks", () => {
  const dialect = { ...standardDialect('::'), isSpaced: true }
  for (let length = 65_515; length < 65_545; length++) {
    const bytes = Buffer.from(
      `${'x'.repeat(length)}:: "a""b"\r\nc::\r\n"${'long\n'.repeat(length % 10 ? 1 : 40_000)}"::`,
    )
    expect(contents(splitRecords(bytes, dialect))).toEqual(parsedRecords(bytes, dialect, true))
  }
})

test('the kernel vouches only for cells that are numbers or booleans', () => {
  const cells = fc.string({ unit: fc.constantFrom(...'0019.-e', '12345', 'true', 'false'), minLength: 1, maxLength: 6 })
  const isRight = (cell) => {
    const records = splitRecords(Buffer.from(`${cell},1.5\n`), standardDialect(','))
    const isShortDecimal = /^-?(?=.{1,16}$)(0|[1-9]\d*)(\.\d+)?$/.test(cell)
    expect([records.knownFrom(0, 'number') === 0, records.knownFrom(0, 'boolean') === 0]).toEqual([
      isShortDecimal,
      /^(true|false)$/.test(cell),
    ])
  }
  fc.assert(fc.property(cells, isRight), { seed: 5, numRuns: 3000 })
})

test('a table that arrives in pieces is the same table', () => {
  const bytes = Buffer.from(`sep=;\na;b\n${'1;"x\r\ny"\r\n'.repeat(30_000)}2;z`)
  const pieces = Array.from({ length: bytes.length / 9973 + 1 }, (_, at) => bytes.subarray(9973 * at, 9973 * (at + 1)))
  expect(readChunks(pieces, { format: 'csv' }).json).toBe(
    `[${'{"a":1,"b":"x\\r\\ny"},'.repeat(30_000)}{"a":2,"b":"z"}]`,
  )
})

test('a row is printed from its bytes as its values would be', () => {
  const cells = fc.constantFrom(
    '',
    '0',
    '-0',
    '1.50',
    '.5',
    '1e3',
    ' 7',
    'true',
    'FALSE',
    'a"b',
    '"a""\n\\"',
    '\x01\x7fé',
    '"x,"',
    '=1',
    'x ',
    '茶🍵',
    'e\u0301',
    '"5"',
  )
  const agrees = (rows, indent) => {
    const [table] = read(`a,"b""",c\n${rows.map((row) => row.join(',')).join('\n')}`, {
      format: 'csv',
      delimiter: ',',
    }).values
    const built = listOf(table.items().map((row) => dictFromEntries(row.entries())))
    expect(jsonText(table, { indent })).toBe(jsonText(built, { indent }))
    for (const options of [{ format: 'csv' }, { format: 'table' }, { format: 'table', width: 30, color: true }])
      expect(render(table, options)).toBe(render(built, options))
  }
  const rows = fc.array(fc.array(cells, { maxLength: 3 }), { maxLength: 2 })
  fc.assert(fc.property(rows, fc.constantFrom(undefined, '  '), agrees), { seed: 5, numRuns: 500 })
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

test('a table need not fit the heap', () => {
  const { run } = sandbox({ 'a.csv': largeTable(800_000, '2,"oak" tree,1') })
  const env = { NODE_OPTIONS: '--max-old-space-size=32' }
  expect(run(['a.csv', '-e', 'length'], { env }).stdout).toBe('800001\n')
})
