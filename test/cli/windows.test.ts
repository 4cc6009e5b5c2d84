import { statSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT, sandbox } from '../support/command.js'
import { runInTerminal } from '../support/terminal.js'

const FILES = { 'd.json': '{"name":"Zoë"}\n' }
const env = { NODE_OPTIONS: `--require ${JSON.stringify(join(ROOT, 'test/cli/as-windows.cjs'))}` }

test('piped input is read', () => {
  expect(sandbox(FILES).shell('cat d.json | lazy-json -r -e .name', { env }).stdout).toBe('Zoë\n')
})

test('results and errors reach a console as text', async () => {
  const terminal = runInTerminal(sandbox(FILES), 'lazy-json d.json -r -e .name; lazy-json Åbo.json -c', env)
  expect(await terminal.shows('status')).toMatch(/Zoë[^]*cannot read Åbo/)
})

test('an edit is written into the file itself, which keeps its ACL', () => {
  const box = sandbox(FILES)
  const { ino } = statSync(join(box.folder, 'd.json'))
  box.run(['d.json', '--in-place', '-e', '.name = 1'], { env })
  expect([box.read('d.json'), statSync(join(box.folder, 'd.json')).ino]).toEqual(['{"name":1}\n', ino])
})

const TREE = { 'd/a.json': '1', 'd/B.JSON': '2', 'd/a+.json': '3', 'd/ajson': '4', 'e/a.json': '5' }

test.each([
  [['d/*.json', '-c'], '2\n3\n1\n'],
  [['d\\?.json', '-c'], '2\n1\n'],
  [['*/a.json', '-c'], '1\n5\n'],
  [['d/*+.*', '-e', '. * 2'], '6\n'],
  [['jq', '-s', 'add * 2', '?/a.json'], '12\n'],
])('wildcards are expanded in %j', (words, printed) => {
  expect(sandbox(TREE).run(words, { env })).toMatchObject({ stdout: printed, status: 0 })
})

test('a wildcard that matches nothing is a missing file, as is any wildcard on another system', () => {
  const { run } = sandbox(TREE)
  expect(run(['d/*.xml', '-c'], { env }).stderr).toContain('cannot read d/*.xml: no such file')
  if (process.platform !== 'win32') expect(run(['d/*.json', '-c']).stderr).toContain('no such file')
})
