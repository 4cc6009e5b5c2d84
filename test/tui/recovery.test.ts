import { readdirSync, rmSync, utimesSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { writeRecovery } from '../../src/tui/runtime/files/recovery.js'
import { sandbox } from '../support/command.js'
import { runInTerminal } from '../support/terminal.js'
import * as user from './steps.js'
import { open } from './support.js'

/** An edit goes to a recovery file, the file then becomes `later`, and is opened again. */
async function afterCrash(name, text, expression, later, between = (_recovery) => {}) {
  const tui = await open(name, { files: { [name]: text }, width: 200 })
  await tui.press(user.command(`jq ${expression}`))
  const recovery = writeRecovery(tui.loop.jobs.workspace, tui.loop.model)
  tui.write(name, later)
  between(recovery)
  await tui.press(user.command(`e! $DIR/${name}`))
  return { ...tui, recoveryFiles: () => readdirSync(dirname(recovery)) }
}

test.each([
  ['a.yaml', 'port: 80\n', '.port = 81', 'port: 80\nnew: 1 # theirs\n', 'port: 81\nnew: 1 # theirs\n'],
  ['a.yaml', 'a: 1\nb: 2\nc: é\n', 'del(.a)', 'a: 1\nb: 3\nc: é\n', 'b: 3\nc: é\n'],
  ['a.yaml', 'a: 1\n', '.b = 2', 'a: 1\nc: 3\n', 'a: 1\nc: 3\nb: 2\n'],
  ['a.json', '{"port":80}', '.port = 81', '{"port":80,"new":1}', '{"port":81,"new":1}'],
  ['a.csv', 'k,n\na,1\nb,2\n', '.[0].n = 5', 'k,n\na,1\nb,2\nc,3\n', 'k,n\na,5\nb,2\nc,3\n'],
  ['a.ndjson', '{"n":1}\n{"n":2}\n', 'select(.n > 1)', '{"n":1}\n{"n":2}\n{"n":3}\n', '{"n":2}\n{"n":3}\n'],
])('%s: %j with %s keeps what the file has gained', async (name, text, expression, later, both) => {
  const tui = await afterCrash(name, text, expression, later)
  await tui.press(user.command('recover'), user.SAVE)
  expect([tui.read(name), tui.recoveryFiles()]).toEqual([both, []])
})

test.each([
  ['one value', 'a.yaml', 'port: 80\n', '.port = 81', 'port: 82\n', 'port: 81\n'],
  ['one new key', 'a.yaml', 'a: 1\n', '.b = 2', 'b: 3\na: 1\n', 'a: 1\nb: 2\n'],
  ['a column and a row', 'a.csv', 'k,n\na,1\n', 'map(del(.k))', 'k,n\na,1\nb,2\n', 'n\n1\n'],
])('changes that clash over %s are loaded only with !', async (_, name, text, expression, later, ours) => {
  const tui = await afterCrash(name, text, expression, later)
  expect((await tui.press(user.command('recover'))).frame()).toContain('which :recover! would undo')
  expect((await tui.press(user.SAVE)).read(name)).toBe(later)
  expect((await tui.press(user.command('recover!'), user.SAVE)).read(name)).toBe(ours)
})

test('a recovery file with no base is not loaded over a newer file', async () => {
  const tui = await afterCrash('a.yaml', 'port: 80\n', '.port = 81', 'port: 80\nnew: 1\n', (recovery) => {
    rmSync(join(dirname(recovery), `.${basename(recovery)}.base`))
    utimesSync(recovery, 1000, 1000)
  })
  expect((await tui.press(user.command('recover'))).frame()).toContain('which :recover! would undo')
})

test('a recovery file that does not fit the disk is absent, and the user is told', async () => {
  const box = sandbox({ 'a.yaml': `port: 80\ntext: ${'x'.repeat(20_000)}\n` })
  const terminal = runInTerminal(box, `bash -c 'echo $$ >pid; ulimit -f 8; exec lazy-json a.yaml --select .port'`)
  await terminal.shows('port')
  terminal.type(':jq .port = 81\r')
  await terminal.shows('[+]')
  process.kill(Number(box.read('pid')), 'SIGTERM')
  expect(await terminal.shows('status')).toContain('the unsaved changes are lost')
  expect(box.shell('find ~ -path "*/recovery/*"').stdout).toBe('')
})

test.each(['w', 'export'])(':%s makes a copy that is no more readable than the original', (command) => {
  const { shell } = sandbox({ 'a.yaml': 'password: x\n' })
  const copy = `lazy-json a.yaml --snapshot --press ':${command} b.json<Enter>' >/dev/null`
  expect(shell(`umask 022; chmod 600 a.yaml; ${copy}; ls -l b.json`).stdout).toMatch(/^-rw-------/)
})
