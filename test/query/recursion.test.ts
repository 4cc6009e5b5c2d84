import { expect, test } from 'vitest'
import { compileJq } from '../../src/query/jq/query.js'
import { handleLargeStackRequests } from '../../src/support/large-stack.js'
import { sandbox } from '../support/command.js'
import { runInTerminal } from '../support/terminal.js'

const COUNT = 'def f: if . == 0 then 0 else 1 + (. - 1 | f) end;'
const SLOW = { timeout: 60_000 }

test.each([
  [`${COUNT} f`, true],
  ['def f: def g: f; 1 + g; f', true],
  ['def f(g): f(g + 1); f(.)', true],
  [`${COUNT} 1`, false],
  ['def f($n): if $n > 0 then f($n - 1) else . end; f(3)', false],
  ['walk(.), [paths], tostream, combinations, flatten', false],
])('%s asks for a large stack: %s', (program, expected) => {
  let hasAsked = false
  handleLargeStackRequests(() => (hasAsked = true))
  compileJq(program)
  handleLargeStackRequests(undefined)
  expect(hasAsked).toBe(expected)
})

test.each([
  [['jq', `${COUNT} f`]],
  [['-e', `${COUNT} f`]],
  [['-e', `${COUNT} f`, '--debug']],
  [['-w', `${COUNT} f == 100000`]],
])('%j recurses 100,000 deep on piped input', (words) => {
  expect(sandbox().run(words, { stdin: '100000' })).toMatchObject({ stdout: '100000\n', status: 0 })
})

test('a generator recurses 500,000 deep', SLOW, () => {
  const program = 'def g: if . == 0 then empty else (. - 1 | g), . end; [500000 | g] | length'
  expect(sandbox().run(['jq', '-n', program]).stdout).toBe('500000\n')
})

test('endless recursion names the limit, and no try hides it', SLOW, () => {
  const { status, stderr } = sandbox().run(['jq', '-n', 'def f: 1 + f; try f'])
  expect(status).toBe(5)
  expect(stderr).toContain('1,000,000 levels')
})

test('an error that is caught gives its levels back', SLOW, () => {
  const program = 'def f: if . == 0 then error else 1 + (. - 1 | f) end; [range(1100) | 1000 | try f catch .] | length'
  expect(sandbox().run(['jq', '-n', program]).stdout).toBe('1100\n')
})

test('an edit in place recurses deeply, and keeps comments', () => {
  const box = sandbox({ 'a.yaml': 'n: 50000 # deep\n' })
  expect(box.run(['a.yaml', '--in-place', '-e', `${COUNT} .n |= f + 1`]).status).toBe(0)
  expect(box.read('a.yaml')).toBe('n: 50001 # deep\n')
})

test('a filter and variables from pipes outlive the restart, and the status is kept', () => {
  const script = `lazy-json jq -n --slurpfile n <(echo 9000) -f <(echo '${COUNT} ($n[0] | f), ("" | halt_error(7))')`
  expect(sandbox().shell(script)).toEqual({ stdout: '9000\n', stderr: '', status: 7 })
})

test('a warning from before the restart is given once', () => {
  const box = sandbox({ '~/.config/lazy-json/config.yaml': 'nonsense: 1\n' })
  const { stderr } = box.run(['-n', '-e', '1'])
  expect(stderr).toContain('nonsense')
  expect(box.run(['-n', '-e', `${COUNT} 1 | f`]).stderr).toBe(stderr)
})

test('Ctrl+C ends a command on the large stack', async () => {
  const { child, printed, ended } = sandbox().start(['jq', '--unbuffered', `${COUNT} f`])
  child.stdin.write('9000\n')
  await printed('9000')
  child.kill('SIGINT')
  expect((await ended).signal).toBe('SIGINT')
})

test('a Ctrl+C that the pager handles does not end the command', async () => {
  const box = sandbox({ pager: 'trap "" INT; kill -INT 0; cat' })
  const script = `trap : INT; PAGER='exec sh pager' lazy-json -n --pager -e '${COUNT} 9000 | f'`
  expect(await runInTerminal(box, script).shows(/status \d/)).toMatch(/9000\s+status 0/)
})

test("the TUI's live query recurses deeply", () => {
  const box = sandbox({ 'a.json': '100000' })
  expect(box.run(['a.json', '--snapshot', '-e', `${COUNT} f + 23`]).stdout).toContain('100023')
})
