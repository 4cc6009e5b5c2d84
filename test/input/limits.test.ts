import { truncateSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { renderText } from '../../src/run/outputs.js'
import { sandbox } from '../support/command.js'
import { read, refusal } from './read.js'

const nested = (depth: number): string => '['.repeat(depth) + ']'.repeat(depth)
const lines = (count: number, line: (at: number) => string): string =>
  Array.from({ length: count }, (_, at) => line(at)).join('\n')

test.each([
  ['json', 10_000, nested],
  ['yaml', 500, nested],
  ['yaml', 500, (depth: number) => `${'- '.repeat(depth)}1`],
  ['toml', 500, (depth: number) => `a = ${nested(depth - 1)}`],
  ['toml', 500, (depth: number) => `${'a.'.repeat(depth - 1)}a = 1`],
] as const)('%s nests to %i levels', (format, limit, textOf) => {
  expect(read(textOf(limit), { format }).values).toHaveLength(1)
  for (const depth of [limit + 1, 20_000]) {
    expect(refusal(textOf(depth), { format })).toContain(`limit of ${limit.toLocaleString('en')} levels`)
  }
})

test('aliases may be many, but may not multiply', () => {
  expect(read(`- &a [1]\n${lines(2000, () => '- *a')}`).values[0]).toHaveProperty('size', 2001)
  expect(refusal(`- &a0 [1]\n${lines(40, (at) => `- &a${at + 1} [*a${at}, *a${at}]`)}`)).toContain('10 million nodes')
})

test('a table may be very wide, and its notes stay few', () => {
  const row = (cell: (at: number) => string): string => lines(30_000, cell).replaceAll('\n', ',')
  const text = [row((at) => `k${at}`), row(() => '1'), row(() => '2'), row(() => 'x')].join('\n')
  const { values, remarks } = read(text, { format: 'csv' })
  expect(remarks.split('\n')).toHaveLength(6)
  expect(remarks).toContain('29,995 more columns')
  expect(renderText(values, 'markdown', {})).toContain('| k29999 |\n| --- |')
})

test('a file that must be one document is refused by its size', () => {
  const { folder, run } = sandbox({ 'big.csv': 'a,b\n' })
  truncateSync(join(folder, 'big.csv'), 2 ** 31 + 1)
  expect(run(['big.csv'])).toMatchObject({ status: 1, stderr: expect.stringContaining('at most 2 GiB') })
})

test('a document that would exhaust the heap is refused with a message', () => {
  const { run } = sandbox({
    'big.toml': lines(400_000, (at) => `[k${at}]\na = 1`),
    'big.yaml': `? key\n:\n${lines(200_000, (at) => `  k${at}: 1`)}`,
  })
  const { status, stderr } = run(['big.toml', 'big.yaml'], { env: { NODE_OPTIONS: '--max-old-space-size=64' } })
  expect(status).toBe(1)
  expect(stderr).toMatch(/TOML document needs more memory[^]*YAML document needs more memory/)
})

test('a long TOML array is read, edited and printed without keeping its nodes', () => {
  const text = `a = [\n${lines(40_000, (at) => `  {id = ${at}, tags = ["x", 'y']}, # n${at}`)}\n]\n`
  const box = sandbox({ 'a.toml': text })
  const env = { NODE_OPTIONS: '--max-old-space-size=64' }
  expect(box.run(['a.toml', '-c', '-e', '.a | length, .[-1]'], { env }).stdout).toBe(
    '40000\n{"id":39999,"tags":["x","y"]}\n',
  )
  expect(box.run(['a.toml', '--in-place', '-e', '.a[30000].id = 7 | del(.a[20000])']).status).toBe(0)
  expect(box.read('a.toml')).toBe(text.replace('id = 30000', 'id = 7').replace(/.*id = 20000.*\n/, ''))
})

test('a repeated key is found far into a long TOML array', () => {
  expect(refusal(`a = [[${'1, '.repeat(5000)}{b = 1, b = 2}]]`, { format: 'toml' })).toContain('duplicate key "b"')
})

test.skipIf(process.platform === 'win32')(
  'an edit of a long folded block keeps its lines, within a limit on CPU',
  () => {
    const block = `a: >\n${'  some words here\n'.repeat(30_000)}  ${'long '.repeat(50_000)}line\n`
    const box = sandbox({ 'a.yaml': block })
    expect(box.shell(`ulimit -t 10; lazy-json a.yaml --in-place -e '.a |= "new " + .'`).status).toBe(0)
    expect(box.read('a.yaml')).toBe(block.replace('some', 'new some'))
  },
)

test('--flatten takes memory in proportion to the depth', () => {
  const { run } = sandbox({ 'a.json': `[${'{"a":'.repeat(9000)}1${'}'.repeat(9000)}]` })
  const { stdout } = run(['a.json', '-o', 'csv', '--flatten'], { env: { NODE_OPTIONS: '--max-old-space-size=64' } })
  expect(stdout).toBe(`${'a.'.repeat(8999)}a\n1\n`)
})

test.each([
  ['a.ini', () => lines(200_000, (at) => `[k${at}]\nv = 1`), 'length'],
  ['a.env', () => lines(400_000, (at) => `K${at}=1`), 'length'],
  ['a.properties', () => lines(400_000, (at) => `k${at}=1`), 'length'],
  ['a.xml', () => `<r>${lines(400_000, (at) => `<i a="${at}"><n/></i>`)}</r>`, 'length'],
  ['a.json5', () => `[${lines(600_000, (at) => `{id: ${at}, tags: []},`)}]`, 'length'],
  ['a.yaml', () => lines(300_000, (at) => `k${at}: &a${at} [x]`), 'length'],
  ['a.json', () => `[${lines(900_000, (at) => `{"k":[${at}]},`)} 0]`, '[..] | length'],
  ['a.csv', () => `a,b\n${lines(1_000_000, (at) => `x${at},${at}`)}`, '[..] | length'],
  ['words.json', () => `"${'xy,'.repeat(4e6)}"`, 'split(",") | length'],
  ['text.json', () => `"${'x,'.repeat(4e6)}"`, 'explode | length'],
  ['one.json', () => '1', 'reduce range(1e8) as $n ([]; . + [$n]) | length'],
  ['a.ndjson', () => '1', '[range(1e8)] | length'],
])('work on %s that cannot fit the heap is refused', (name, text, program) => {
  const { run } = sandbox({ [name]: text() })
  const { status, stderr } = run([name, '-e', program], { env: { NODE_OPTIONS: '--max-old-space-size=48' } })
  expect(stderr).toMatch(/needs more memory than Node's heap limit of 50.3 MB[^]*max-old-space-size/)
  expect(status).toBe(1)
})
