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
