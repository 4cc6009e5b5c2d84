import { expect, test } from 'vitest'
import { FILES, open } from './support.js'

test('comments stand beside their nodes', async () => {
  expect((await open('s.yaml')).frame()).toMatch(/port: 80 +# web[^]*"alpha" +# first/)
})

test('steps shape the view, and a save writes the whole document', async () => {
  const tui = await open('t.csv', { where: '.qty > 10' })
  expect(tui.frame()).not.toContain('jam')
  await tui.press('jd:w<Enter>')
  expect(tui.read('t.csv')).toBe('sku,qty\ntea,31\njam,7\n')
})

test.each([
  ['t.csv', { where: '.qty > 10' }, 'j.', /"rye"[^]*jq> \.\[1\]\.sku/],
  ['d.json', { select: '.users', expression: 'length' }, '<Esc>jj.', 'jq> .[0].id'],
  ['d.json', {}, '.<C-u>input_filename', '"d.json"'],
  ['d.json', {}, '.<C-u>_.users.size() + 40', /cel: 1 result[^]*42/],
])('a live query on %s with %o starts where it should', async (name, flags, keys, shown) => {
  expect((await (await open(name, flags)).press(keys)).frame()).toMatch(shown)
})

test.each([
  ['.users[]<Enter>Gyp', 'nth(1; .users[]) | .address.city'],
  ['.users<Enter>jyc', '_.users[0]'],
  ['Gvyv', 'true'],
])('%s copies %s', async (keys, text) => {
  expect((await (await open('d.json')).press(keys)).copied).toEqual([text])
})

test('in a table of documents, a rename is of the column', async () => {
  const tui = await (await open('log.ndjson')).press('Tr<C-u>"lv"<Enter>:w<Enter>')
  expect(tui.read('log.ndjson')).toBe(FILES['log.ndjson'].replaceAll('level', 'lv'))
})

test('of two equal items, the deleted one takes its own comment along', async () => {
  const tui = await open('e.yaml', { files: { 'e.yaml': '- 1 # a\n- 1 # b\n- 1 # c\n' } })
  expect((await tui.press('jdd:w<Enter>')).read('e.yaml')).toBe('- 1 # c\n')
})

test('an export never replaces the open file', async () => {
  const tui = await (await open('s.yaml')).press('G:export! $DIR/s.yaml<Enter>')
  expect(tui.read('s.yaml')).toBe(FILES['s.yaml'])
})

test('a file that changed on disk needs :w!', async () => {
  const tui = await open('s.yaml')
  tui.write('s.yaml', 'other: 1\n')
  expect((await tui.press('Gd:w<Enter>')).frame()).toContain(':w!')
  expect(tui.read('s.yaml')).toBe('other: 1\n')
  expect((await tui.press(':w!<Enter>')).read('s.yaml')).toBe(FILES['s.yaml'].replace('  - beta\n', ''))
})

test.each([
  ['/porto<Enter><Enter>', ['.users[1].address.city']],
  ['j<Space>G<Space><Enter>', ['.users', '."my field"']],
  ['.users[].id<Enter>', ['.users[].id']],
  ['<Esc>', undefined],
])('picking with %s', async (keys, picked) => {
  const tui = await open('d.json', { pick: true })
  expect((await (await tui.press(keys)).loop.ended).picked).toEqual(picked)
})

test.each([
  ['emacs', '<C-n><C-n><C-b><C-n>', '.users[1]'],
  ['emacs', '<C-s>city<C-s><Enter>', '.users[1].address.city'],
  ['emacs', 'my', '."my field"'],
  ['function', 'my<F9>first-row<Enter>', '.'],
  ['vim', ':search porto<Enter>', '.users[1].address.city'],
  ['vim', 'fmy<Enter>/porto<Enter>', '.users[1].address.city'],
  ['vim', "jjJmaKdgg'a", '.users[0]'],
  ['vim', "jjJmaKdugg'a", '.users[1]'],
  ['function', '<F9>last-row<Enter>', '."my field"'],
])('the %s keymap: %s', async (keymap, keys, path) => {
  expect((await (await open('d.json', { keymap })).press(keys)).path()).toBe(path)
})

test('ui.keys rebinds an action, and takes the key from any other', async () => {
  const tui = await open('d.json', { files: { '~/.config/lazy-json/config.yaml': 'ui: {keys: {last-row: [j]}}' } })
  expect((await tui.press('G')).path()).toBe('.')
  expect((await tui.press('j')).path()).toBe('."my field"')
})

test('the picker filters as you type, and opens a file', async () => {
  const tui = await open('.')
  expect((await tui.press('s.yaml')).frame()).not.toContain('d.json')
  expect((await tui.press('<Enter>')).frame()).toContain('port: 80')
})

test('a click selects a row, and on its fold mark toggles it', async () => {
  const tui = await open('d.json')
  tui.loop.dispatch({ kind: 'click', x: 12, y: 2 })
  expect(tui.path()).toBe('.users[0]')
  tui.loop.dispatch({ kind: 'click', x: 3, y: 1 })
  expect(tui.frame()).toContain('▶ users')
})

test('the wheel scrolls', async () => {
  const tui = await open('d.json', { height: 6 })
  tui.loop.dispatch({ kind: 'wheel', direction: 1 })
  expect(tui.lines()[0]).toContain('id: 1')
})

test('a paste outside a prompt does not run as keys', async () => {
  const tui = await open('d.json')
  tui.loop.dispatch({ kind: 'paste', text: 'jd' })
  expect(tui.json()).toBe(FILES['d.json'].trim())
})

test('a token shows its dates, and cannot be edited', async () => {
  const part = (data) => Buffer.from(JSON.stringify(data)).toString('base64url')
  const tui = await open('a.jwt', { files: { 'a.jwt': `${part({ alg: 'HS256' })}.${part({ exp: 1e9 })}.c2ln` } })
  expect(tui.frame()).toMatch(/expired 2001-09-09[^]*not verified/)
  expect((await tui.press('Gd')).frame()).toContain('cannot be edited')
})

test('a list without end is an error, and the TUI goes on', async () => {
  const tui = await open('d.json')
  expect((await tui.press(':jq null | .[2e8] = 1<Enter>')).frame()).toContain('at most 100 million items')
})

test('Up and Down recall commands, and come back to what was being typed', async () => {
  const tui = await open('t.csv')
  await tui.press(':jq .[0].qty += 1<Enter>:jq .[1].qty = 0<Enter>:<Up><Up><Up><Enter>')
  expect(tui.json()).toContain('"qty":33')
  await tui.press(':the<Up><Down>')
  expect(tui.frame()).toMatch(/^:the\b/m)
})
