import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'
import { inTerminal, runInTerminal } from '../support/terminal.js'
import { FILES } from './support.js'

const RESTORING = (command) => `stty -g >before; ${command}; stty -g | cmp - before`

function expectRestored({ emulator }) {
  expect(emulator.buffer.active.type).toBe('normal')
  expect(emulator.modes).toMatchObject({ mouseTrackingMode: 'none', bracketedPasteMode: false, wraparoundMode: true })
}

test('it opens by itself, and leaves the terminal as it was', async () => {
  const terminal = runInTerminal(sandbox(FILES), RESTORING('lazy-json d.json'))
  await terminal.shows('Turku')
  terminal.type('q')
  expect(await terminal.shows('status')).toMatch(/^status 0\s*$/)
  expectRestored(terminal)
})

test('arrows, the mouse, emoji and pastes arrive whole', async () => {
  const box = sandbox(FILES)
  const terminal = runInTerminal(box, 'lazy-json s.yaml')
  await terminal.shows('alpha')
  terminal.type('\x1b[<0;9;3M\x1b[<0;9;3m\x1b[Ae\x15"🐢\x1b[200~q d\x1b[201~"\r:x\r')
  await terminal.shows('status 0')
  expect(box.run(['s.yaml', '-r', '-e', '.port']).stdout).toBe('🐢q d\n')
})

test('it picks between two pipes, and sends the path to the clipboard', async () => {
  const terminal = runInTerminal(sandbox(FILES), 'echo "got $(cat d.json | lazy-json --pick)"', { SSH_TTY: 'yes' })
  await terminal.shows('Turku')
  terminal.type('j\r')
  expect(await terminal.shows('status')).toContain('got .users')
  expect(terminal.raw()).toContain(`\x1b]52;c;${btoa('.users')}\x07`)
})

test('records appear as they arrive, and G follows them', async () => {
  const box = sandbox({})
  box.shell('mkfifo gate')
  const terminal = runInTerminal(box, `(echo '{"n":0}'; cat gate) | lazy-json -i`)
  await terminal.shows('n: 0')
  terminal.type('G')
  await terminal.shows('following')
  box.shell(`seq 100 | sed 's/.*/{"n":&}/' >gate`)
  expect(await terminal.shows('101/101')).toContain('n: 100')
})

test('it follows the size, down to 20×5', async () => {
  const terminal = runInTerminal(sandbox(FILES), 'cat d.json | lazy-json -i')
  await terminal.shows('Turku')
  terminal.resize(20, 5)
  terminal.type('G')
  expect((await terminal.shows(/my field: true.*\n.*\n.*help/)).split('\n')).toHaveLength(5)
})

test('the editor gets the terminal as it was, and text that does not parse is kept', async () => {
  const editor = '#!/bin/sh\nstty -g | cmp - before && echo "editing $(cat "$1")" && read text && echo "$text" >"$1"\n'
  const box = sandbox({ ...FILES, editor })
  const terminal = runInTerminal(
    box,
    `chmod +x editor; ${RESTORING('EDITOR=./editor lazy-json s.yaml --select .port')}`,
  )
  for (const [shown, keys] of [
    ['alpha', 'E'],
    ['editing 80', '[81\r'],
    ['invalid JSON', 'E'],
    ['editing [81', '81\r'],
    ['port: 81', ':x\r'],
  ]) {
    await terminal.shows(shown)
    terminal.type(keys)
  }
  await terminal.shows('status 0')
  expect(box.read('s.yaml')).toContain('port: 81 # web')
})

test('ctrl+z gives the shell its terminal, and fg takes it back', async () => {
  const terminal = inTerminal(sandbox(FILES), 'bash', ['--norc'])
  terminal.type('lazy-json d.json\r')
  await terminal.shows('Turku')
  terminal.type('\x1a')
  await terminal.shows('Stopped')
  expect(terminal.emulator.buffer.active.type).toBe('normal')
  terminal.type('fg\r')
  await terminal.shows('Turku')
  terminal.type('G')
  expect(await terminal.shows('."my field"')).toContain('2/2')
})

test('an endless query can be left', async () => {
  const terminal = runInTerminal(sandbox(FILES), 'lazy-json d.json')
  await terminal.shows('Turku')
  terminal.type('.\x15last(repeat(1))')
  await terminal.shows(/querying[^]*repeat\(1\)\)/)
  terminal.type('\x1b')
  await terminal.shows('q quit')
  terminal.type('q')
  expect(await terminal.shows('status')).toContain('status 0')
})

test.each(['SIGHUP', 'SIGTERM'])(
  '%s restores the terminal, and unsaved changes go to a recovery file',
  async (signal) => {
    const box = sandbox(FILES)
    const terminal = runInTerminal(box, RESTORING(`sh -c 'echo $$ >pid; exec lazy-json s.yaml'`), { cols: 200 })
    await terminal.shows('alpha')
    terminal.type('Gd')
    await terminal.shows('[+]')
    process.kill(Number(box.read('pid')), signal)
    const [, path] = /changes are in (\S+)[^]*status 0/.exec(await terminal.shows('status'))
    expect(readFileSync(path, 'utf8')).toBe(FILES['s.yaml'].replace('  - beta\n', ''))
    expect(box.read('s.yaml')).toBe(FILES['s.yaml'])
    expectRestored(terminal)
  },
)
