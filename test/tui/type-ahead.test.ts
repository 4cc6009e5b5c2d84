/** Keys that come while a job runs. */
import { expect, test, vi } from 'vitest'
import * as user from './steps.js'
import { FILES, open } from './support.js'

test('a quick ss sorts downwards, and the moves and the edit after it count', async () => {
  const tui = await open('t.csv')
  await tui.typeAhead(user.RIGHT, user.SORT, user.SORT, user.DOWN, user.DELETE, user.SAVE)
  expect(tui.read('t.csv')).toBe('sku,qty\ntea,31\njam,7\n')
})

test('an edit and a save that are typed during :jq come after it', async () => {
  const tui = await open('s.yaml')
  await tui.typeAhead(user.command('jq .port += 1'), user.LAST_ROW, user.DELETE, user.SAVE_AND_QUIT)
  expect(await tui.loop.ended).toMatchObject({ kind: 'quit' })
  expect(tui.read('s.yaml')).toBe(FILES['s.yaml'].replace('80', '81').replace('  - beta\n', ''))
})

test('Enter and A wait for the query that was typed, and do not apply an earlier result', async () => {
  const tui = await open('s.yaml')
  await tui.typeAhead(user.query('.port = 12'), user.APPLY, user.SAVE)
  expect(tui.read('s.yaml')).toBe(FILES['s.yaml'].replace('80', '12'))
})

test('an Esc in one go with :w does not stop the save', async () => {
  const tui = await open('s.yaml')
  await tui.typeAhead(user.set('.port', '1'), user.SAVE, user.ESC)
  expect(tui.read('s.yaml')).toBe(FILES['s.yaml'].replace('80', '1'))
})

test('during an endless :jq moves work, an edit waits, and Esc drops both the job and the edit', async () => {
  const tui = await open('s.yaml')
  tui.type(user.command('jq last(repeat(.))'), user.LAST_ROW, user.DELETE)
  expect(tui.path()).toBe('.hosts[1]')
  await vi.waitUntil(() => /transforming… [\d.]+ s, then 1 key/.test(tui.frame()), { timeout: 10_000 })
  tui.type(user.ESC)
  await vi.waitUntil(() => tui.frame().includes('cancelled, with the 1 key'), { timeout: 10_000 })
  expect(tui.frame()).not.toContain('[+]')
})

test.each([
  ['within half a second is one delete', [0, 400], '[2,3,4]'],
  ['with more time between is two', [0, 600], '[3,4]'],
  ['typed twice is two', [0, 100, 200, 300], '[3,4]'],
])('dd %s', async (_, times, rest) => {
  const tui = await open('n.json', { files: { 'n.json': '[1,2,3,4]' }, select: '.[0]' })
  for (const time of times) tui.loop.input({ kind: 'key', key: 'd', time })
  expect(tui.json()).toBe(rest)
})

test('reading an edit back neither drops the :jq that follows it, nor is left out', async () => {
  const tui = await open('anchor.yaml')
  await tui.typeAhead(user.set('.base.cpu', '4'), user.command('jq .web.mem = 3'))
  expect(tui.json()).toBe('{"base":{"cpu":4},"web":{"cpu":4,"mem":3}}')
})
