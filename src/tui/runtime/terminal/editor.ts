import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { InputError } from '../../../support/errors.js'
import { lazyModule } from '../../../support/package.js'
import { OUTLIVE_KEYBOARD_SIGNALS } from '../../../support/signals.js'
import type { Screen } from './screen.js'

const childProcess = lazyModule<typeof import('node:child_process')>('node:child_process')
const os = lazyModule<typeof import('node:os')>('node:os')

/** The shell's status for it. */
const COMMAND_NOT_FOUND = 127

/** Lets the user edit a text in `$VISUAL` or `$EDITOR`, which is a shell command, as it is for git. */
export function editInEditor(text: string, extension: string, screen: Screen): string {
  const isWindows = process.platform === 'win32'
  const editor = process.env.VISUAL || process.env.EDITOR || (isWindows ? 'notepad' : 'vi')
  const folder = mkdtempSync(join(os().tmpdir(), 'lazy-json-'))
  const path = join(folder, `subtree.${extension}`)
  try {
    writeFileSync(path, text, { mode: 0o600 })
    const { status, signal } = screen.lend((fds) => {
      const stdio = fds ? [...fds] : 'ignore'
      const { spawnSync } = childProcess()
      return isWindows
        ? spawnSync(`${editor} "${path}"`, { shell: true, stdio })
        : spawnSync('/bin/sh', ['-c', `${OUTLIVE_KEYBOARD_SIGNALS}${editor} "$@"`, editor, path], { stdio })
    })
    if (status === COMMAND_NOT_FOUND) throw new InputError(`cannot run the editor ${editor}; set VISUAL or EDITOR`)
    if (status !== 0) throw new InputError(`the editor ended with ${signal ?? `status ${status}`}, so nothing changed`)
    return readFileSync(path, 'utf8').replace(/^\ufeff/, '')
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
