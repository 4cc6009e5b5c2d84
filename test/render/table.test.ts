import fc from 'fast-check'
import { expect, test } from 'vitest'
import { widthOf } from '../../src/printing/cells.js'
import type { PrintOptions } from '../../src/printing/options.js'
import { columnHintsOf } from '../../src/render/schema.js'
import { tablePrinter } from '../../src/render/table/table.js'
import { renderText } from '../../src/run/outputs.js'
import { collectText } from '../../src/support/sink.js'
import { listOf } from '../../src/tree/built.js'
import { fromJS } from '../../src/tree/convert.js'
import { sandbox } from '../support/command.js'
import { dictOfValues, hostileText, runs, tree } from '../tree/arbitraries.js'

const table = (data: unknown, options: PrintOptions = {}): string => renderText([fromJS(data)], 'table', options)
const linesOf = (text: string): string[] => text.split('\n').slice(0, -1)

const TEAS = [
  { tea: '抹茶', price: 12.5, note: 'Whisked in a bowl until it foams', tags: ['green', 'powder', 'japan'] },
  { tea: 'mint 🍵', price: 3 },
]

test.each([
  ['抹茶', 4],
  ['cafe\u0301', 4],
  ['👨‍👩‍👧🇯🇵❤️', 6],
  ['ｶﾅ', 2],
])('%s is %i cells wide', (text, cells) => expect(widthOf(text)).toBe(cells))

test('shares the width, and marks what it cuts', () => {
  expect(linesOf(table(TEAS, { width: 58, title: 'teas.json', caption: '.' }))).toEqual([
    '╭─ teas.json ────────────────────────────────────────────╮',
    '│     │ tea     │ price │ note          │ tags           │',
    '├─────┼─────────┼───────┼───────────────┼────────────────┤',
    '│ [0] │ 抹茶    │  12.5 │ Whisked in a… │ [… 3 items]    │',
    '│ [1] │ mint 🍵 │     3 │               │                │',
    '╰─ . ────────────────────────────────────────── 2 items ─╯',
  ])
})

test('counts the columns that it leaves out, and cuts nothing without a width', () => {
  expect(table(TEAS, { width: 32 })).toMatch(/│ … +│[^]*2 more columns/)
  expect(table(TEAS)).not.toContain('…')
})

const data = fc.oneof(
  tree,
  fc.array(dictOfValues(tree), { maxLength: 4 }).map((items) => listOf(items)),
)

test.each(['table', 'list', 'tree', 'shape'] as const)('%s never exceeds its width', (format) => {
  const layout = fc.record({ width: fc.integer({ min: 8, max: 90 }), bordered: fc.boolean(), title: hostileText })
  fc.assert(
    fc.property(data, layout, (value, options) => {
      const lines = linesOf(renderText([value], format, { ...options, caption: options.title }))
      const widths = lines.map(widthOf)
      expect(Math.max(...widths)).toBeLessThanOrEqual(options.width)
      if (lines[0]?.startsWith('╭')) expect(new Set(widths).size).toBe(1)
    }),
    runs(300),
  )
})

test('cuts one long cell rather than leave a column out', () => {
  const long = 'z'.repeat(100)
  const rest = { b: long, c: long, d: long, e: long, f: long }
  const rows = Array.from({ length: 40 }, (_, at) => ({ a: at === 0 ? 'y'.repeat(30) : 'x', ...rest }))
  expect(table(rows, { width: 120, bordered: false, arrayStyle: 'none' })).toMatch(/^a +b +c +d +e +f\ny+… /)
})

test('takes hints from a schema', () => {
  const properties = { tea: { title: 'Kind' }, price: { deprecated: true }, note: { $ref: '#/$defs/short' } }
  const schema = { items: { properties, required: ['tags'] }, $defs: { short: { maxLength: 6 } } }
  const options = { columnHints: columnHintsOf(fromJS(schema)), bordered: false, arrayStyle: 'none' } as const
  expect(table(TEAS, options)).toBe('Kind     note    tags\n抹茶     Whisk…  ["green","powder","japan"]\nmint 🍵\n')
  expect(table(TEAS, { ...options, width: 24 })).toMatch(/^Kind +tags +…\n/)
})

test('goes on row by row after a pause, with room for longer values and for plain lines', () => {
  const warnings: string[] = []
  const reporter = { note() {}, warn: (text: string) => warnings.push(text), progress() {} }
  const text = collectText((sink) => {
    const printer = tablePrinter(sink, { width: 64, reporter })
    printer.push(fromJS({ n: 1, text: 'up' }))
    printer.pause()
    printer.push(fromJS({ n: 123456, text: 'a message far longer than the first', late: true }))
    printer.push('a plain line')
    printer.end()
  })
  expect(text).toMatch(/123456 │ a message far longer than the first +│\n│ a plain line +│\n/)
  expect(new Set(linesOf(text).map(widthOf))).toEqual(new Set([64]))
  expect(warnings).toEqual([expect.stringContaining('"late" first appears after the header')])
})

test('a pipe that goes quiet gets its rows so far', async () => {
  const { child, printed, ended } = sandbox().start(['-o', 'csv'])
  child.stdin.write('{"a":1}\n')
  await printed('a\n1\n')
  child.stdin.end('{"a":2}\n')
  expect(await ended).toMatchObject({ status: 0, stdout: 'a\n1\n2\n' })
})
