import { spawn, spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
export const BIN = join(ROOT, 'bin/lazy-json.cjs')

/** A folder with these files, its own HOME, and the built command on its PATH. It is removed after the test. */
export function sandbox(files: Record<string, string | Uint8Array> = {}) {
  const top = realpathSync(mkdtempSync(join(tmpdir(), 'lazy-json-test-')))
  onTestFinished(() => rmSync(top, { recursive: true, force: true }))
  const [folder, home, bin] = ['work', 'home', 'bin'].map((name) => join(top, name))
  for (const path of [folder, home, bin]) mkdirSync(path)
  writeFileSync(join(bin, 'lazy-json'), `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"\n`, { mode: 0o755 })
  const env = { PATH: `${bin}:${process.env.PATH}`, HOME: home, LANG: 'C.UTF-8', TERM: 'xterm-256color', TZ: 'UTC' }

  const write = (name, content) => {
    const path = name.startsWith('~/') ? join(home, name.slice(2)) : join(folder, name)
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, content)
  }
  for (const [name, content] of Object.entries(files)) write(name, content)

  const finish = (command, words, { stdin = undefined, env: more = {} } = {}) => {
    const stdio = [stdin === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe']
    const options = { cwd: folder, env: { ...env, ...more }, input: stdin, stdio, maxBuffer: 1 << 28 }
    const { status, stdout, stderr } = spawnSync(command, words, options)
    return { status, stdout: stdout.toString(), stderr: stderr.toString() }
  }

  return {
    folder,
    home,
    env,
    write,
    read: (name) => readFileSync(name.startsWith('~/') ? join(home, name.slice(2)) : join(folder, name), 'utf8'),
    run: (words, options = {}) => finish(process.execPath, [BIN, ...words], options),
    shell: (script, options = {}) => finish('bash', ['-c', script], options),
    /** For a test that must keep serving a socket or a pipe while the command runs. */
    start(words, more = {}) {
      const child = spawn(process.execPath, [BIN, ...words], { cwd: folder, env: { ...env, ...more } })
      onTestFinished(() => void child.kill('SIGKILL'))
      const output = { stdout: '', stderr: '' }
      for (const name of ['stdout', 'stderr'])
        child[name].setEncoding('utf8').on('data', (text) => (output[name] += text))
      const ended = new Promise((resolve) =>
        child.on('close', (status, signal) => resolve({ status, signal, ...output })),
      )
      const printed = (text) =>
        new Promise((resolve) => {
          const check = () => output.stdout.includes(text) && resolve(output.stdout)
          child.stdout.on('data', check)
          check()
        })
      return { child, ended, printed }
    },
  }
}
