import { expect, test } from 'vitest'
import * as user from './steps.js'
import { FILES, open, tell } from './support.js'

test('comments stand beside their nodes', async () => {
  expect((await open('s.yaml')).frame()).toMatch(/port: 80 +# web[^]*"alpha" +# first/)
})

test('a file that changed on disk needs :w!', async () => {
  const tui = await open('s.yaml')
  tui.write('s.yaml', 'other: 1\n')
  expect((await tui.press(user.LAST_ROW, user.DELETE, user.SAVE)).frame()).toContain(':w!')
  expect(tui.read('s.yaml')).toBe('other: 1\n')
  expect((await tui.press(user.command('w!'))).read('s.yaml')).toBe(FILES['s.yaml'].replace('  - beta\n', ''))
})

const MARK = '<Space>'
const picking = (steps, picked) => ({ in: 'd.json', flags: { pick: true }, steps, quit: { picked } })
const inKeymap = (keymap, steps, path) => ({ in: 'd.json', flags: { keymap }, steps, path })

tell({
  picking: {
    'Enter picks the match of a search': picking([user.search('porto'), user.ENTER], ['.users[1].address.city']),
    'Space marks several': picking([user.DOWN, MARK, user.LAST_ROW, MARK, user.ENTER], ['.users', '."my field"']),
    'Enter picks a query': picking([user.typeQuery('.users[].id'), user.ENTER], ['.users[].id']),
  },
  'the emacs keymap': {
    'ctrl+n goes down, and ctrl+b folds': inKeymap('emacs', ['<C-n>', '<C-n>', '<C-b>', '<C-n>'], '.users[1]'),
    'ctrl+s again goes to the next match': inKeymap(
      'emacs',
      ['<C-s>', 'city', '<C-s>', user.ENTER],
      '.users[1].address.city',
    ),
    'plain typing filters': inKeymap('emacs', ['my'], '."my field"'),
  },
  'the function keymap': {
    'F9 takes a command': inKeymap('function', ['<F9>', user.answer('last-row')], '."my field"'),
    'F9 ends a filter first': inKeymap('function', ['my', '<F9>', user.answer('first-row')], '.'),
  },
})

test('Esc ends picking with nothing picked', async () => {
  const tui = await open('d.json', { pick: true })
  expect((await (await tui.press(user.ESC)).loop.ended).picked).toBeUndefined()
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

test('the wheel scrolls, under the pinned parent', async () => {
  const tui = await open('d.json', { height: 6 })
  tui.loop.dispatch({ kind: 'wheel', direction: 1 })
  expect(tui.lines().slice(0, 2).join('\n')).toMatch(/\[0\]: .*\n.*name: "Ada"/)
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
  expect((await tui.press(user.LAST_ROW, user.DELETE)).frame()).toContain('cannot be edited')
})

tell({
  'the screen': {
    'the parents of the top row stay pinned': {
      in: 'long.json',
      steps: [user.UNFOLD_ALL, user.LAST_ROW],
      shows: /^ +▼ long\.json.*\n +▼ \[200-249\]/,
    },
    'each of several files has its name': {
      in: ['s.yaml', 'd.json'],
      steps: [user.FOLD_ALL],
      shows: /#1 s\.yaml.*\n.*#2 d\.json/,
    },
    'at 40×10 the value and the path can be read': {
      in: 'd.json',
      flags: { width: 40, height: 10 },
      steps: [user.goTo('.users[1].address.city')],
      shows: ['city: "Porto"', ' .users[1].address.city'],
    },
    'help fits a narrow screen': { in: 'd.json', flags: { width: 40, height: 200 }, steps: [user.HELP], hides: '… ' },
  },
})
