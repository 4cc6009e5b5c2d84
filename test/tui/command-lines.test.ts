/** What is on the screen can be had again: the line of `yx`, and `Q`, are held to the table as it is drawn. */
import { parse } from 'csv-parse/sync'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { jsonText } from '../../src/tree/json/writer.js'
import { unmarked } from '../../src/tree/marks.js'
import { activePane } from '../../src/tui/model.js'
import { columnChoice } from '../../src/tui/panes/columns.js'
import { tableInView } from '../../src/tui/panes/table.js'
import { paneLines } from '../../src/tui/view/pane.js'
import * as user from './steps.js'
import { open } from './support.js'

const { constantFrom: oneOf } = fc
const VIEWS_PER_FILE = Number(process.env.VIEWS_PER_FILE ?? 5)
const SEED = Number(process.env.SEED ?? 28)

const record = fc.record(
  {
    shop: oneOf('north', 'south', "o'Hara", 'North', '', null),
    qty: oneOf(1, 2, 2, 7, 10, 0.5, null),
    'a, b': oneOf('10', '9', 'n/a', 'x.y'),
    at: oneOf('2031-03-09T06:15:00Z', '2031-03-09T08:40:00+02:00', '2031-03-09T07:05:00Z', '2031-03-11T00:00:00Z'),
    peer: oneOf({ host: 'a', 'tcp port': 80 }, { host: 'b' }, { host: 'a', 'tcp port': 22 }, 'none', null),
    tags: oneOf(['x'], ['y', 'x'], []),
  },
  { requiredKeys: ['shop', 'at'], noNullPrototype: true },
)
const records = fc.array(record, { minLength: 3, maxLength: 9, size: 'max' })

const lines = (values) => values.map((value) => `${JSON.stringify(value)}\n`).join('')
const CSV_COLUMNS = ['shop', 'qty', 'a, b', 'at']
const csvLine = (cells) => `${cells.map((cell) => (/,/.test(cell) ? `"${cell}"` : (cell ?? ''))).join(',')}\n`

/** Each has the file's text, the keys that open its table, and queries that give rows of it. */
const FILES = {
  'list.json': [JSON.stringify, 'T', ['.[]', '.[1:]', '_.filter(r, r.shop != "south")']],
  'table.csv': [
    (rows) => [CSV_COLUMNS, ...rows.map((row) => CSV_COLUMNS.map((name) => row[name]))].map(csvLine).join(''),
    '',
    ['.[]', 'map({shop, qty}) # two'],
  ],
  'envelope.json': [(items) => JSON.stringify({ total: 9, data: { items } }), 'T', ['.data.items', '.data.items[]']],
  'log.ndjson': [
    (rows) => `${lines(rows.slice(0, 2))}panic: north\n${lines(rows.slice(2))}`,
    'T',
    ['{shop, qty}', '[., inputs]', '_'],
  ],
  'documents.yaml': [
    (rows) => `${lines([{ kind: 'first' }])}---\n${lines([{ rows }])}`,
    `${user.goTo('.rows')}T`,
    ['.rows[]?', '.rows // empty'],
  ],
  'keyed.json': [
    (rows) => JSON.stringify(Object.fromEntries(rows.map((row, at) => [`k${9 - at}`, row]))),
    'T',
    ['.[]', '.'],
  ],
}

const PREDICATES = ['.qty > 1', '.shop != "south"', '.shop | test("o")', '.tags[] == "x"', '_.qty > 1', '.qty * 2 < 9']
const stepsWith = (queries) =>
  fc.oneof(
    { weight: 6, arbitrary: oneOf('j', 'jj', 'l', 'll', 'lll', 'h', '$', '$h') },
    { weight: 6, arbitrary: oneOf('s', 'ss', 's', ',', '-', '(', '(', ')', '<Esc>', '<Enter>', 'B', 'B<Enter>') },
    {
      weight: 2,
      arbitrary: oneOf('F<Enter>', 'Fj<Enter>', 'C<Space><Enter>', 'CJ<Enter>', user.command('columns qty,shop')),
    },
    { weight: 2, arbitrary: oneOf(...PREDICATES.map((text) => user.command(`where ${text}`))) },
    { weight: 1, arbitrary: oneOf(...['nor', 'N', '.', "'"].map((text) => user.command(`filter ${text}`))) },
    { weight: 1, arbitrary: oneOf(user.command('agg mean:qty'), user.command('group shop,at:day')) },
    { weight: 1, arbitrary: oneOf(...queries.map((text) => user.command(`query ${text}`) + user.ENTER)) },
  )
const flags = oneOf(
  {},
  {},
  {},
  { where: '.shop != "north"' },
  { limit: '4' },
  { flatten: true },
  { columns: 'at,shop' },
  { 'sort-by': 'at:desc' },
)

/** A cell as the table draws it. An empty cell, a missing one and null count as the same. */
function drawn(value, isInside = false) {
  if (value === undefined || value === null) return isInside ? 'null' : ''
  if (typeof value !== 'object') return isInside ? JSON.stringify(value) : String(value)
  const [open, close] = Array.isArray(value) ? '[]' : '{}'
  if (isInside) return open + (Object.keys(value).length > 0 ? '…' : '') + close
  const parts = Object.entries(value).map(([key, child]) => (open === '{' ? `${key}: ` : '') + drawn(child, true))
  return open + parts.join(', ') + close
}

