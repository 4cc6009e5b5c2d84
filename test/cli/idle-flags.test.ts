// A flag is honoured wherever data is written, or else something says that it was not.
import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'

test.each([
  ['--headerless', 'a.csv', 'a,b\n1,x\n', 'a,b\n1,x\n'],
  ['--no-quotes', 'a.csv', 'a,b\n3" pipe,1\n', 'a,b\n3" pipe,1\n'],
  ['--flatten', 'a.json', '[{"a": 1, "p": {"h": 2}}]', 'a,p.h\n1,2\n'],
])('%s shapes what the TUI exports', (flag, name, text, exported) => {
  const { run, read } = sandbox({ [name]: text })
  run([name, flag, '--snapshot', '--press', ':export out.csv<Enter>'])
  expect(read('out.csv')).toBe(exported)
})

test.each([':export out.json<Enter>', ':w out.json<Enter>', '.<Enter>Q'])('%s says that JSON drops a tag', (keys) => {
  const { run } = sandbox({ 'a.yaml': 'a: !Ref X\n' })
  const { stdout, stderr } = run(['a.yaml', '--snapshot', '--width', '160', '--press', keys])
  expect(stdout + stderr).toContain('JSON cannot hold the tag !Ref')
})

test('--xml-list adds up when it is repeated, and is noted for another format', () => {
  const { run } = sandbox({ 'a.xml': '<r><a>1</a><b>2</b></r>', 'a.json': '{}' })
  const lists = ['-c', '--xml-list', 'a', '--xml-list', 'b']
  expect(run(['a.xml', ...lists])).toEqual({ status: 0, stdout: '{"r":{"a":["1"],"b":["2"]}}\n', stderr: '' })
  expect(run(['a.json', ...lists]).stderr).toContain('--xml-list has no effect')
})

test('--columns is noted for an output that has none', () => {
  const { run } = sandbox({ 'a.json': '[{"a": 1, "b": 2}]' })
  expect(run(['a.json', '--columns', 'a', '-o', 'yaml']).stderr).toContain('--columns has no effect')
  expect(run(['a.json', '--columns', 'a', '-o', 'csv']).stderr).toBe('')
})
