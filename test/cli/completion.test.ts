import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { sandbox } from '../support/command.js'
import { inTerminal } from '../support/terminal.js'

const HOSTILE = `it's $(touch owned) "a" \`b\` !c`
const FILES = {
  'data.json': JSON.stringify({ users: [{ name: 'Ada' }], [HOSTILE]: 4711, 'my field': 2 }),
  'settings.yaml': 'ui: {theme: {default: cool}}',
}

const SHELLS = {
  bash: [['--norc'], 'eval "$(lazy-json completion bash)"'],
  zsh: [['-f'], 'autoload -Uz compinit; compinit -u -D; eval "$(lazy-json completion zsh)"'],
  fish: [['--no-config'], 'set fish_autosuggestion_enabled 0; lazy-json completion fish | source'],
}

/** What is typed before Tab and after it, and what the command then prints. */
const LINES = [
  ['lazy-json -c -e .users dat', '', '[{"name":"Ada"}]'],
  ['lazy-json data.json -e .users --compa', '', '[{"name":"Ada"}]'],
  ['lazy-json data.json -e .users -o ya', '', '- name: Ada'],
  ['lazy-json data.json -e .users --output=cs', '', 'name\nAda'],
  ['lazy-json config get ui.theme.default --config-file=sett', '', 'cool'],
  ['lazy-json config set ui.theme.default wa', '; lazy-json config theme', '* warm'],
  ['lazy-json data.json -c -e .us', '', '[{"name":"Ada"}]'],
  ['lazy-json data.json -c -e _.us', '', '[{"name":"Ada"}]'],
  ['lazy-json data.json -c --select us', '', '[{"name":"Ada"}]'],
  ['lazy-json data.json -c -e .it', '', '4711'],
  ['lazy-json data.json -c -e _\\[\\"it', '', '4711'],
  ["lazy-json data.json -c -e '.users[0].na", '', '"Ada"'],
  ["lazy-json data.json -c -e '.it", '', '4711'],
  ['lazy-json data.json -c -e ".it', '', '4711'],
]

describe.each(Object.entries(SHELLS))('Tab in %s', (shell, [words, setup]) => {
  test.skipIf(spawnSync(shell, ['--version']).error)('completes, and inserts keys as text', async () => {
    const box = sandbox(FILES)
    const terminal = inTerminal(box, shell, words, { cols: 160 })
    terminal.type(`${setup}; echo re''ady\r`)
    await terminal.shows('ready')
    for (const [at, [before, after, printed]] of LINES.entries()) {
      // zsh leaves a quote open after a word that may go on.
      const closing = shell === 'zsh' ? (/ (['"])/.exec(before)?.[1] ?? '') : ''
      terminal.type(`${before}\t${closing}${after} >out; echo do''ne ${at}.\r`)
      await terminal.shows(`done ${at}.`)
      expect(box.read('out'), before).toContain(printed)
    }
    expect(existsSync(`${box.folder}/owned`)).toBe(false)
  })
})

function offered(shell, before, after = '') {
  const { stdout } = sandbox(FILES).run(['__complete', shell], {
    env: { LAZY_JSON_BEFORE: before, LAZY_JSON_AFTER: after },
  })
  return stdout
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t')[0])
}

test.each([
  ['lazy-json co', '', ['files', 'config', 'completion']],
  ['lazy-json config p', '', ['words', 'path']],
  ['lazy-json completion z', '', ['words', 'zsh']],
  ['lazy-json config get ui.wr', '', ['words', 'ui.wrap']],
  ['lazy-json --theme te', '', ['words', 'terminal']],
  ['lazy-json -e .us', ' data.json', ['paths', '.users']],
  ['lazy-json jq -r .us', ' data.json', ['paths', '.users']],
  ['lazy-json jq --raw-i', '', ['words', '--raw-input']],
  ['lazy-json data.json --select .users -e .[].n', '', ['paths', '.[].name']],
  ['lazy-json http://127.0.0.1:1/a.json -e .us', '', ['paths']],
])('%s⇥%s', (before, after, expected) => {
  expect(offered('zsh', before, after)).toEqual(expected)
})

test('for PowerShell a word comes quoted', () => {
  expect(offered('powershell', 'lazy-json data.json -e .it')).toEqual([
    'paths',
    `'.${JSON.stringify(HOSTILE).replace("'", "''")}'`,
  ])
})
