// Work that touches every record: on real files beside jq and gojq, and on a log beside DuckDB.
import { dataFile } from '../data.js'
import { packagePath } from '../packages.js'
import { duckdb } from '../programs.js'
import { jqPeers, lazyJson, query } from '../tasks.js'

function asJq(name, target, ...words) {
  return { name, target, ours: lazyJson('jq', ...words), peers: jqPeers(...words) }
}

function sortedKeysTask(title, file) {
  const task = asJq(`print with sorted keys (${title})`, 0.5, '-S', '.', file)
  // gojq has no -S, and always sorts.
  return { ...task, peers: { ...task.peers, gojq: ['gojq', '.', file] } }
}

function realFileTasks() {
  const flights = packagePath('vega-datasets', 'data/flights-200k.json')
  const compat = packagePath('@mdn/browser-compat-data', 'data.json')
  const openApi = packagePath('@octokit/openapi', 'generated/api.github.com.json')
  return [
    query('change every record (flights-200k)', flights, 'map(.delay += 1)', 0.5),
    query('add a field to every record (flights-200k)', flights, 'map(. + {late: (.delay > 15)})', 0.5),
    query('unique (flights-200k)', flights, 'unique', 0.5),
    query('walk with del (browser-compat-data)', compat, 'walk(if type == "object" then del(.tags) else . end)', 0.5),
    query('delete a key at every depth (browser-compat-data)', compat, 'del(.. | .source_file?)', 0.5),
    sortedKeysTask('browser-compat-data, which is mostly sorted', compat),
    sortedKeysTask("GitHub's OpenAPI, which is not", openApi),
    asJq('--stream (browser-compat-data)', 0.8, '-c', '--stream', '.', compat),
  ]
}

function logTasks() {
  const log = dataFile('lines.ndjson', 100)
  const rows = `read_ndjson('${log}')`
  const totals = 'group_by(.state)[] | {state: .[0].state, total: (map(.score) | add)}'
  return [
    {
      name: 'filter 100 MB of NDJSON',
      target: 0.6,
      ours: lazyJson(log, '-c', '-e', 'select(.score < 10) | {id, login: .user.login}'),
      peers: { DuckDB: duckdb(`SELECT id, "user".login AS login FROM ${rows} WHERE score < 10`) },
    },
    {
      name: 'that NDJSON to CSV',
      target: 1,
      ours: lazyJson(log, '-o', 'csv', '-e', '{id, login: .user.login, state, score, title}'),
      peers: { DuckDB: duckdb(`SELECT id, "user".login AS login, state, score, title FROM ${rows}`, 'FORMAT csv') },
      essenceOf: (text) => text,
    },
    {
      name: 'all of its fields to CSV',
      target: 1,
      ours: lazyJson(log, '-o', 'csv'),
      // DuckDB has its own spelling for nested values.
      peers: { DuckDB: duckdb(`SELECT * FROM ${rows}`, 'FORMAT csv') },
      expects: '\n100000,',
    },
    {
      name: 'that NDJSON slurped, with group_by and a sum',
      target: 1,
      ours: lazyJson(log, '-s', '-c', '-e', totals),
      peers: { DuckDB: duckdb(`SELECT state, sum(score)::INT AS total FROM ${rows} GROUP BY state ORDER BY state`) },
    },
  ]
}

function inPlaceTask(shape, file, edit, ...printFlags) {
  return {
    name: `change every record of 100 MB in place (${shape})`,
    target: 2,
    copies: file,
    ours: lazyJson('COPY', '--in-place', '-e', edit),
    peers: { 'printing it': lazyJson(file, ...printFlags, '-e', edit) },
  }
}

export function tasks() {
  return [
    ...realFileTasks(),
    ...logTasks(),
    inPlaceTask('minified list', dataFile('list.json', 100), 'map(.score += 1)', '-c'),
    inPlaceTask('indented, nested', dataFile('nested.json', 100), '.data.items[].seen = true'),
  ]
}
