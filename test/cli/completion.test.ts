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
  pwsh: [['-NoLogo', '-NoProfile'], 'lazy-json completion powershell | Out-String | Invoke-Expression'],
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

/** PowerShell would look for updates, and report on its use. */
const OFFLINE = { POWERSHELL_UPDATECHECK: 'Off', POWERSHELL_TELEMETRY_OPTOUT: '1' }

/** Ends a line with a command whose output tells that the line has run, and waits for the next prompt's turn. */
async function enter(terminal, line, mark) {
  terminal.type(`${line}; printf '%s-%s\\n' done ${mark}\r`)
  await terminal.shows(new RegExp(`done-${mark}\\n+\\S`))
}

async function started(box, shell) {
  const [words, setup] = SHELLS[shell]
  const terminal = inTerminal(box, shell, words, { cols: 200, ...OFFLINE })
  await terminal.shows(/\S/)
  await enter(terminal, setup, 'setup')
  return terminal
}

describe.each(Object.keys(SHELLS))('Tab in %s', (shell) => {
  test.skipIf(spawnSync(shell, ['--version']).error)('completes, and inserts keys as text', async () => {
    const box = sandbox(FILES)
    const terminal = await started(box, shell)
    for (const [at, [before, after, printed]] of LINES.entries()) {
      // zsh leaves a quote open after a word that may go on.
      const closing = shell === 'zsh' ? (/ (['"])/.exec(before)?.[1] ?? '') : ''
      const typed = shell === 'pwsh' ? before.replaceAll('\\', '`') : before
      await enter(terminal, `${typed}\t${closing}${after} >out`, at)
      expect(box.read('out'), before).toContain(printed)
    }
    expect(existsSync(`${box.folder}/owned`)).toBe(false)
  })
})

describe.skipIf(spawnSync('pwsh', ['--version']).error)('Tab in PowerShell', () => {
  test('keeps the rest of the word, the names before a comma, and the last status', async () => {
    const box = sandbox({ ...FILES, 'rows.json': '[{"id":1,"first":2,"full name":3}]' })
    const terminal = await started(box, 'pwsh')
    // Ctrl+B and Ctrl+E.
    const [LEFT, END] = ['\x02', '\x05']
    const lines = [
      [`lazy-json data.json -e '.us | length'${LEFT.repeat(10)}\t${END}`, '1\n'],
      [`$f = 'length'; lazy-json data.json -e ".us | $f"${LEFT.repeat(6)}\t${END}`, '1\n'],
      [`lazy-json data.json -e '.users | length'${LEFT.repeat(13)}\t${END}`, '1\n'],
      ['lazy-json rows.json -o csv --columns id,f\t', 'id,first\n1,2\n'],
      ["lazy-json rows.json -o csv --columns 'id,fu\t", 'id,full name\n1,3\n'],
      [`sh -c 'exit 7'`, ''],
      ['if ($false) { lazy-json --compa\t }; $LASTEXITCODE', '7\n'],
    ]
    for (const [at, [line, printed]] of lines.entries()) {
      terminal.type(`${line} >out; Write-Output ('done-' + ${at})\r`)
      await terminal.shows(new RegExp(`done-${at}\\n+\\S`))
      expect(box.read('out'), line).toBe(printed)
    }
  })

  test('offers a file beside a command', async () => {
    const terminal = await started(sandbox({ 'digits.json': '1' }), 'pwsh')
    await enter(terminal, "(TabExpansion2 'lazy-json di').CompletionMatches.CompletionText -join '+'", 'offer')
    expect(terminal.screen()).toContain('diff+./digits.json')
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
