import { spawnSync } from 'node:child_process'
import { chmodSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { sandbox } from '../support/command.js'
import { inTerminal, runInTerminal } from '../support/terminal.js'

const FILES = { 'd.json': '{"name":"Zoë 🐢"}' }

/** Copies a value under WSL, where each of `programs` is a shell script. */
function copyUnderWsl(programs, path = '.name') {
  const box = sandbox({ 'd.json': '{"name":"Zoë 🐢","id":7}' })
  for (const [name, script] of Object.entries(programs)) {
    box.write(name, `#!/bin/sh\n${script}\n`)
    chmodSync(join(box.folder, name), 0o755)
  }
  const env = { WSL_DISTRO_NAME: 'Ubuntu', PATH: `${box.folder}:${box.env.PATH}` }
  expect(box.run(['d.json', '--snapshot', '--select', path, '--press', 'yv'], { env }).stdout).toContain('copied')
  return box.read('clipboard')
}

const CLIP = 'iconv -f UTF-16LE -t UTF-8 >clipboard'

test.runIf(process.platform === 'linux').each([
  ['PowerShell gets Base64', { 'powershell.exe': 'base64 -d >clipboard', 'clip.exe': 'exit 1' }, '.name', '"Zoë 🐢"'],
  ['failing that, clip.exe gets UTF-16', { 'powershell.exe': 'exit 1', 'clip.exe': CLIP }, '.name', '"Zoë 🐢"'],
  ['ASCII needs no PowerShell', { 'powershell.exe': 'cat >clipboard', 'clip.exe': CLIP }, '.id', '7'],
])('under WSL, %s', (_, programs, path, text) => {
  expect(copyUnderWsl(programs, path)).toBe(text)
})

test.skipIf(spawnSync('tmux', ['-V']).error)(
  'in tmux, a copy reaches its buffer and the terminal around it',
  async () => {
    const box = sandbox(FILES)
    const socket = join(box.home, 'tmux')
    onTestFinished(() => void spawnSync('tmux', ['-S', socket, 'kill-server']))
    const words = ['-S', socket, '-f', '/dev/null', 'new', 'lazy-json d.json --select .name']
    const terminal = inTerminal(box, 'tmux', words, { SSH_TTY: 'yes' })
    await terminal.shows('Zoë')
    terminal.type('yv')
    await terminal.shows("copied to tmux's")
    expect(box.shell(`tmux -S '${socket}' show-buffer`).stdout).toBe('"Zoë 🐢"')
    expect(terminal.raw()).toContain(Buffer.from('"Zoë 🐢"').toString('base64'))
  },
)

test('where tmux cannot be reached, the message says what it needs', async () => {
  const box = sandbox(FILES)
  const env = { SSH_TTY: 'yes', TMUX: `${box.home}/gone,1,0` }
  const terminal = runInTerminal(box, 'lazy-json d.json', env)
  await terminal.shows('Zoë')
  terminal.type('yv')
  expect(await terminal.shows('OSC 52')).toContain('set-clipboard on')
})
