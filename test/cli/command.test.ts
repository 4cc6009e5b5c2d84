import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'
import { runInTerminal } from '../support/terminal.js'

const FILES = { 'a.json': '[{"age": 5}, {}, {"age": 50}]', 'bad.json': '{\n  "a": tru\n}' }

test.each([
  ['missing.json', 1, 'no such file'],
  ['bad.json', 1, /bad\.json:2:\d+.*\n.*"a": tru\n +\^/],
  ['a.json --colour', 2, 'did you mean --color'],
  ['a.json -o avro', 2, 'table'],
  ['a.json --tail 1 --limit 1', 2, '--tail'],
  ['completion csh', 2, 'bash'],
  ['a.json -e .[', 3, '^'],
  ['a.json -e .a', 5, 'Cannot index'],
])('lazy-json %s fails with %i', (line, status, message) => {
  const result = sandbox(FILES).run(line.split(' '))
  expect(result).toMatchObject({ status, stdout: '' })
  expect(result.stderr).toMatch(message)
  expect(result.stderr).not.toMatch(/^ +at /m)
})

test.each([
  ['.age < 9', '[{"age":5}]'],
  ['9 >= .age', '[{"age":5}]'],
  ['_.age < 9', '[{"age":5}]'],
  ['.age == null', '[{}]'],
])('--where %s, with a key missing', (predicate, kept) => {
  expect(sandbox(FILES).run(['a.json', '-c', '-w', predicate]).stdout).toBe(`${kept}\n`)
})

test('on a log, --where passes over plain lines, and the hits of --search are one table', () => {
  const { run } = sandbox({ 'a.ndjson': '{"a":1}\nhello\n{"a":"x"}\n' })
  expect(run(['a.ndjson', '-c', '-w', '.a == 1'])).toMatchObject({ status: 0, stdout: '{"a":1}\n' })
  expect(run(['a.ndjson', '--search', 'x', '-o', 'csv']).stdout).toBe('path,value\n.a,x\n')
})

test('help starts with examples', () => {
  expect(sandbox().run(['--help']).stdout).toMatch(/EXAMPLES[^]*USAGE[^]*--in-place/)
})

test('a closed pipe ends the program silently', () => {
  expect(sandbox().shell("lazy-json -e 'repeat(1)' -n | head -n 1")).toMatchObject({ stderr: '', status: 0 })
})

test('a query on JSON loads no dependency', () => {
  const box = sandbox({ ...FILES, 'spy.cjs': 'process.on("exit", () => console.error(Object.keys(require.cache)))' })
  const { stdout, stderr } = box.run(['a.json', '-e', 'length'], { env: { NODE_OPTIONS: '--require ./spy.cjs' } })
  expect(stdout).toBe('3\n')
  expect(stderr).toContain('bundle.cjs')
  expect(stderr).not.toContain('node_modules')
})

test('at a terminal a result is a table, which --pager sends through $PAGER', async () => {
  const terminal = runInTerminal(sandbox(FILES), "PAGER='sed s/^/paged/' lazy-json a.json -e . --pager")
  expect(await terminal.shows('status')).toMatch(/paged.*│ +50 │/)
})
