import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { parquetMetadata } from 'hyparquet'
import { expect, test } from 'vitest'
import { InputError, load, loadFile, render, toJS } from '../../src/library/index.js'
import { ROOT, sandbox } from '../support/command.js'

// test/fixtures/parquet/make.py says what these hold.
const [TYPES, PAGES, OLDER_PAGES] = ['types', 'pages', 'older-pages'].map((name) =>
  readFileSync(join(ROOT, `test/fixtures/parquet/${name}.parquet`)),
)
const rowOf = (n) => ({
  id: n,
  price: n % 7 ? n / 100 : null,
  name: `n${n % 5}`,
  half: n / 2,
  tags: Array(n % 3).fill(n),
})

test('values are exact, and keys keep their order', () => {
  const [first, second] = load(TYPES).items()
  expect(render(first, { format: 'json', compact: true })).toBe(
    '{"int64":9007199254740993,"uint64":18446744073709551615,"uint32":4294967295,"decimal":-123456789012345678901.050,' +
      '"float":1.1,"date":"2031-03-09","time":"06:15:00.000001","local":"1969-12-31T23:59:59.999999999",' +
      '"utc":"2031-03-09T06:15:00Z","bytes":"/wA=","text":"é","lists":[[1,null],[],null],"struct":{"a":[{"b":null}]},' +
      '"map":{"10":1,"2":2,"__proto__":null}}\n',
  )
  expect(new Set(second.values())).toEqual(new Set([null]))
})

test('rows are right in any order of reading', () => {
  const property = fc.property(fc.array(fc.nat(599), { maxLength: 40 }), (positions) => {
    const rows = load(PAGES)
    expect(positions.map((at) => toJS(rows.at(at)))).toEqual(positions.map(rowOf))
  })
  fc.assert(property, { seed: 29, numRuns: 40 })
})

test('pages of the first version are read, with nulls and without', () => {
  expect(toJS(load(OLDER_PAGES))).toEqual(Array.from({ length: 600 }, (_, n) => ({ ...rowOf(n), tags: undefined })))
})

test('columns are summed and sorted, from a pipe too', () => {
  const { stdout } = sandbox({ a: PAGES }).shell(
    'cat a | lazy-json --agg sum:id,sum:price,sum:half -c; lazy-json a --sort-by price:desc --limit 1 -c',
  )
  expect(stdout).toBe(`[{"sum_id":179700,"sum_price":1541.15,"sum_half":89850}]\n[${JSON.stringify(rowOf(599))}]\n`)
})

test('a damaged page is an error with its place, and only for a run that needs it', () => {
  const chunk = parquetMetadata(new Uint8Array(PAGES).buffer).row_groups[2].columns[1].meta_data
  const end = Number(chunk.data_page_offset + chunk.total_compressed_size)
  const box = sandbox({ 'a.parquet': Buffer.from(PAGES).fill(0x55, end - 4, end) })
  expect(box.run(['a.parquet', '-c', '-e', '[length, .[399].price, .[599].id]']).stdout).toBe('[600,null,599]\n')
  const { status, stderr } = box.run(['a.parquet', '-e', 'try .[599].price'])
  expect([status, stderr]).toEqual([1, expect.stringContaining('the column "price", at row 600, is damaged')])
})

test.each([
  ['is cut short', PAGES.subarray(0, -9), 'it is cut short'],
  ['is encrypted', Buffer.concat([PAGES.subarray(0, -4), Buffer.from('PARE')]), 'it is encrypted'],
])('a file that %s is an error', (_, bytes, message) => expect(() => load(bytes)).toThrow(message))

test('no altered byte gives another kind of error', () => {
  const property = fc.property(fc.integer({ min: 4, max: TYPES.length - 1 }), fc.nat(255), (at, byte) => {
    try {
      toJS(load(Buffer.from(TYPES).fill(byte, at, at + 1)))
    } catch (error) {
      expect(error).toBeInstanceOf(InputError)
    }
  })
  fc.assert(property, { seed: 29, numRuns: 500 })
})

test('a large file stays open, and is not read on once it has changed', async () => {
  const footerStart = PAGES.length - 8 - PAGES.readUInt32LE(PAGES.length - 8)
  const padded = Buffer.concat([PAGES.subarray(0, footerStart), Buffer.alloc(2 ** 20), PAGES.subarray(footerStart)])
  const path = join(sandbox({ 'a.parquet': padded }).folder, 'a.parquet')
  const rows = await loadFile(path)
  expect(toJS(rows.at(1))).toEqual(rowOf(1))
  writeFileSync(path, Buffer.concat([padded, PAGES]))
  expect(() => toJS(rows.at(599))).toThrow('it changed while it was read')
})

test('text that opens with the signature is text', () => {
  expect(toJS(load(Buffer.from('PAR1,PAR2\n1,2\n')))).toEqual([{ PAR1: 1, PAR2: 2 }])
})
