import { describe, expect, test } from 'vitest'
import { sandbox } from '../support/command.js'
import { runInTerminal } from '../support/terminal.js'

const FILES = { 'a.json': '{"a":[1,2]}', 'a.csv': 'n\n1\n' }
const countTo = (depth) => `lazy-json jq -n 'def f: if . < ${depth} then (. + 1 | f) + 0 else . end; 0 | f'`

describe.skipIf(process.platform !== 'linux').each([1_500_000, 2_500_000, 8_000_000])('under ulimit -v %i', (kb) => {
  const limited = (script) => sandbox(FILES).shell(`ulimit -v ${kb}; ${script}`)

  test('files, pipes and named descriptors are read', () => {
    const { stdout, stderr } = limited('echo 3 | lazy-json -c a.json a.csv - <(echo 4) /dev/fd/5 5< <(echo 5)')
    expect([stdout, stderr]).toEqual(['{"a":[1,2]}\n[{"n":1}]\n3\n4\n5\n', ''])
  })

  test('a deep recursion works', () => {
    expect(limited(countTo(20_000)).stdout).toBe('20000\n')
  })
})

describe.skipIf(process.platform !== 'linux')('under a limit on address space', () => {
  test('work that cannot fit is refused', () => {
    const { status, stderr } = sandbox().shell(`ulimit -v 1200000; lazy-json -n -e '[range(1e8) | {a: .}] | length'`)
    expect(stderr).toContain('on address space')
    expect(status).toBe(1)
  })

  test('a recursion without end is an error', () => {
    const result = sandbox().shell(`ulimit -v 1500000; ${countTo('infinite')}`)
    expect(result).toMatchObject({ status: 5, stderr: expect.stringContaining('too deep') })
  })

  test('a signal reaches the work, and ends the command', () => {
    const script = `ulimit -v 4000000; mkfifo in out; lazy-json -c <in >out & exec 3>in 4<out
      echo '{"a":1}' >&3; echo '{"a":2}' >&3; read -r <&4; kill $!; wait $!; echo $?; cat <&4 >/dev/null`
    expect(sandbox().shell(script).stdout).toBe('143\n')
  })

  test('the TUI runs an expression', async () => {
    const terminal = runInTerminal(sandbox(FILES), `ulimit -v 2500000; lazy-json a.json -i -e '.a | add * 1111'`)
    expect(await terminal.shows('3333')).not.toContain('status')
  })
})
