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
    'big.toml': lines(200_000, (at) => `k${at} = [1, 2, 3, 4, 5, 6, 7, 8]`),
    'big.yaml': `? key\n:\n${lines(200_000, (at) => `  k${at}: 1`)}`,
  })
  const { status, stderr } = run(['big.toml', 'big.yaml'], { env: { NODE_OPTIONS: '--max-old-space-size=64' } })
  expect(status).toBe(1)
  expect(stderr).toMatch(/TOML document needs more memory[^]*YAML document needs more memory/)
})
