// What is measured. `ours` is lazy-json's words, `filter` is what jq and gojq run, and `target` is the most that our
// time may be of the fastest peer's.
import { fileURLToPath } from 'node:url'
import { dataFile } from './data.js'

export const jqPeers = (...words) => ({ jq: ['jq', ...words], gojq: ['gojq', ...words] })
const SELECT = 'select(.score < 10) | {id, login: .user.login}'
const BIN = fileURLToPath(new URL('../bin/lazy-json.cjs', import.meta.url))

export const lazyJson = (...words) => [process.execPath, BIN, ...words]

export function query(name, file, filter, target, ours = filter) {
  return { name, target, ours: lazyJson(file, '-c', '-e', ours), peers: jqPeers('-c', filter, file) }
}

/** `root` is the path of the records. */
function documentTasks(shape, file, root) {
  const items = root || '.'
  const edit = `${items}[100000].state = "reopened"`
  return [
    query('look up one value', file, `${items}[100000].user.login`, 0.25),
    query('select 1%, pick two fields', file, `[${items}[] | ${SELECT}]`, 0.3),
    query(
      'the same in CEL',
      file,
      `[${items}[] | ${SELECT}]`,
      0.5,
      `_${root}.filter(r, r.score < 10).map(r, {"id": r.id, "login": r.user.login})`,
    ),
    query('group_by and count', file, `${items} | group_by(.state) | map({state: .[0].state, count: length})`, 0.4),
    { name: 'pretty-print everything', target: 0.35, ours: lazyJson(file, '-o', 'json'), peers: jqPeers('.', file) },
    {
      name: 'change one value in place',
      target: 0.3,
      copies: file,
      ours: lazyJson('COPY', '--in-place', '-e', edit),
      peers: jqPeers(...(root ? [] : ['-c']), edit, file),
    },
    {
      name: "the TUI's first frame",
      target: 0.3,
      ours: lazyJson(file, '--snapshot', '--select', items),
      peers: jqPeers(`${items} | length`, file),
      answerOf: (frame) => /\[([\d,]+) items\]/.exec(frame)[1].replaceAll(',', ''),
    },
  ].map((task) => ({ ...task, name: `${task.name} (${shape})` }))
}

export function tasks() {
  const tiny = dataFile('list.json', 0)
  const numbers = '[range(1000000)] | map(. * 7919 % 1000003) | sort | reduce .[] as $n (0; . + $n)'
  const bareNode = { node: [process.execPath, '-e', ''] }
  return [
    ...documentTasks('minified list', dataFile('list.json', 100), ''),
    ...documentTasks('indented, nested', dataFile('nested.json', 100), '.data.items'),
    query('select and pick, NDJSON', dataFile('lines.ndjson', 100), 'select(.score < 10) | .user.login', 0.6),
    { name: 'a million numbers', target: 0.5, ours: lazyJson('-n', '-e', numbers), peers: jqPeers('-n', numbers) },
    {
      name: 'a query on a tiny file',
      target: 1.6,
      runs: 41,
      ours: lazyJson(tiny, '-e', '.[0].id'),
      peers: bareNode,
      expects: '0',
    },
    {
      name: 'the same tiny query in CEL',
      target: 1.6,
      runs: 41,
      ours: lazyJson(tiny, '-e', '_[0].id'),
      peers: bareNode,
      expects: '0',
    },
    {
      name: 'a Tab completion',
      target: 2,
      runs: 41,
      env: { LAZY_JSON_BEFORE: `lazy-json '${tiny}' -e .[0].us`, LAZY_JSON_WORD: '.[0].us' },
      ours: lazyJson('__complete', 'bash'),
      peers: bareNode,
      expects: '.[0].user',
    },
  ]
}

/** Each is run on 100 MB and on 1 GB. */
export function growthTasks() {
  const sized = (layout, ...words) => [100, 1000].map((size) => lazyJson(dataFile(layout, size), ...words))
  return [
    { name: 'look up one value', commands: sized('list.json', '-e', '.[100000].user.login') },
    { name: 'select 1%, pick two fields', commands: sized('list.json', '-c', '-e', `[.[] | ${SELECT}]`) },
    { name: "the TUI's first frame", commands: sized('list.json', '--snapshot') },
    { name: 'select and pick, NDJSON', commands: sized('lines.ndjson', '-e', 'select(.score < 10) | .user.login') },
  ]
}
