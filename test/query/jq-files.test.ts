import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'

const FILES = { a: '0 {"k": [1, "x', b: 'y",', c: '2]} 3\n', 'two.env': '{"a":1}\n{"a":2}\n' }

test('a value goes on in the next file', () => {
  expect(sandbox(FILES).run(['jq', '-c', '.', 'a', 'b', 'c'])).toMatchObject({
    status: 0,
    stdout: '0\n{"k":[1,"xy",2]}\n3\n',
  })
})

test.each([[['a', 'b']], [['a', 'missing']]])('a value that %j leave open is an error', (files) => {
  const { status, stderr } = sandbox(FILES).run(['jq', '-c', '.', ...files])
  expect(stderr).toContain('Unfinished')
  expect(status).not.toBe(0)
})

test('JSON documents in a file named .env are read as JSON', () => {
  expect(sandbox(FILES).run(['jq', '-c', '.', 'two.env']).stdout).toBe(FILES['two.env'])
})

test('a closed pipe gives the status of SIGPIPE, and no message', () => {
  const script = 'lazy-json jq -n "repeat(1)" | head -n 1; echo ${PIPESTATUS[0]}'
  expect(sandbox().shell(script)).toMatchObject({ stdout: '1\n141\n', stderr: '' })
})
