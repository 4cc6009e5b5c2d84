// The column path is held to the ordinary one, on messy tables and logs: in output, notes and status.
import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { load } from '../../src/library/index.js'
import { outputNamed } from '../../src/run/outputs.js'
import { printedBytes } from '../../src/printing/printer.js'
import { ColumnarList } from '../../src/rows/columns/columnar-list.js'
import { Projection } from '../../src/rows/columns/projection.js'
import { applyRowSteps } from '../../src/rows/pipeline.js'
import { rowStepsOf } from '../../src/rows/spelling.js'
import { Run } from '../../src/run/results.js'
import { toEnd } from '../../src/support/pausable.js'
import { dictFromEntries, listOf } from '../../src/tree/built.js'
import { sandbox } from '../support/command.js'
import { exploreHere } from '../support/in-process.js'

const sample = (arbitrary, count, seed) => fc.sample(arbitrary, { numRuns: count, seed })
const oneOf = (...choices) => fc.constantFrom(...choices)

const PIECES = [...'ab ,;"\\\n\r\t=-7é港🚢\u0301\u200d\u00a0\ufeff\x01\x7f\u202e|/', 'word', 'long words here']
const text = fc.string({ unit: oneOf(...PIECES), maxLength: 6 })
const NUMBERS = '0 -0 7 12 -3 1.5 1.50 0.00001 1e2 123456789012345 9007199254740993 0.1234567890123456789'.split(' ')
const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`

/** Each column keeps to one kind of cell, so that it gets a type. */
function messyTable(seed, size) {
  const row = fc.tuple(
    oneOf(...NUMBERS, '', '', ' 5', '"6"', '.5'),
    text.map((cell) => (/[",\n\r]/.test(cell) || cell.length % 2 ? quoted(cell) : cell)),
    oneOf('true', 'false', 'TRUE', ''),
    oneOf('open', 'closed', '"open"', '', '7', '3" pipe'),
    oneOf('2031-03-09', '2031-04-01T06:00:00Z', ''),
  )
  const lines = sample(row, size, seed).map((cells, id) => [id, ...cells].slice(0, id % 17 === 9 ? 3 : 6).join(','))
  return ['id,n,t,b,s,d.x', ...lines, ''].join(seed % 2 ? '\r\n' : '\n')
}

function outcomeOf(work) {
  const said = []
  const reporter = { note: (line) => said.push(line), warn: (line) => said.push(line), progress() {} }
  return { output: work(reporter).toString(), said }
}

const PALETTE = { key: '1', string: '32', number: '33', bool: '35', null: '2', muted: '2', border: '34' }
const PRINTS = [
  ['csv', {}],
  ['tsv', { formulaGuard: false }],
  ['csv', { columns: ['t', 'nope', 'd.x', 'id'], outputDelimiter: ';' }],
  ['table', {}],
  ...[30, 47, 60].map((width) => ['table', { width }]),
  ['table', { width: 50, bordered: false, columns: ['n', 't'] }],
  ['table', { width: 50, palette: PALETTE }],
  ['table', { width: 40, columnHints: { t: { align: 'right', maxWidth: 1 }, n: { maxWidth: 3 } } }],
  ['stats', {}],
]
const STEPS = [
  { 'group-by': 's,b', agg: 'count,sum:n,mean:n,min:n,max:n,median:n,distinct:t,count:n,max:s' },
  { 'group-by': 'n,d.x:month' },
  { 'sort-by': 't:desc,n' },
  { 'sort-by': 'id:desc', since: '2031-04' },
]

test.each([{}, { nulls: ['7'] }, { strings: true }, { trim: true }])('a table read with %j', (options) => {
  for (let seed = 0; seed < 6; seed++) {
    const table = load(messyTable(seed, 10 + 30 * seed), { format: 'csv', ...options })
    const built = listOf(table.items().map((row) => dictFromEntries(row.entries())))
    expect(table).toBeInstanceOf(ColumnarList)
    for (const [name, style] of PRINTS) {
      const printed = (rows) =>
        outcomeOf((reporter) => printedBytes(outputNamed(name).write, [rows], { ...style, reporter }))
      expect(printed(table), JSON.stringify(style)).toEqual(printed(built))
    }
    for (const flags of STEPS) {
      const answer = (rows) => (reporter) =>
        printedBytes(outputNamed('ndjson').write, [toEnd(applyRowSteps(rows, { steps: rowStepsOf(flags), reporter }))])
      expect(outcomeOf(answer(table))).toEqual(outcomeOf(answer(built)))
    }
  }
})

const CONDITIONS = [
  '.n < 7',
  '1.50 == .n or (.b | not)',
  '.s == $s and .n >= -3',
  '.s > 5',
  '.nope != null',
  '.n > 9007199254740992',
  '.t.x == 1',
]

/** Neither `and true` nor a definition fits a shape, and results that are built anew have no columns. */
async function expectSame(box, name, flags) {
  const { where, expression = '.' } = flags
  const ordinary = {
    ...flags,
    where: where && `(${where}) and true`,
    expression: `def copy: if type == "object" then with_entries(.) end; (${expression}) | if type == "array" then map(copy) else copy end`,
  }
  const [fast, slow] = [
    await exploreHere(box, [name], { ...flags, expression }),
    await exploreHere(box, [name], ordinary),
  ]
  // Rows whose columns are settled are printed at once, so the printer's notes may come before the reader's.
  const inAnyOrder = (outcome) => ({ ...outcome, stderr: outcome.stderr.split('\n').sort() })
  expect(inAnyOrder(fast), JSON.stringify(flags)).toEqual(inAnyOrder(slow))
}

test('jq shapes and --where on a table', async () => {
  const box = sandbox({ 'a.csv': messyTable(1, 300) })
  const projected = vi.spyOn(Projection.prototype, 'field')
  for (const condition of CONDITIONS) {
    for (const flags of [
      { where: condition },
      { expression: `.[] | select(${condition})`, columns: 't,id' },
      { expression: `.[] | select(${condition}) | {t, m: .n, nope}` },
      { expression: `map(select(${condition}) | {id, s})`, 'sort-by': 's' },
      { expression: `[.[] | select(${condition}) | .n + 1] | length` },
      { expression: `.[] | select(${condition}) | select(.id > 9) | {id, t}`, limit: '3' },
    ])
      await expectSame(box, 'a.csv', { ...flags, arg: ['s=open'], output: 'csv' })
  }
  expect(projected).toHaveBeenCalled()
}, 60_000)

const JSON_CELLS = [
  ...NUMBERS,
  'null',
  'true',
  'false',
  '"7"',
  '"open"',
  '"\\u00e9\\/"',
  '"\\ud800"',
  '[1]',
  '{"x": 1}',
]

/** More than two of the reader's batches, of which only the later ones have columns. `oddLines` are spread over it. */
function messyLog(seed, oddLines) {
  const entries = fc.tuple(
    oneOf(...NUMBERS, 'null').map((cell) => `"n":${cell}`),
    text.map((cell) => `"t" : ${JSON.stringify(cell)}`),
    oneOf('"b":true', '"b":false', '"\\u0062":true', '"bb":1'),
    oneOf('"open"', '"closed"', '"op\\u0065n"', 'null').map((cell) => `"s":${cell}`),
    oneOf(...JSON_CELLS).map((cell) => `"u":{"n":[{"id":0}],"id":${cell}}`),
    oneOf(...JSON_CELLS).map((cell) => `"any":${cell}`),
  )
  const kinds = sample(
    entries.chain((all) => fc.shuffledSubarray(all, { minLength: 4 })),
    199,
    seed,
  )
  const lines = Array.from({ length: 2400 }, (_, id) => `{"id":${id},${kinds[id % 199]},"pad":"${'x'.repeat(150)}"}`)
  oddLines.forEach((line, at) => lines.splice(1300 + 150 * at, 0, line))
  return `${lines.join('\n')}\n`
}

test.each([
  [[]],
  [['panic: boom', '{"n":1,"n":9}', '[1]', '{"n":NaN}', '{"u":5,"u.id":1,"late":1,"n":"3"}', '{"n": 1']],
])(
  'a log with the odd lines %j',
  async (oddLines) => {
    const box = sandbox({ 'a.ndjson': messyLog(oddLines.length, oddLines) })
    const batches = vi.spyOn(Run.prototype, 'pushRecords')
    for (const flags of [
      ...[...CONDITIONS, '.u.id >= 7', '.any.x == 1'].flatMap((condition) => [
        { where: condition, columns: 'id,t' },
        { expression: `select(${condition}) | {t, m: .u.id, any}` },
      ]),
      { expression: 'select(.n < 7) | .any + 1', output: 'raw' },
      { expression: '{s, n}', 'group-by': 's', agg: 'count,sum:n,max:n' },
      { expression: '{t, n, any}', output: 'stats' },
      { where: '.b', limit: '900', output: 'ndjson' },
      { 'group-by': 's,u.id', agg: 'count:b,mean:any,distinct:t' },
      { columns: 't,u.id,any,any.0' },
      { columns: 'id,late' },
      { columns: 'id,nope' },
    ])
      await expectSame(box, 'a.ndjson', { output: 'csv', ...flags, arg: ['s=open'] })
    expect(batches.mock.results.filter(({ value }) => value?.length === 0).length).toBeGreaterThan(10)
  },
  120_000,
)
