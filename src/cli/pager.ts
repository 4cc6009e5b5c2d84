import { spawnSync } from 'node:child_process'
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { OutputError } from '../support/errors.js'
import type { Console } from './console.js'

const NOT_FOUND = 127

/** Gathers what `produce` prints in a private file, so that memory stays flat, and shows that in `$PAGER`. */
export async function paged(console: Console, produce: () => Promise<number>): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), 'lazy-json-'))
  const path = join(folder, 'output')
  const [writing, reading] = [openSync(path, 'w'), openSync(path, 'r')]
  const remove = (): void => rmSync(folder, { recursive: true, force: true })
  // Where an open file can be unlinked, not even a kill leaves it behind.
  if (process.platform !== 'win32') remove()
  const ignore = (): void => {}
  try {
    console.fd = writing
    const status = await produce()
    console.out.flush()
    console.endProgress()
    const pager = process.env.PAGER || (process.platform === 'win32' ? 'more' : 'less')
    process.on('SIGINT', ignore)
    const ended = spawnSync(pager, {
      shell: true,
      stdio: [reading, 'inherit', 'inherit'],
      env: { LESS: 'FRX', ...process.env },
    })
    if (ended.status === NOT_FOUND)
      throw new OutputError(`cannot run the pager ${pager}`, { hint: 'set PAGER, or drop --pager' })
    return status
  } finally {
    process.off('SIGINT', ignore)
    console.fd = 1
    closeSync(writing)
    closeSync(reading)
    remove()
  }
}
