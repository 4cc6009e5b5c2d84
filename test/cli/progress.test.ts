import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'
import { runInTerminal } from '../support/terminal.js'

const CONSOLE = fileURLToPath(new URL('../../dist/cli/console/console.js', import.meta.url))

test('a long query says that it is working', async () => {
  const terminal = runInTerminal(sandbox({}), `lazy-json -n -e '1 | until(false; .)'`)
  expect(await terminal.shows(/working: \d+ s/)).toMatch(/^working: \d+ s\s*$/)
})

test('the line is gone before a result comes', async () => {
  const box = sandbox({
    'work.mjs': `
      import { existsSync } from 'node:fs'
      import { Console } from ${JSON.stringify(CONSOLE)}
      const console = new Console()
      await console.run(() => {
        console.expectLongWork()
        while (!existsSync('enough'));
        console.out.write('done\\n')
        return 0
      })`,
  })
  const terminal = runInTerminal(box, 'node work.mjs')
  await terminal.shows('working')
  box.write('enough', '')
  expect(await terminal.shows('status')).toMatch(/^done\nstatus 0\s*$/)
})
