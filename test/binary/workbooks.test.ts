import { spawnSync } from 'node:child_process'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { offerFor } from '../../src/cli/completion/candidates.js'
import { load, render, toJS } from '../../src/library/index.js'
import { XmlCursor } from '../../src/loaders/xlsx/xml-cursor.js'
import { sandbox } from '../support/command.js'
import { runInTerminal } from '../support/terminal.js'
import { has, rowsXml, withEntryField, workbookOf } from './samples.js'

const cellOf = (xml, more = {}) => toJS(load(workbookOf({ S: `<row>${xml}</row>` }, more), { headerless: true }))[0][0]
const tableOf = (rows, options = {}) => toJS(load(workbookOf({ S: rowsXml(rows) }), options))

test.each([
  ['<c><v>0.10000000000000001</v></c>', 0.1],
  ['<c t="b"><v>0</v></c>', false],
  ['<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', '#DIV/0!'],
  ['<c t="str"><f>A2</f><v>007</v></c>', '007'],
  ['<c t="d"><v>2031-03-09T00:00:00.000</v></c>', '2031-03-09'],
  ['<c t="s"><v>0</v></c>', 'a b'],
  ["<x:c t = 'inlineStr'><x:is><x:t>&lt;&#x41;_x000D_<![CDATA[&]]></x:t></x:is></x:c>", '<A\r&'],
])('the cell %s is %j', (xml, value) => {
  expect(cellOf(xml, { strings: ['<r><t>a </t></r><r><rPr><b/></rPr><t>b</t></r><rPh><t>x</t></rPh>'] })).toBe(value)
})

test.each([
  [14, 47916, '2031-03-09'],
  [22, 47916.260416666664, '2031-03-09T06:15:00'],
  [14, 59, '1900-02-28'],
  [14, 61, '1900-03-01'],
  [14, 46454, '2031-03-09', 'date1904="1"'],
  [14, -1, -1],
  ['h:mm AM/PM', 0.75, '18:00:00'],
  ['[h]:mm', 1.5, '36:00:00'],
  ['[$-409]mmm', 47916, '2031-03-09'],
  ['0.0 "days";[Red]0', 3, 3],
  ['0\\m', 3, 3],
])('under the format %s, %d is %j', (format, number, value, properties = '') => {
  expect(cellOf(`<c s="1"><v>${number}</v></c>`, { formats: [format], properties })).toBe(value)
})

test('the tags of XML are the same wherever its pieces are cut', () => {
  const xml = Buffer.from('<?xml v="1"?><a><!-- <t> --><t k="x>é" r:id=\'2\'>é&amp;<![CDATA[<]]>z</t><t k="3"/></a>')
  for (let cut = 1; cut < xml.length; cut++) {
    const cursor = new XmlCursor([xml.subarray(0, cut), xml.subarray(cut)].values())
    const seen = []
    while (cursor.find('t')) seen.push(cursor.attribute('k'), cursor.attribute('id'), cursor.readText())
    expect(seen).toEqual(['x>é', '2', 'é&<z', '3', undefined, ''])
  }
})

test('a title, a margin and stray formatting are no part of the table', () => {
  const rows = [['Report'], [], [null, 'id', 'id', 'n'], [null, 'a', null, 1], [null, 'b', 'c', 2], [null, null, null]]
  expect(tableOf(rows)).toEqual([
    { id: 'a', id_2: null, n: 1 },
    { id: 'b', id_2: 'c', n: 2 },
  ])
  expect(tableOf(rows, { skipFooter: 1, strings: true, nulls: ['a'] })).toEqual([{ id: null, id_2: '', n: '1' }])
})

test('the first visible sheet is read, and the others are named, chosen and completed', () => {
  const sheets = { _old: rowsXml([['a'], [1]]), New: rowsXml([['b'], [2]]), More: rowsXml([['c'], [3]]) }
  const box = sandbox({ 'a.xlsx': workbookOf(sheets) })
  const { stdout, stderr } = box.shell('cat a.xlsx | lazy-json -c; lazy-json a.xlsx --sheet more -c')
  expect(stdout).toBe('[{"b":2}]\n[{"c":3}]\n')
  expect(stderr).toContain('"_old" (hidden), "More"')
  expect(offerFor([`${box.folder}/a.xlsx`, '--sheet'], 'M', []).candidates).toMatchObject([{ text: 'More' }])
  expect(box.shell("cat a.xlsx | lazy-json --snapshot --press ':sheet More<enter>'").stdout).toContain('xlsx: More')
})

test("grep and check give a cell's own row and column", () => {
  const box = sandbox({
    'a.xlsx': workbookOf({ S: rowsXml([['Report'], [], [null, 'id', 'n'], [null, 'a', 1], [null, 'b', 'x']]) }),
    's.json': '{"items": {"properties": {"n": {"type": "number"}}}}',
  })
  const { stdout } = box.shell('lazy-json grep x; lazy-json check a.xlsx --schema s.json')
  expect(stdout.match(/^a\.xlsx\S+/gm)).toEqual(['a.xlsx:5:3:', 'a.xlsx:5:3:'])
})

