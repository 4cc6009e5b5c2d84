import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { evaluate, load, nodeAt, queryRows, render, toJS } from '../../src/library/index.js'
import { rowFlagsOf, rowStepsOf } from '../../src/rows/spelling.js'

function answer(rows, options) {
  const notes = []
  const list = queryRows(typeof rows === 'string' ? load(rows) : rows, { ...options, onNote: (n) => notes.push(n) })
  return { json: render(list, { format: 'json', compact: true }).trim(), rows: toJS(list), notes }
}
const column = (cells) => cells.map((v) => ({ v }))
const sorted = (cells, sortBy = 'v') => answer(column(cells), { sortBy }).rows.map(({ v }) => v)
const check = (property) => fc.assert(property, { seed: 28, numRuns: 200 })

describe('figures', () => {
  test.each([
    ['[0.1, 0.2]', 'sum', '0.3'],
    ['[0.1, 0.1, 0.1]', 'mean', '0.1'],
    ['[9007199254740993, 1, 1]', 'sum', '9007199254740995'],
    ['[1e30, 1, -1e30]', 'sum', '1'],
    ['[0.1, 0.2]', 'median', '0.15'],
    ['[1, 2, 3, 4, 5]', 'p95', '4.8'],
    ['[1.50, 2.50, null, ""]', 'max', '2.50'],
    ['[9007199254740993, 9007199254740992]', 'min', '9007199254740992'],
    ['["Mar 9 2031", "Apr 1 2031"]', 'max', '"Apr 1 2031"'],
    ['[1, 1.0, "1", null, "", 9007199254740993, 9007199254740992]', 'distinct', '4'],
    ['[0, false, null, ""]', 'count', '2'],
    ['[null]', 'sum', 'null'],
  ])('%s has the %s %s', (cells, name, figure) => {
    const [rows] = evaluate('map({v: .})', load(cells))
    expect(answer(rows, { agg: `${name}:v` })).toMatchObject({ json: `[{"${name}_v":${figure}}]`, notes: [] })
  })

  test('text among numbers is skipped, with one note', () => {
    expect(answer('k,v\na,10\na,n/a\na,9\n', { agg: 'sum:v,max:v' })).toMatchObject({
      rows: [{ sum_v: 19, max_v: 10 }],
      notes: ['--agg skipped 1 cell of v that is not a number, such as "n/a"'],
    })
  })

  test('decimals of any scale add up as whole numbers do', () => {
    const part = fc.tuple(fc.integer({ min: -1e9, max: 1e9 }), fc.integer({ min: 0, max: 5 }))
    check(
      fc.property(fc.array(part, { minLength: 1 }), (parts) => {
        const total = parts.reduce((sum, [units, scale]) => sum + BigInt(units) * 10n ** BigInt(5 - scale), 0n)
        const cells = parts.map(([units, scale]) => Number(`${units}e-${scale}`))
        expect(answer(column(cells), { agg: 'sum:v' }).rows[0].sum_v).toBe(Number(`${total}e-5`))
      }),
    )
  })
})

describe('groups', () => {
  test('they are those of a plain loop, across batches', () => {
    const rows = Array.from({ length: 5000 }, (_, n) => ({ a: (n * 7) % 5, b: { c: `k${(n * n) % 11}` }, n }))
    const groups = new Map()
    for (const { a, b, n } of rows) {
      const group = groups.get(a + b.c) ?? { a, 'b.c': b.c, count: 0, sum_n: 0 }
      groups.set(a + b.c, { ...group, count: group.count + 1, sum_n: group.sum_n + n })
    }
    expect(answer(rows, { groupBy: 'a,.b.c', agg: ['count', 'sum:n'] }).rows).toEqual([...groups.values()])
  })

  test('buckets are in UTC and in order of time, with the timeless last', () => {
    const cells = ['soon', '2031-04-01T01:00:00+02:00', 1900000000000, '2031-03-09', 1900000000]
    const { rows, notes } = answer(column(cells), { groupBy: 'v:month' })
    expect(rows.map(Object.values)).toEqual([
      ['2030-03', 2],
      ['2031-03', 2],
      [null, 1],
    ])
    expect(notes).toEqual([expect.stringContaining('1 row has no time in v (such as "soon")')])
  })

  test('no rows give no groups, but one row of figures', () => {
    expect(answer([], { groupBy: 'a', sortBy: 'count' }).rows).toEqual([])
    expect(answer([], { agg: 'count,sum:a' }).rows).toEqual([{ count: 0, sum_a: null }])
  })

  test('a key may have the name of a figure', () => {
    expect(answer([{ count: 7 }], { groupBy: 'count' }).rows).toEqual([{ count: 7, count_2: 1 }])
  })
})

describe('sorting', () => {
  test('it is stable, with empty cells last in either direction', () => {
    const cell = fc.oneof(fc.double({ noNaN: true }), fc.integer({ min: -2, max: 2 }), fc.constant(null))
    check(
      fc.property(fc.array(fc.tuple(fc.constantFrom('a', 'b', 'é'), cell)), fc.constantFrom(1, -1), (pairs, sign) => {
        const rows = pairs.map(([k, v], at) => ({ k, v, at }))
        const byCell = (a, b) => (a === b ? 0 : a === null ? 1 : b === null ? -1 : a < b ? -sign : sign)
        const expected = rows.toSorted((a, b) => (a.k < b.k ? -1 : a.k > b.k ? 1 : byCell(a.v, b.v)))
        const got = answer(rows, { sortBy: sign > 0 ? 'k,v' : 'k,v:desc' }).rows
        expect(got.map(({ at }) => at)).toEqual(expected.map(({ at }) => at))
      }),
    )
  })

  test('numbers come before dates, and dates before text', () => {
    const cells = [-1, '9', 10, '2031-01-01T05:00:00+06:00', '2031-01-01', 'Feb 1 2031', 'a', '']
    expect(sorted(cells.toReversed())).toEqual(cells)
  })

  test('long integers sort by their digits', () => {
    const { json } = answer('[9007199254740993, 9007199254740992]', { sortBy: '.' })
    expect(json).toBe('[9007199254740992,9007199254740993]')
  })

  test('one date in a column settles the order of day and month', () => {
    expect(sorted(['03/04/2031', '25/03/2031', '04/03/2031'])).toEqual(['04/03/2031', '25/03/2031', '03/04/2031'])
    expect(answer(column(['03/04/2031']), { sortBy: 'v' }).notes[0]).toContain('ambiguous')
  })
})

