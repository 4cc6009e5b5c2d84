import { describe, expect, test, vi } from 'vitest'
import { ACTIONS } from '../../src/tui/actions/table.js'
import { FILES, open } from './support.js'

const CITY = ':select-path .users[0].address.city<Enter>'
const PORT = ':select-path .port<Enter>'

/** For each action: a file, keys, and what then holds. `saved` is the file's text after `:w`. */
const CASES = {
  down: [['d.json', '3j', { path: '.users[0].id' }]],
  up: [['d.json', 'G2k', { path: '.users[1].address' }]],
  left: [['d.json', `${CITY}hh`, { path: '.users[0].address', shows: '▶ address: {city: "Turku"}' }]],
  right: [['d.json', 'zMjll', { path: '.users[0]' }]],
  'page-down': [['long.json', 'zR<C-f>', { path: '.[10]' }]],
  'page-up': [['long.json', 'zR<C-f><C-f><C-b>', { path: '.[10]' }]],
  'half-page-down': [['long.json', 'zR<C-d>', { path: '.[4].v' }]],
  'half-page-up': [['long.json', 'zR<C-d><C-u>', { path: '.' }]],
  'first-row': [['d.json', 'Ggg', { path: '.' }]],
  'last-row': [['long.json', 'zRG', { path: '.[249].v' }]],
  'next-sibling': [['d.json', 'jjJ', { path: '.users[1]', shows: '2/2' }]],
  'previous-sibling': [['d.json', 'GK', { path: '.users' }]],
  'next-parent-sibling': [['d.json', `${CITY}]p`, { path: '.users[1]' }]],
  'select-path': [['d.json', ':select-path users.1.nope<Enter>', { path: '.users[1]', shows: 'nearest ancestor' }]],
  'set-bookmark': [['d.json', 'ma', { shows: 'bookmark a' }]],
  'go-to-bookmark': [['d.json', "jjmaG'a", { path: '.users[0]' }]],
  'jump-back': [['d.json', 'jG<C-o>', { path: '.users' }]],
  'jump-forward': [['d.json', 'jG<C-o><Tab>', { path: '."my field"' }]],
  toggle: [
    ['d.json', 'j<Space>', { hides: 'Ada' }],
    ['d.json', 'jTll<Enter>', { path: '.users[0].address.city' }],
  ],
  'expand-all': [['long.json', 'zR', { shows: 'v: "n3"' }]],
  'collapse-all': [['d.json', `${CITY}zM`, { path: '.users', hides: 'Turku' }]],
  'expand-items': [['long.json', 'jza', { shows: '▼ [3]' }]],
  'collapse-items': [['d.json', `${CITY}zA`, { path: '.users[0]', hides: 'Porto' }]],
  table: [
    ['d.json', 'jT', { shows: /id │ name │ address/ }],
    ['d.json', 'T', { shows: /KEY +│ VALUE/ }],
    ['t.csv', 'T', { hides: '│' }],
  ],
  sort: [
    ['t.csv', 'ls', { shows: /jam[^]*rye[^]*tea/, saved: FILES['t.csv'] }],
    ['t.csv', 'lss', { shows: /tea[^]*rye[^]*jam/ }],
  ],
  parent: [['d.json', 'jT<BS>', { path: '.users' }]],
  view: [['d.json', `${CITY}e<C-u>"eyJpbm5lciI6NDcxMX0="<Enter>v`, { shows: 'inner: 4711' }]],
  search: [
    ['d.json', 'zM/porto<Enter>', { path: '.users[1].address.city', shows: 'match 1/1' }],
    ['d.json', 'j/PORTO', { path: '.users', shows: 'no match' }],
    ['d.json', 'j/porto<Esc>', { path: '.users' }],
  ],
  'search-backward': [['d.json', ':search-backward<Enter>city<Enter>', { path: '.users[1].address.city' }]],
  'next-match': [['d.json', '/city<Enter>n', { path: '.users[1].address.city', shows: 'match 2/2' }]],
  'previous-match': [['d.json', '/city<Enter>NN', { path: '.users[0].address.city' }]],
  filter: [
    ['d.json', 'fmy<Enter>', { shows: 'my field', hides: 'users' }],
    ['log.ndjson', 'ferror<Enter>', { shows: 'n: 2', hides: 'info' }],
  ],
  'query-jq': [
    ['d.json', 'j. | map(.id) | add', { shows: /│. +3 / }],
    ['d.json', '.<C-u>"ke" + "pt" | (', { shows: '"kept"' }],
    ['d.json', '.us<Right>[0].na<Tab>', { shows: 'jq> .users[0].name' }],
    ['d.json', '.users<Enter><Esc>.<Up>', { shows: 'jq> .users' }],
  ],
  'query-cel': [['d.json', 'j_.map(u, u.name).join("+")', { shows: '"Ada+Bo"' }]],
  edit: [
    ['s.yaml', `${PORT}e80<Enter>`, { saved: FILES['s.yaml'].replace('80', '8080') }],
    ['s.yaml', `${PORT}e<C-u>web<Enter>`, { shows: /double quotes[^]*value: web/ }],
    ['t.csv', 'jle0<Enter>', { saved: FILES['t.csv'].replace(',7', ',70') }],
  ],
  add: [
    ['s.yaml', 'atls<Enter>true<Enter>', { saved: `${FILES['s.yaml']}tls: true\n` }],
    ['long.json', 'ja7<Enter>', { path: '.[250]' }],
  ],
  rename: [
    ['s.yaml', `${PORT}rs<Enter>`, { saved: FILES['s.yaml'].replace('port', 'ports') }],
    ['s.yaml', `${PORT}r<C-u>hosts<Enter>`, { shows: 'already exists' }],
    ['t.csv', 'r2<Enter>', { saved: FILES['t.csv'].replace('sku', 'sku2') }],
  ],
  delete: [
    ['s.yaml', 'Gkd', { saved: '# settings\n\nport: 80 # web\nhosts:\n  - beta\n' }],
    ['log.ndjson', 'Jd', { saved: '{"level":"info","n":1}\n{"level":"info","n":3}\n' }],
  ],
  'edit-external': [['s.yaml', 'E', { saved: FILES['s.yaml'].replace('beta', 'delta') }]],
  undo: [['s.yaml', `${PORT}d:w<Enter>u`, { saved: FILES['s.yaml'] }]],
  redo: [['s.yaml', `${PORT}du<C-r>`, { json: '{"hosts":["alpha","beta"]}', shows: '[+]' }]],
  jq: [
    ['s.yaml', ':jq .port += 1<Enter>', { saved: FILES['s.yaml'].replace('80', '81') }],
    ['s.yaml', `${PORT}:jq! .[]<Enter>`, { shows: 'Cannot iterate' }],
  ],
  cel: [['s.yaml', `${PORT}:cel! _ * 2<Enter>`, { saved: FILES['s.yaml'].replace('80', '160') }]],
  format: [['d.json', ':format<Enter>', { saved: `${JSON.stringify(JSON.parse(FILES['d.json']), null, 2)}\n` }]],
  'copy-path': [['d.json', 'Gyp', { copied: '."my field"' }]],
  'copy-key': [['d.json', 'Gyk', { copied: 'my field' }]],
  'copy-value': [['d.json', `${CITY}kyv`, { copied: '{"city":"Turku"}' }]],
  'copy-subtree': [['d.json', `${CITY}kys`, { copied: '{\n  "city": "Turku"\n}' }]],
  'copy-json': [['s.yaml', 'Gyj', { copied: JSON.stringify({ port: 80, hosts: ['alpha', 'beta'] }, null, 2) }]],
  'copy-jq-path': [['d.json', 'jjyq', { copied: '.users[0]' }]],
  'copy-cel-path': [['d.json', 'Gyc', { copied: '_["my field"]' }]],
  'copy-jsonpath': [['d.json', 'jjy$', { copied: '$.users[0]' }]],
  'copy-query': [['d.json', '.users<Enter>ye', { copied: '.users' }]],
  command: [
    ['d.json', ':colapse-all<Enter>', { shows: 'did you mean collapse-all' }],
    ['d.json', ':.users[1].name', { shows: 'jq> .users[1].name' }],
    ['d.json', ':theme wa<Tab>', { shows: ':theme warm' }],
  ],
  write: [
    ['t.csv', ':w $DIR/o.ndjson<Enter>', { file: ['o.ndjson', /^{"sku":"tea","qty":31}\n/] }],
    ['t.csv', ':w $DIR/d.json<Enter>', { shows: 'exists', file: ['d.json', /users/] }],
  ],
  'write-quit': [['s.yaml', `${PORT}d:x<Enter>`, { quit: {}, file: ['s.yaml', /^# settings\n\nhosts/] }]],
  print: [['s.yaml', ':print<Enter>', { quit: { prints: true } }]],
  export: [['d.json', '.users | map({id})<Enter>:export $DIR/o.csv<Enter>', { file: ['o.csv', /^id\n1\n2\n$/] }]],
  reload: [['s.yaml', `${PORT}d:e!<Enter>`, { shows: 'port: 80', hides: '[+]' }]],
  theme: [['d.json', 't', { shows: 'theme: dark' }]],
  settings: [
    [
      'd.json',
      'Sjljls',
      { shows: / 4 +id: 1 +\.users\[0\]\.id/, file: ['~/.config/lazy-json/config.yaml', /show_paths: true/] },
    ],
  ],
  help: [['d.json', '?', { shows: 'ctrl+f' }]],
  close: [['d.json', 'fmy<Enter><Esc>', { shows: 'Ada' }]],
  interrupt: [['d.json', '<C-c>', { quit: {} }]],
  quit: [
    ['d.json', 'jdq', { shows: ':q!' }],
    ['d.json', 'jd:q!<Enter>', { quit: {}, file: ['d.json', /users/] }],
  ],
}

test('every action has a case, but suspend, which needs a terminal', () => {
  expect([...Object.keys(CASES), 'suspend'].sort()).toEqual(ACTIONS.map(({ name }) => name).sort())
})

describe.each(Object.entries(CASES))('%s', (_, cases) => {
  test.each(cases)('%s: %s', async (name, keys, { path, shows, hides, json, copied, saved, file, quit }) => {
    const tui = await open(name)
    vi.stubEnv(
      'VISUAL',
      `'${process.execPath}' -e 'const [, p] = process.argv; fs.writeFileSync(p, fs.readFileSync(p, "utf8").replace("beta", "delta"))'`,
    )
    await tui.press(keys)
    expect(tui.loop.hasEnded).toBe(quit !== undefined)
    if (quit) expect(await tui.loop.ended).toMatchObject(quit)
    if (path) expect(tui.path()).toBe(path)
    if (shows) expect(tui.frame()).toMatch(shows)
    if (hides) expect(tui.frame()).not.toContain(hides)
    if (json) expect(tui.json()).toBe(json)
    if (copied) expect(tui.copied).toEqual([copied])
    if (file) expect(tui.read(file[0])).toMatch(file[1])
    if (saved) expect((await tui.press(':w<Enter>')).read(name)).toBe(saved)
  })
})
