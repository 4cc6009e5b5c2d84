import { spawnSync } from 'node:child_process'
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { OutputError } from '../../support/errors.js'
import { ignoringKeyboardSignals, OUTLIVE_KEYBOARD_SIGNALS } from '../../support/signals.js'
import type { Console } from './console.js'

const isWindows = process.platform === 'win32'
/** The shell's status for a command that it cannot run: that of cmd.exe, or of sh. */
const CANNOT_RUN = isWindows ? [1, 9009] : [126, 127]

/** Gathers what `produce` prints in a private file, so that memory stays flat, and shows that in `$PAGER`. */
export async function paged(console: Console, produce: () => Promise<number>): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), 'lazy-json-'))
  const path = join(folder, 'output')
  const [writing, reading] = [openSync(path, 'w'), openSync(path, 'r')]
  const remove = (): void => rmSync(folder, { recursive: true, force: true })
  // Where an open file can be unlinked, not even a kill leaves it behind.
  if (!isWindows) remove()
  try {
    console.fd = writing
    const status = await produce()
    console.out.flush()
    console.endProgress()
    const pager = process.env.PAGER || (isWindows ? 'more' : 'less')
    const ended = ignoringKeyboardSignals(() =>
      spawnSync(isWindows ? pager : OUTLIVE_KEYBOARD_SIGNALS + pager, {
        shell: true,
        stdio: [reading, 'inherit', 'inherit'],
        env: { LESS: 'FRX', ...process.env },
      }),
    )
    if (ended.error || CANNOT_RUN.includes(ended.status ?? 0))
      throw new OutputError(`cannot run the pager ${pager}`, { hint: 'set PAGER, or drop --pager' })
    return status
  } finally {
    console.fd = 1
    closeSync(writing)
    closeSync(reading)
    remove()
  }
}
