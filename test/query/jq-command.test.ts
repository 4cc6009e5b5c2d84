import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'
import { realJq } from './jq-oracle.js'

test.each([
  ['{"b": [1.0, "é"], "a": {}}', '.', '-S -a --indent 0'],
  ['{"b": [1], "a": {}} "x"', '.', '--tab -j'],
  ['1 null', '.', '-e'],
  ['1', 'empty', '-e'],
  ['1\n2', 'error', '-c'],
  ['{"a": 1}\n', 'error', '-c'],
  ['1', '"bye" | halt_error(3)', '-c'],
  ['{}\n[1, 2] {x}\n', '.', '-c'],
  ['1\n[nan, 01] tru', '.', '-c'],
  ['1 2\n[\n3]\n{}', 'input_line_number', '-c'],
  ['a\nb', '[., input_line_number]', '-cR'],
  ['1 2 3', '[., input]', '-c'],
  ['{"a": [1, {"b": 2}, []], "a": {}} 3', '.', '-c --stream'],
  ['[[1], 2, "ab', '.', '-c --stream'],
  ['[1, {"a": x}]', '.', '-c --stream-errors'],
  ['\x1e1\n\x1e[1,\x1e{]\n\x1e12\x1e{"a": 2}\n', '.', '-c --seq'],
  ['{"b": "é", "a": 1}', 'debug, debug("é"), stderr | empty', '-S -a --tab'],
  ['1', '$JQ_BUILD_CONFIGURATION | type', '-c'],
  ['1', '', '-c'],
  ['1', 'def f: 1; # no more', '-c'],
  ['1', '$ARGS', '-c --arg a b --argjson c [1]'],
])('%j with %s and %s is as in real jq', (stdin, filter, options) => {
  const real = realJq.raw(stdin, filter, options.split(' '))
  const { stdout, stderr, status } = sandbox().run(['jq', ...options.split(' '), filter], { stdin })
  expect([stdout.trim(), stderr.trim(), status]).toEqual([
    real.stdout.trim(),
    real.stderr.trim().replaceAll('/dev/stdin', '<stdin>'),
    real.exitCode,
  ])
})

test('--stream joins tokens and characters that reads cut in two', () => {
  const stdin = JSON.stringify(
    Array.from({ length: 3000 }, (_, n) => ({ [`é😀"${n}`]: 'é'.repeat(n === 9 ? 99_999 : n % 7) })),
  )
  expect(sandbox().run(['jq', '-cn', '--stream', 'fromstream(inputs)'], { stdin }).stdout).toBe(`${stdin}\n`)
})

test('--stream answers before a document ends', async () => {
  const { child, printed, ended } = sandbox().start(['jq', '-c', '--stream', '.'])
  child.stdin.write('[7,')
  await printed('[[0],7]')
  child.stdin.end('8]')
  expect((await ended).status).toBe(0)
})

test('other formats are read by their extension', () => {
  const box = sandbox({ 'a.yaml': 'n: 1\n', 'b.toml': 'n = 2\n' })
  expect(box.run(['jq', '-cs', 'map(.n)', 'a.yaml', 'b.toml']).stdout).toBe('[1,2]\n')
  expect(box.run(['jq', '-c', '--stream', '.', 'a.yaml']).stdout).toBe('[["n"],1]\n[["n"]]\n')
})

test('~/.jq and modules define functions', () => {
  const box = sandbox({ '~/.jq': 'def twice: . * 2;', 'lib/m.jq': 'def one: 1;' })
  expect(box.run(['jq', '-n', '-L', 'lib', 'import "m" as m; m::one | twice']).stdout).toBe('2\n')
})

test('JQ_COLORS sets the colours', () => {
  const { stdout } = sandbox().run(['jq', '-nC', 'null, "a"'], { env: { JQ_COLORS: '1;31' } })
  expect(stdout).toBe('\x1b[1;31mnull\x1b[0m\n\x1b[0;32m"a"\x1b[0m\n')
})

test.each([
  [['--bogus'], 2],
  [['.', 'absent.json'], 2],
  [['-n', '.['], 3],
])('%j exits with %i', (words, status) => {
  expect(sandbox().run(['jq', ...words]).status).toBe(status)
})

test('a failed write is status 2', () => {
  expect(sandbox().shell('lazy-json jq -ne true >/dev/full')).toMatchObject({
    status: 2,
    stderr: 'jq: error: writing output failed: No space left on device\n',
  })
})

test('debug is coloured as the output is', () => {
  const { stdout, stderr } = sandbox().run(['jq', '-ncC', '1 | debug | ["DEBUG:", .]'])
  expect(stderr).toBe(stdout)
})

test.each([
  [['.', 'gone'], 'jq: error: Could not open file gone: No such file or directory'],
  [['-f', 'gone'], 'jq: Could not open gone: No such file or directory'],
  [['--rawfile', 'a', 'gone', '.'], 'jq: Bad JSON in --rawfile a gone: Could not open gone: No such file or directory'],
])("%j has jq's words for a missing file", (words, message) => {
  expect(
    sandbox()
      .run(['jq', ...words])
      .stderr.split('\n')[0],
  ).toBe(message)
})
