import { expect, test } from 'vitest'
import { assignsInCondition } from '../../src/query/jq/parse/slips.js'
import { sandbox } from '../support/command.js'

test.each([
  ['map(select(.name = "x"))', true],
  ['select(.a > 1 and (.b = 2))', true],
  ['if .a = 1 then 2 end', true],
  ['any(.[]; .a = 1 | not)', true],
  ['select(.name == "x") | .a = 1', false],
  ['select(.a = 1 | .b)', false],
  ['select(.a == "b = c")', false],
  ['(.[] | select(.a)).b = 1', false],
])('%s assigns in a condition: %s', (text, isSlip) => expect(assignsInCondition(text, false)).toBe(isSlip))

test('the slip gets a note that suggests ==, except in lazy-json jq', () => {
  const { run } = sandbox({ 'a.json': '{"name":"y"}' })
  const noted = { stdout: '{"name":"y"}\n', stderr: expect.stringContaining('==') }
  expect(run(['a.json', '-c', '-e', 'select(.name = "x")'])).toMatchObject(noted)
  expect(run(['a.json', '-c', '-w', '.name = "x"'])).toMatchObject(noted)
  expect(run(['jq', '-c', 'select(.name = "x")', 'a.json']).stderr).toBe('')
})
