import { expect, test } from 'vitest'
import { load, render, rows } from '../../src/library/index.js'
import { widthOf } from '../../src/printing/cells.js'
import { sandbox } from '../support/command.js'

const PEERS = [
  { n: 1, peer: { host: 'a', at: { port: 80 } }, tags: ['x'] },
  { n: 2, peer: { host: 'b' }, tags: [] },
]

test.each([
  [{ flatten: true }, 'n,peer.host,peer.at.port,tags\n1,a,80,"[""x""]"\n2,b,,[]\n'],
  [{ columns: ['peer.at.port', 'tags[0]', '.n'] }, 'peer.at.port,tags[0],.n\n80,x,1\n,,2\n'],
  [{ flatten: true, columns: ['peer'], noHeader: true, outputDelimiter: ';' }, 'a;80\nb;\n'],
  [{ columns: ['tags'], noQuotes: true }, 'tags\n["x"]\n[]\n'],
])('CSV with %j', (options, text) => expect(render(PEERS, { format: 'csv', ...options })).toBe(text))

test.each(['table', 'list', 'tsv', 'markdown', 'stats'])('%s has nested keys as columns', (format) => {
  expect(render(PEERS, { format, flatten: true })).toContain('peer.at.port')
  expect(render(PEERS, { format, columns: ['peer.at.port'] })).toContain('80')
})

test('flattening loses no value to a key that has a dot in it', () => {
  expect(rows([{ a: { b: 1 }, 'a.b': 2 }], { flatten: true })).toEqual([
    ['.a.b', 'a.b'],
    ['1', '2'],
  ])
})

test('a cell that needs quotes is refused where there are none', () => {
  expect(() => render([{ a: 'x,y' }], { format: 'csv', noQuotes: true })).toThrow('cannot hold the separator')
})

test('tables with no header are printed as rows, and other lists of lists as values', () => {
  const { run } = sandbox({ 'a.csv': '1,2\n3\n', 'b.json': '[[1,2]]' })
  expect(run(['a.csv', 'a.csv', '--headerless', '-o', 'tsv']).stdout).toBe('1\t2\n3\n1\t2\n3\n')
  expect(run(['a.csv', '--headerless', '-o', 'csv', '--columns', '1,0']).stdout).toBe('2,1\n,3\n')
  expect(run(['b.json', '-o', 'csv']).stdout).toBe('value\n"[1,2]"\n')
})

test.each([
  ['--flatten', '-o', 'json'],
  ['--no-header', '-o', 'table'],
  ['--output-delimiter', ';', '--snapshot'],
  ['--output-delimiter', ';', '--in-place', '-e', '.'],
  ['--flatten', '--in-place', '-e', '.'],
  ['--escape', 'ab'],
])('%s is refused with %s %s', (flag, ...words) => {
  const { status, stderr } = sandbox({ 'a.csv': 'a\n1\n' }).run(['a.csv', flag, ...words])
  expect([status, stderr]).toEqual([2, expect.stringContaining(flag)])
})

const TOWNS = load('town,qty\nOslo,11\nOslo,23\nLyon,\nOslo,617\n')
const cellsOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.split(/ {2,}/))

test('stats has a row of figures for each column', () => {
  expect(cellsOf(render(TOWNS, { format: 'stats', bordered: false }))).toEqual([
    ['column', 'type', 'filled', 'distinct', 'min', 'max', 'mean', 'median', 'sum', 'values'],
    ['town', 'string', '4', '2', 'Lyon', 'Oslo', 'Oslo ×3, Lyon ×1'],
    ['qty', 'number', '3', '3', '11', '617', '217', '23', '651', '█········▄'],
  ])
})

test('narrow stats leave no figure out', () => {
  const text = render(TOWNS, { format: 'stats', width: 60 })
  expect(Math.max(...text.split('\n').map(widthOf))).toBeLessThanOrEqual(60)
  for (const figure of ['651', '217', 'Oslo ×3', '█']) expect(text).toContain(figure)
})

test('stats sums a stream up across its records', () => {
  const { stdout } = sandbox().run(['-o', 'stats', '--no-color'], { stdin: 'ms=3 a=x\nms=4 b=y\n' })
  expect(cellsOf(stdout).map(([name, , filled]) => `${name} ${filled}`)).toEqual([
    'column filled',
    'ms 2',
    'a 1',
    'b 1',
  ])
})
