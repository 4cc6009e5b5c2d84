import { expect, test } from 'vitest'
import { render } from '../../src/library/index.js'
import { sandbox } from '../support/command.js'

const LOG = '{"ts":"2031-03-09T06:15:00Z","status":500}\npanic: boom\n{"ts":"2031-03-09T08:00:00Z","status":200}\n'
const SALES = 'shop,qty\nnorth,5\nsouth,2\n'

test('plain lines are counted, and the cut is of the groups', () => {
  const { run } = sandbox({ 'a.ndjson': LOG })
  const { stdout, stderr } = run(['a.ndjson', '--group-by', 'status', '--tail', '1', '-c'])
  expect(stdout).toBe('[{"status":200,"count":1}]\n')
  expect(stderr).toContain('skipped 1 plain line')
})

test('--since prints a record while the pipe is open', async () => {
  const { child, printed, ended } = sandbox().start(['-f', 'ndjson', '--since', '2031-03-09T07:00Z', '-c'])
  child.stdin.write(LOG)
  expect(await printed('200')).toBe('{"ts":"2031-03-09T08:00:00Z","status":200}\n')
  child.stdin.end()
  expect((await ended).status).toBe(0)
})

test('no figure is printed for a part of the input', () => {
  const { run } = sandbox({ 'a.csv': SALES, 'b.json': '[{"qty": 1},' })
  expect(run(['a.csv', 'a.csv', '--agg', 'sum:qty', '-c']).stdout).toBe('[{"sum_qty":14}]\n')
  expect(run(['a.csv', 'b.json', '--agg', 'sum:qty', '-c'])).toMatchObject({ status: 1, stdout: '' })
})

test.each([[[]], [['--time', 'nope']], [['--time', 'shop']]])(
  '--since %j prints nothing for a table with no times',
  (time) => {
    const { run } = sandbox({ 'a.csv': SALES })
    expect(run(['a.csv', '--since', '1d', ...time])).toMatchObject({ status: 5, stdout: '' })
  },
)

test('--in-place refuses the steps, and writes nothing', () => {
  const { run, read } = sandbox({ 'a.csv': SALES })
  expect(run(['a.csv', '--in-place', '-e', '.[0].qty = 1', '--sort-by', 'qty']).status).toBe(2)
  expect(read('a.csv')).toBe(SALES)
})

test('the key of a group is the label of its bar, even if it is a number', () => {
  const { stdout } = sandbox({ 'a.ndjson': LOG }).run(['a.ndjson', '--group-by', 'status,ts', '-o', 'chart'])
  expect(stdout).toMatch(/^count by status, ts\n500 \S+ 1 █+\n200 /)
})

test('a time with no row is a gap in a time series', () => {
  const rows = ['2031-01', '2031-02', '2031-04'].map((month) => ({ month, n: 1 }))
  expect(render(rows, { format: 'chart', width: 23 })).toContain('1 ┤████ ████      ████\n')
})

test('a label in a chart stays text, and no line is wider than asked', () => {
  const lines = render({ '\x1b[2J': -3, ['長'.repeat(30)]: 5 }, { format: 'chart', width: 30 }).split('\n')
  expect(lines).toEqual(['\\u001b[2J   -3 ██████', '長長長長長…  5       █████████', ''])
})

test.each([
  ['--group-by ', 'pe', 'peer.host'],
  ['--group-by ', 'ts:ho', 'ts:hour'],
  ['--agg ', 'count,sum:m', 'count,sum:ms'],
  ['--group-by ts --agg max:ms --sort-by ', 'ma', 'max_ms'],
  ['--join b.csv --on ', 'ms=s', 'ms=shop'],
  ['--columns ', 'ts,peer.h', 'ts,peer.host'],
])('%s%s completes', (flags, word, expected) => {
  const { run } = sandbox({ 'a.ndjson': '{"ts":1,"ms":2,"peer":{"host":"a"}}\n', 'b.csv': SALES })
  const env = { LAZY_JSON_BEFORE: `lazy-json a.ndjson ${flags}${word}` }
  expect(run(['__complete', 'fish'], { env }).stdout).toContain(expected)
})
