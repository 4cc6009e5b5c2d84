import { expect, test } from 'vitest'
import { sandbox } from '../support/command.js'

const CONFIG = '~/.config/lazy-json/config.yaml'

test('the file is merged over the defaults, and flags win', () => {
  const { run } = sandbox({ [CONFIG]: 'formatting: {indent: 4}', 'a.json': '[1]' })
  expect(JSON.parse(run(['config', 'get']).stdout)).toMatchObject({ ui: { keymap: 'vim' }, formatting: { indent: 4 } })
  expect(run(['a.json']).stdout).toBe('[\n    1\n]\n')
  expect(run(['a.json', '--indent', '1']).stdout).toBe('[\n 1\n]\n')
  expect(run(['jq', '.', 'a.json']).stdout).toBe('[\n  1\n]\n')
})

test('config set makes the file, or changes one line of it', () => {
  const box = sandbox()
  box.run(['config', 'set', 'ui.wrap', 'true'])
  expect(box.read(CONFIG)).toBe('ui:\n  wrap: true\n')
  box.write(CONFIG, '# mine\nui:\n  keymap: vim # for now\n')
  box.run(['config', 'set', 'ui.keymap', 'emacs'])
  expect(box.read(CONFIG)).toBe('# mine\nui:\n  keymap: emacs # for now\n')
})

test.each([
  ['ui.keymap', 'nano', 'vim, emacs or function'],
  ['ui.wrapp', 'true', 'did you mean ui.wrap'],
  ['ui.theme.default', 'plaid', 'no theme'],
])('config set refuses %s %s', (key, value, reason) => {
  const box = sandbox({ [CONFIG]: '# mine\n' })
  expect(box.run(['config', 'set', key, value])).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) })
  expect(box.read(CONFIG)).toBe('# mine\n')
})

test('an unknown key is a warning, and a bad value an error', () => {
  const { run } = sandbox({ 'odd.yaml': 'ui: {colour: 1}', 'bad.yaml': 'ui: {mouse: 3}' })
  expect(run(['-n', '--config-file', 'odd.yaml'])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('ui.colour'),
  })
  expect(run(['-n', '--config-file', 'bad.yaml'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('ui.mouse'),
  })
})

test.each([
  [{ COLORTERM: 'truecolor' }, '38;2;255;0;0'],
  [{ TERM: 'xterm-256color' }, '38;5;196'],
  [{ TERM: 'xterm' }, '31'],
])("a user's theme gets the nearest colour under %o", (env, parameters) => {
  const { run } = sandbox({
    '~/.config/lazy-json/themes/a.json': '{"name": "mine", "number": {"foreground": "#ff0000"}}',
    '~/.config/lazy-json/themes/broken.json': '{"key": {"foreground": "plaid"}}',
  })
  const { stdout, stderr } = run(['-e', '7', '--color', '--theme', 'mine'], { env })
  expect(stdout).toContain(`\x1b[${parameters}m7`)
  expect(stderr).toContain('broken.json')
})
