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
  terminal.type('\x1b[<0;9;4M\x1b[<0;9;4m\x1b[Ae\x15"🐢\x1b[200~q d\x1b[201~"\r:x\r')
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
    box.run(['s.yaml', '--snapshot', '--press', ':recover<Enter>:w<Enter>'])
    expect(box.read('s.yaml')).toBe(FILES['s.yaml'].replace('  - beta\n', ''))
  },
)

test('a second hang-up, just as the recovery file is written, does not lose it', async () => {
  const hangUpAgain = `
    const fs = require('node:fs')
    const { mkdirSync } = fs
    fs.mkdirSync = (path, options) => {
      if (path.endsWith('recovery')) process.kill(process.pid, 'SIGHUP')
      return mkdirSync(path, options)
    }`
  const box = sandbox({ ...FILES, 'again.cjs': hangUpAgain })
  const terminal = runInTerminal(box, `NODE_OPTIONS='-r ./again.cjs' sh -c 'echo $$ >pid; exec lazy-json s.yaml'`)
  await terminal.shows('alpha')
  terminal.type('Gd')
  await terminal.shows('[+]')
  process.kill(Number(box.read('pid')), 'SIGHUP')
  await terminal.shows('status')
  box.run(['s.yaml', '--snapshot', '--press', ':recover<Enter>:w<Enter>'])
  expect(box.read('s.yaml')).toBe(FILES['s.yaml'].replace('  - beta\n', ''))
})

test.each([
  ['ctrl+c', '\x03'],
  ['ctrl+\\', '\x1c'],
])('%s in the editor is for the editor alone', async (_, key) => {
  const editor = `trap 'echo 4242 >"$1"; exit 0' INT QUIT; echo editing; read line`
  const box = sandbox({ ...FILES, editor })
  const terminal = runInTerminal(
    box,
    `trap : INT QUIT; EDITOR='sh editor' sh -c 'echo $$ >pid; exec lazy-json s.yaml --select .port'`,
  )
  await terminal.shows('alpha')
  terminal.type('E')
  await terminal.shows('editing')
  terminal.type(key)
  await terminal.shows('port: 4242')
  terminal.type('G')
  await terminal.shows(/›.*beta/)
  process.kill(Number(box.read('pid')), 'SIGINT')
  expect(await terminal.shows('status')).toContain('the unsaved changes are in')
})

test('ctrl+c in the pager is for the pager alone', async () => {
  const pager = `trap 'echo interrupted' INT; echo paging; read line </dev/tty; read line </dev/tty; echo "got $line"`
  const script = `trap : INT; PAGER='sh pager' lazy-json d.json --pager -o json`
  const terminal = runInTerminal(sandbox({ ...FILES, pager }), script)
  await terminal.shows('paging')
  terminal.type('\x03')
  await terminal.shows('interrupted')
  terminal.type('q\r')
  expect(await terminal.shows('status')).toMatch(/got q\s+status 0/)
})

test('unknown sequences leave a typed edit alone', async () => {
  const unknown = [
    '\x1b[97;5u',
    '\x1b[?1;2c',
    '\x1b[I',
    '\x1b[99~',
    '\x1bO1;2P',
    '\x1b]11;rgb:0/0/0\x07',
    '\x1bP>|x\x1b\\',
  ]
  const box = sandbox(FILES)
  const terminal = runInTerminal(box, 'lazy-json s.yaml --select .port')
  await terminal.shows('alpha')
  terminal.type(`e\x15${unknown.map((sequence) => `7${sequence}`).join('')}\x1b\x1b[D\r:x\r`)
  await terminal.shows('status 0')
  expect(box.read('s.yaml')).toContain('port: 7777777 # web')
})

test('only the upright wheel scrolls, and only the left button selects', async () => {
  const box = sandbox({ 'l.json': JSON.stringify(Array.from({ length: 90 }, (_, at) => at)) })
  const terminal = runInTerminal(box, 'lazy-json l.json')
  await terminal.shows('[0]: 0')
  const others = '\x1b[<66;9;5M\x1b[<67;9;5M\x1b[<71;9;5M\x1b[Mc))\x1b[<128;9;5M'
  terminal.type(`${others}j:`)
  expect(await terminal.shows(/^\s*:\s*$/m)).toMatch(/›\s+\[0\]: 0/)
  terminal.type('\x1b\x1b[<65;9;5M')
  await terminal.shows('[19]: 19')
})

test.each(['SIGTSTP', 'SIGSTOP'])('after %s from outside, fg brings the TUI back', async (signal) => {
  const box = sandbox(FILES)
  const terminal = inTerminal(box, 'bash', ['--norc'])
  terminal.type(`sh -c 'echo $$ >pid; exec lazy-json d.json'\r`)
  await terminal.shows('Turku')
  process.kill(Number(box.read('pid')), signal)
  await terminal.shows('Stopped')
  const { buffer, modes } = terminal.emulator
  if (signal === 'SIGTSTP') expect([buffer.active.type, modes.mouseTrackingMode]).toEqual(['normal', 'none'])
  terminal.type(`printf '\\033[2J'; echo cle''ared\r`)
  await terminal.shows('cleared')
  terminal.type('fg\r')
  await terminal.shows('Turku')
  terminal.type('G')
  expect(await terminal.shows('."my field"')).toContain('2/2')
})

test('dd is one delete, alt+j moves, and pasted lines become a value', async () => {
  const box = sandbox({ 'l.yaml': '- a\n- b\n- c\n' })
  const terminal = runInTerminal(box, "lazy-json l.yaml --select '.[0]'")
  await terminal.shows('"c"')
  terminal.type('dd\x1bjo\x1b[200~one\ntwo\x1b[201~\rZZ')
  await terminal.shows('status 0')
  expect(box.read('l.yaml')).toBe('- c\n- b\n- |-\n  one\n  two\n')
})

test('--watch shows what is appended, and Q prints a result for the shell', async () => {
  const box = sandbox(FILES)
  const terminal = runInTerminal(box, 'echo "got $(lazy-json log.ndjson --watch | xargs)"')
  await terminal.shows('watching')
  terminal.type('.\x15.n * 11\r')
  await terminal.shows('Esc back')
  box.shell(`echo '{"n":7}' >>log.ndjson`)
  await terminal.shows('77')
  terminal.type('Q')
  expect(await terminal.shows('status')).toContain('got 11 22 33 77')
})