const SOUND = workbookOf({ S: rowsXml([['a'], [1234]]) }, { zipOptions: { level: 0 } })

test.each([
  ['has an altered cell', Buffer.from(SOUND.toString('latin1').replace('1234', '1235'), 'latin1'), 'checksum is wrong'],
  ['lacks a string', workbookOf({ S: '<row r="7"><c r="B7" t="s"><v>3</v></c></row>' }), 'the cell B7 names'],
  ['declares entities', workbookOf({ S: '<!DOCTYPE a [<!ENTITY b "c">]>' }), 'DOCTYPE'],
  ['unpacks past the limit', withEntryField(SOUND, 'xl/s0.xml', 24, 3e9), 'the limit is 2 GiB'],
  [
    'is encrypted',
    Buffer.concat([Buffer.from('d0cf11e0', 'hex'), Buffer.from('EncryptedPackage', 'utf16le')]),
    'it is encrypted',
  ],
])('a workbook that %s is an error', (_, bytes, message) => expect(() => load(bytes)).toThrow(message))

test('CSV that is named as a workbook is read as CSV, with a warning', () => {
  const { stdout, stderr } = sandbox({ 'a.xlsx': 'a,b\n1,2\n' }).run(['a.xlsx', '-c'])
  expect([stdout, stderr]).toEqual(['[{"a":1,"b":2}]\n', expect.stringContaining('is not XLSX')])
})

describe('a new workbook', () => {
  const JSON_TEXT = '[{"id":9007199254740993,"n":1.5,"ok":true,"text":"=1+2 <&> é"}]'

  test('reads back as its rows', () => {
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('_x0041_', ' a\r\n', '\ud800', '\0'))
    const cell = fc.oneof(
      text,
      fc.boolean(),
      fc.integer(),
      fc.double({ min: 1e-9, max: 1e14, noNaN: true }),
      fc.constant(null),
    )
    const rows = fc.array(fc.record({ id: fc.nat(), a: cell, b: cell }, { noNullPrototype: true }), { maxLength: 5 })
    const property = fc.property(rows, (given) => {
      expect(toJS(load(render(given, { format: 'xlsx' })))).toEqual(given)
    })
    fc.assert(property, { seed: 29, numRuns: 100 })
  })

  test.each([
    ['rows', () => Array(1_048_576).fill(null), 'too many rows'],
    ['characters', () => [{ a: 'x'.repeat(32_768) }], 'the cell A2 has 32,768 characters'],
  ])('of too many %s is an error', (_, rows, message) =>
    expect(() => render(rows(), { format: 'xlsx' })).toThrow(message),
  )

  test('is refused at a terminal', async () => {
    const screen = await runInTerminal(sandbox({ 'a.json': JSON_TEXT }), 'lazy-json a.json -o xlsx').shows('status')
    expect(screen).toMatch(/is binary[^]*status 2/)
  })

  test('is written by :export, but not under the extension for macros', () => {
    const box = sandbox({ 'a.csv': 'a\n1\n' })
    box.run(['a.csv', '--snapshot', '--press', ':export b.xlsx<enter>:export b.xlsm<enter>'])
    expect(box.shell('lazy-json b.xlsx -c; ls').stdout).toBe('[{"a":1}]\na.csv\nb.xlsx\n')
  })

  const python = ['python3', '/usr/bin/python3'].find((command) => has(command, ['-c', 'import openpyxl']))
  test.skipIf(!python)('has its types, widths and frozen header in openpyxl (needs it)', () => {
    const box = sandbox({ 'a.xlsx': render(load(JSON_TEXT), { format: 'xlsx' }) })
    const script = `import json, openpyxl; s = openpyxl.load_workbook('a.xlsx').active
print(json.dumps([[c.value for c in s[2]], s['D2'].data_type, s.freeze_panes, s.column_dimensions['A'].width]))`
    const { stdout } = spawnSync(python, ['-c', script], { cwd: box.folder })
    expect(JSON.parse(stdout)).toEqual([['9007199254740993', 1.5, true, '=1+2 <&> é'], 's', 'A2', 18])
  })

  test.skipIf(!has('soffice', ['--version']))('survives a save by LibreOffice (needs it)', { timeout: 120_000 }, () => {
    const box = sandbox({ 'a.json': JSON_TEXT })
    const script = 'lazy-json a.json -o xlsx >a.xlsx; soffice --headless --convert-to xlsx --outdir new a.xlsx >&2'
    expect(box.shell(`${script}; lazy-json new/a.xlsx -c`).stdout).toBe(`${JSON_TEXT.replace(/\d{16}/, '"$&"')}\n`)
  })
})
