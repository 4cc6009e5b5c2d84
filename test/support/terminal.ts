import pty from '@lydell/node-pty'
import xterm from '@xterm/headless'
import { onTestFailed, onTestFinished } from 'vitest'

/** Runs a program on a real pseudo-terminal, in a sandbox, and reads its screen as a terminal would draw it. */
export function inTerminal({ folder, env }, command, words, { cols = 80, rows = 20, ...more } = {}) {
  const emulator = new xterm.Terminal({ cols, rows, allowProposedApi: true })
  const child = pty.spawn(command, words, { cwd: folder, env: { ...env, ...more }, cols, rows })
  let check = () => {}
  let raw = ''
  child.onData((data) => {
    raw += data
    emulator.write(data, () => check())
  })
  emulator.onData((reply) => child.write(reply))
  const screen = () => {
    const { active } = emulator.buffer
    return Array.from({ length: active.length }, (_, y) => active.getLine(y).translateToString(true)).join('\n')
  }
  onTestFailed(() => console.error(screen()))
  onTestFinished(() => child.kill('SIGKILL'))
  return {
    emulator,
    screen,
    raw: () => raw,
    type: (keys) => child.write(keys),
    resize(width, height) {
      emulator.resize(width, height)
      child.resize(width, height)
    },
    /** Resolves with the screen once it matches. */
    shows: (wanted) =>
      new Promise((resolve) => {
        check = () =>
          (typeof wanted === 'string' ? screen().includes(wanted) : wanted.test(screen())) && resolve(screen())
        check()
      }),
  }
}

/** The script's status is printed after it, and the terminal stays open. */
export function runInTerminal(box, script, options = {}) {
  return inTerminal(box, 'bash', ['-c', `${script}; echo "status $?"; read`], options)
}
