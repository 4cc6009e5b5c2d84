import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'

/** Each record is printed many times over, so the output is several times the heap. */
test.each(['json', 'ndjson', 'paths'])('%s holds no copy of its output', (format) => {
  const { shell } = sandbox({ 'a.json': JSON.stringify({ text: 'x'.repeat(10_000) }) })
  const env = { NODE_OPTIONS: '--max-old-space-size=24' }
  const { stdout } = shell(`lazy-json a.json -e '. as $r | range(8000) | $r' -o ${format} | wc -c`, { env })
  expect(Number(stdout)).toBeGreaterThan(80_000_000)
})

test('an endless result waits for its reader, and ends silently when the reader goes', () => {
  const result = sandbox().shell("set -o pipefail; lazy-json -n -e 'range(infinite)' | head -n 2")
  expect(result).toEqual({ status: 0, stdout: '0\n1\n', stderr: '' })
})

test('several tables are printed as one', () => {
  const box = sandbox({ 'a.csv': 'k,n\nx,1\n', 'b.csv': 'k,n\n', 'c.json': '[{"k": "y", "m": 2}]' })
  expect(box.run(['a.csv', 'b.csv', 'c.json', '-o', 'csv']).stdout).toBe('k,n,m\nx,1,\ny,,2\n')
  expect(box.run(['-n', '-e', '[1], [2]', '-o', 'csv']).stdout).toBe('value\n[1]\n[2]\n')
})

test.each([
  ['--limit', 'a: 1 # one\n'],
  ['--tail', '---\nb: 0x2 # two\n'],
])('the YAML document that %s picks keeps its comments', (flag, expected) => {
  const box = sandbox({ 'a.yaml': 'a: 1 # one\n---\nb: 0x2 # two\n' })
  expect(box.run(['a.yaml', '-o', 'yaml', flag, '1']).stdout).toBe(expected)
})