function tableOnScreen({ loop: { model } }) {
  const cellsOf = ({ segments }) =>
    segments
      .map(({ text }) => text)
      .join('')
      .slice(2)
      .split('│')
      .map((cell) => cell.trim())
  const [head, ...body] = paneLines(model, activePane(model), { x: 0, y: 0, width: 900, height: 99 }, true)
  const [corner, ...header] = cellsOf(head).map((title) => title.replace(/ [↑↓]$/, ''))
  const rows = body.filter(({ row }) => row).map((line) => cellsOf(line).map((cell) => (cell === 'null' ? '' : cell)))
  const isKeyed = !Array.isArray(JSON.parse(jsonText(tableInView(activePane(model)).value)))
  return {
    header,
    hasColumns: corner === '',
    isKeyed,
    isChosen: columnChoice(tableInView(activePane(model))).chosen !== undefined,
    labels: rows.map(([label]) => label),
    rows: rows.map((row) => row.slice(1)),
  }
}

function expectSameTable(results, { header, hasColumns, isChosen, isKeyed, labels, rows }) {
  const isList = results.length === 1 && Array.isArray(results[0])
  if (isKeyed && !hasColumns)
    return expect(Object.entries(results[0]).map(([key, value]) => [key, drawn(value)])).toEqual(
      rows.map(([value], at) => [labels[at], value]),
    )
  const printed = isList ? results[0] : results
  const isRecord = (row) => hasColumns && row?.constructor === Object
  const figure = (name, cell) => (name.startsWith('mean') && cell ? Number(cell.toPrecision(4)) : cell)
  const cellsOf = (row) => (isRecord(row) ? header.map((name) => drawn(figure(name, row[name]))) : [drawn(row)])
  expect(printed.map(cellsOf)).toEqual(rows)
  if (isKeyed) expect(printed.map(({ KEY }) => KEY)).toEqual(labels)
  for (const keys of printed.filter(isRecord).map((row) => Object.keys(row).slice(isKeyed ? 1 : 0))) {
    expect(header).toEqual(expect.arrayContaining(keys))
    if (isChosen) expect(keys).toEqual(header)
  }
}

/** CSV has the header of the screen, and its records. It writes a nested cell as JSON, and leaves a plain line out. */
function expectSameCsv(text, { header, isKeyed, rows }) {
  const [names, ...records] = parse(text, { skip_empty_lines: false }).map((cells) => cells.slice(isKeyed ? 1 : 0))
  const plain = (cells) => cells.map((cell, at) => (/^[[{]/.test(cell) || /^mean/.test(header[at]) ? '' : cell))
  expect(names).toEqual(header)
  expect(records.map(plain)).toEqual(rows.filter(([first]) => !first.startsWith('panic')).map(plain))
}

test.each(Object.keys(FILES))(
  'the line that yx gives, and Q, print the rows and columns in view: %s',
  { timeout: 30_000 * VIEWS_PER_FILE },
  async (name) => {
    const [textOf, opening, queries] = FILES[name]
    const views = fc.tuple(
      records,
      flags,
      oneOf('json', 'json', 'csv'),
      fc.array(stepsWith(queries), { minLength: 3, maxLength: 12, size: 'max' }),
    )
    let compared = 0
    for (const [rows, given, output, steps] of fc.sample(views, {
      seed: SEED + name.length,
      numRuns: VIEWS_PER_FILE,
    })) {
      const isFlagForIt = !/^(envelope|documents|keyed)/.test(name) || !(given.where ?? given['sort-by'])
      const tui = await open(name, {
        files: { [name]: textOf(rows) },
        ...(output === 'csv' ? { output } : { compact: true }),
        ...(isFlagForIt && given),
      })
      await tui.press(opening)
      for (const step of steps) {
        await tui.press(step)
        // A step that does not fit the view may leave its prompt or its dialog open.
        const { prompt, overlay, query } = tui.loop.model
        if (prompt ?? overlay ?? (query && !query.isInResult)) await tui.press(user.ESC)
      }
      if (!tableInView(activePane(tui.loop.model))) await tui.press(user.SWITCH_VIEW)
      if (!tableInView(activePane(tui.loop.model))) continue
      const screen = tableOnScreen(tui)
      const [line] = (await tui.press(user.COPY_COMMAND)).copied
      const { status, stdout, stderr } = tui.shell(`set -o pipefail; ${line}`)
      const story = [JSON.stringify(given), textOf(rows), steps.join(' '), tui.frame(), line, stderr].join('\n')
      try {
        expect(status).toBe(0)
        if (output === 'json') {
          expectSameTable(
            stdout
              .split('\n')
              .filter(Boolean)
              .map((text) => JSON.parse(text)),
            screen,
          )
          const { results } = await (await tui.press(user.PRINT_RESULT)).loop.ended
          expectSameTable(
            results.map((result) => JSON.parse(jsonText(unmarked(result)))),
            screen,
          )
        } else if (screen.hasColumns && screen.rows.some(([first]) => !first.startsWith('panic')))
          expectSameCsv(stdout, screen)
        else continue
      } catch (error) {
        error.message += `\n${story}`
        throw error
      }
      compared++
    }
    expect(compared).toBeGreaterThan(VIEWS_PER_FILE / 2)
  },
)