describe('joining', () => {
  test('each match gives a row, and empty cells match nothing', () => {
    const join = [
      { k: '7', n: 1 },
      { k: 7, n: 2 },
      { k: null, n: 3 },
    ]
    expect(answer([{ k: 7 }, { k: null, n: 0 }], { join, on: 'k' })).toMatchObject({
      json: '[{"k":7,"n_2":1},{"k":7,"n_2":2},{"k":null,"n":0}]',
      notes: ['1 row has no match in the joined rows'],
    })
  })

  test('a joined column can be grouped by, even if nothing matched', () => {
    const options = { join: [{ id: 2, town: 'Oslo' }], on: 'k=id', groupBy: 'town' }
    expect(answer([{ k: 1 }], options).rows).toEqual([{ town: null, count: 1 }])
  })
})

describe('times', () => {
  const toepoch = (value) => [...evaluate('toepoch', value)][0]
  test.each([
    '2031-03-09T06:15:00Z',
    '2031-03-09 06:15',
    '2031-03-09 06:15:00,000',
    '2031-03-09T11:45:00+0530',
    '2031-03-09 07:15:00 +0100 CET',
    '2031/03/09 06:15:00',
    '20310309T061500Z',
    'Sun, 09 Mar 2031 06:15:00 GMT',
    'Sun Mar  9 01:15:00 EST 2031',
    '09/Mar/2031:06:15:00 +0000',
    'March 9th, 2031 at 6:15 AM',
    '9.3.2031 06:15',
    '1930803300',
    1930803300000,
    1930803300e9,
  ])('%s', (spelling) => expect(toepoch(spelling)).toBe(1930803300))

  test.each([
    '03/04/2031',
    '2031-02-30',
    '2031-13-01T00:00:00Z',
    '2031-03-09 25:00',
    '2031-03-09 06:15 XYZ',
    'Foo 9 2031',
    '',
    null,
  ])('%s is refused', (spelling) => expect(() => toepoch(spelling)).toThrow(/ambiguous|not a time/))

  test('a span holds its start and not its end, and finds the column', () => {
    const rows = [1, 2, 3].map((day) => ({ time: 'slow', day: `2031-03-0${day}` }))
    expect(answer(rows, { since: '2031-03-02', until: new Date('2031-03-03') }).rows).toEqual([rows[1]])
  })

  test('a span may count back from now', () => {
    const rows = [3, 1].map((hours) => ({ ts: Date.now() - hours * 3_600_000 }))
    expect(answer(rows, { since: '2h' }).rows).toEqual([rows[1]])
  })
})

test.each([
  [{ groupBy: 'shp' }, 'there is no column "shp"', 'did you mean "shop"?'],
  [{ groupBy: 'day:week' }, 'there is no column', 'minute, hour'],
  [{ groupBy: 'shop', sortBy: 'day' }, '--sort-by: there is no column "day"', 'the columns are shop, count'],
  [{ agg: 'avg:qty' }, 'no figure "avg"', 'mean:qty'],
  [{ since: 'soon' }, 'is not a time', '15m'],
  [{ since: '2031', time: 'shop' }, 'holds no times', 'strptime'],
  [{ groupBy: 'due:day' }, 'ambiguous', 'strptime'],
  [{ join: [{ id: 1 }], on: 'shop' }, 'no column "shop" in the joined rows', 'the columns are id'],
])('%j is an error', (options, message, hint) => {
  const failure = { message: expect.stringContaining(message), hint: expect.stringContaining(hint) }
  const rows = [{ shop: 'a', day: '2031-03-09', due: '03/04/2031' }]
  expect(() => queryRows(rows, options)).toThrow(expect.objectContaining(failure))
})

test('steps that are printed as flags are read back the same', () => {
  const name = fc.string({ unit: fc.constantFrom(...'a.,:="\\ []', ':desc', ':day') })
  const steps = fc.record({
    join: fc.record({ file: fc.constant('f'), column: name, otherColumn: name }),
    groupBy: fc.array(fc.record({ column: name, unit: fc.constantFrom('day', undefined) }), { minLength: 1 }),
    agg: fc.array(fc.record({ name: fc.constantFrom('count', 'p99.9'), column: name }), { minLength: 1 }),
    sortBy: fc.array(fc.record({ column: name, isDescending: fc.boolean() }), { minLength: 1 }),
  })
  check(fc.property(steps, (given) => void expect(rowStepsOf(rowFlagsOf(given))).toEqual(given)))
})

test('a path may be a JSON Pointer, unless a key is spelled so', () => {
  const data = { a: [{ 'b/c~ d': 1 }], '#/x': 2, '': 3 }
  expect(['#/a/0/b~1c~0%20d', '#/x', '#/'].map((path) => nodeAt(data, path))).toEqual([1, 2, 3])
  expect(toJS(nodeAt(data, '#'))).toEqual(data)
})
