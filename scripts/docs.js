// Writes the parts of the manual that come from definitions: each `<!-- table: NAME -->` block, and the README's
// picture. With --check it writes nothing, and fails if a file is out of date. It reads the build.
import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { format, resolveConfig } from 'prettier'
import { MAIN_COMMAND, readManifest } from '../dist/cli/startup/manifest.js'
import { KEYMAPS, SETTINGS } from '../dist/config/settings.js'
import { functionDocs } from '../dist/query/function-docs.js'
import { EMPTY_DICT } from '../dist/tree/built.js'
import { ACTION_GROUPS, bindingsOf, commandLabel, keyLabels } from '../dist/tui/actions/registry.js'
import { pictureOf } from './picture.js'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

const code = (text) => (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``)
const prose = (text) => text.replace(/[\\<*_`$[]/g, '\\$&')
const table = (titles, rows) =>
  [titles, titles.map(() => '-'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n')
const sections = (groups, draw) =>
  Object.entries(groups)
    .map(([title, rows]) => `### ${title[0].toUpperCase()}${title.slice(1)}\n\n${draw(rows)}`)
    .join('\n\n')

function flagRow({ name, char, allowNo, helpValue, summary, options }) {
  const spelling = `${char ? `-${char}, ` : ''}--${allowNo ? '[no-]' : ''}${name}${helpValue ? ` ${helpValue}` : ''}`
  return [code(spelling), prose(summary) + (options ? `: ${options.map(code).join(', ')}` : '')]
}

function flagTables() {
  const groups = {}
  for (const flag of Object.values(readManifest().commands[MAIN_COMMAND].flags))
    (groups[flag.helpGroup] ??= []).push(flag)
  return sections(groups, (flags) => table(['Flag', 'Effect'], flags.map(flagRow)))
}

function keyTables() {
  const keymaps = KEYMAPS.map((keymap) => ({ bindings: bindingsOf(keymap, EMPTY_DICT, console.error) }))
  const row = (action) => [
    prose(action.about),
    ...keymaps.map((keymap) => keyLabels(keymap, action.name).map(code).join(' ')),
    code(commandLabel(action)),
  ]
  return sections(ACTION_GROUPS, (actions) => table(['Action', ...KEYMAPS, 'Command'], actions.map(row)))
}

function settingsTable() {
  const row = ({ path, default: value, takes, about }) => [
    code(path),
    code(value === EMPTY_DICT ? '{}' : String(value)),
    takes,
    prose(about),
  ]
  return table(['Key', 'Default', 'Takes', 'Effect'], Object.values(SETTINGS).map(row))
}

const functionList = (language) => () =>
  functionDocs(language)
    .map(
      ({ signature, description, example: [expression, results] }) =>
        `- ${code(signature)}: ${prose(description)}. ${code(expression)} gives ${results ? code(results) : 'nothing'}.`,
    )
    .join('\n')

const TABLES = {
  flags: flagTables,
  keys: keyTables,
  settings: settingsTable,
  jq: functionList('jq'),
  cel: functionList('cel'),
}

function picture() {
  const [width, height] = [132, 27]
  const keys = [
    ':select-path .limits.requests<Enter>e<C-u>2000<Enter>',
    ':select-path .services[0].replicas<Enter>otimeout: 30s<Enter>',
    ':select-path .services[1]<Enter>h',
    ':select-path .services[2].replicas<Enter>e<C-u>2<Enter>',
    ':select-path .services[0].tags<Enter>hgg',
    '.services[] | select(.public) | {name, port, tags}',
  ].join('')
  const words = [
    'bin/lazy-json.cjs',
    'examples/harbour.yaml',
    '--snapshot',
    '--color',
    '--press',
    keys,
    `--width=${width}`,
    `--height=${height}`,
  ]
  const env = { COLORTERM: 'truecolor', HOME: fileURLToPath(new URL('.', import.meta.url)) }
  return pictureOf(execFileSync(process.execPath, words, { env }).toString(), width, height)
}

function update(path, text) {
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return
  if (!process.argv.includes('--check')) return writeFileSync(path, text)
  console.error(`${path} is out of date: npm run docs`)
  process.exitCode = 1
}

for (const filepath of readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`)) {
  const text = readFileSync(filepath, 'utf8').replace(
    /(<!-- table: (\w+) -->)[^]*?(<!-- end -->)/g,
    (_, start, name, end) => `${start}\n\n${TABLES[name]()}\n\n${end}`,
  )
  update(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }))
}
update('docs/tui.svg', await picture())
