// The table of docs/performance.md: everyday tasks beside the fastest native peer, on seeded data and on real data.
// A ratio that is over its target is reported on stderr, so stdout is the table as users read it.
import { dataFile } from '../data.js'
import { openingTimes } from '../opening.js'
import { packagePath } from '../packages.js'
import { duckdb, GO_YQ } from '../programs.js'
import { race, RUNS } from '../race.js'
import { flightsCsv, flightsNdjson, flightsParquet } from '../real-tables.js'
import { jqPeers, lazyJson } from '../tasks.js'
import { manifestsFile, openApiFile } from '../yaml-data.js'
import { tasks as binaryTasks } from './binary.js'
import { tasks as repositoryTasks } from './repository.js'
import { tasks as schemaTasks } from './schemas.js'

const jsonPeers = (...words) => ({ jaq: ['jaq', ...words], ...jqPeers(...words) })
const asText = (text) => text
const sortedLines = (text) => text.split('\n').sort().join('\n')

const jsonQuery = (file, filter) => ({ ours: lazyJson(file, '-c', '-e', filter), peers: jsonPeers('-c', filter, file) })

/** The peers print the changed file. */
function editInPlace(file, format, path, peersOf) {
  const edit = `${path} = "reopened"`
  const ours = lazyJson('COPY', '-f', format, '--in-place', '-e', edit)
  return { copies: file, ours, peers: peersOf(edit, file), expects: 'reopened' }
}

function documentRows() {
  const [tiny, small, large] = [0, 10, 100].map((megabytes) => dataFile('list.json', megabytes))
  const compat = packagePath('@mdn/browser-compat-data', 'data.json')
  const flights = packagePath('vega-datasets', 'data/flights-200k.json')
  const jsonEdit = (file, path) => editInPlace(file, 'json', path, (...words) => jsonPeers('-c', ...words))
  const yamlEdit = (file, path) => editInPlace(file, 'yaml', path, (...words) => ({ yq: [GO_YQ, ...words] }))
  const yamlLookup = (file, filter) => ({
    ours: lazyJson(file, '-c', '-e', filter),
    peers: { yq: [GO_YQ, '-o', 'json', filter, file], gojq: ['gojq', '--yaml-input', filter, file] },
  })
  const service = 'select(.metadata.name == "service-5000")'
  return [
    {
      name: 'JSON: look up a value',
      target: 0.3,
      seeded: jsonQuery(large, '.[100000].user.login'),
      real: jsonQuery(compat, '.api.fetch.__compat.status'),
    },
    {
      name: 'JSON: add a field to every record',
      target: 0.7,
      seeded: jsonQuery(small, 'map(. + {low: (.score < 10)})'),
      real: jsonQuery(flights, 'map(. + {late: (.delay > 15)})'),
    },
    {
      name: 'JSON: change a value in place',
      target: 0.5,
      seeded: jsonEdit(large, '.[100000].state'),
      real: jsonEdit(compat, '.__meta.version'),
    },
    { name: 'JSON: query a tiny file', seeded: { ...jsonQuery(tiny, '.[0].id'), runs: 8 * RUNS + 1 } },
    {
      name: 'YAML: look up a value',
      target: 0.4,
      seeded: yamlLookup(manifestsFile(10_000), `${service} | .spec.replicas`),
      real: yamlLookup(openApiFile(), '.info.title'),
    },
    {
      name: 'YAML: change a value in place',
      target: 0.3,
      seeded: yamlEdit(manifestsFile(10_000), `(${service} | .metadata.namespace)`),
      real: yamlEdit(openApiFile(), '.info.title'),
    },
  ]
}

/**
 * What the tasks on tables need to know of each kind of data. About one row in a hundred has a `number` below `low`.
 * `numberInCsv` finds that column's cell in a line, and `fields` are four of a log's, in jq and in SQL.
 */
const tables = () => ({
  seeded: {
    log: dataFile('lines.ndjson', 110),
    csv: dataFile('rows.csv', 50),
    // DuckDB would respell the timestamps.
    csvOptions: ", types = {'created': 'VARCHAR'}",
    number: 'score',
    low: 10,
    group: 'state',
    pair: ['id', 'state'],
    numberInCsv: /(?<=^\d+,user\d+,\w+,)\d+/gm,
    fields: { jq: '{id, login: .user.login, score, title}', sql: 'id, "user".login AS login, score, title' },
    columnCount: 8,
  },
  real: {
    log: flightsNdjson(),
    csv: flightsCsv(),
    csvOptions: '',
    number: 'delay',
    low: -30,
    group: 'origin',
    pair: ['origin', 'distance'],
    numberInCsv: /(?<=^[^,\n]+,)-?\d+/gm,
    fields: { jq: '{date, delay, origin, destination}', sql: 'date, delay, origin, destination' },
    columnCount: 5,
  },
})

const logRows = ({ log }) => `read_ndjson('${log}')`
const csvRows = ({ csv, csvOptions }) => `read_csv('${csv}'${csvOptions})`
const miller = ({ csv }, output, ...verbs) => ['mlr', '--icsv', output, ...verbs, csv]

function filtering(file, rows, each, { number, low, pair }) {
  return {
    ours: lazyJson(file, '-c', '-e', `${each}select(.${number} < ${low}) | {${pair}}`),
    peers: { DuckDB: duckdb(`SELECT ${pair} FROM ${rows} WHERE ${number} < ${low}`) },
  }
}

function grouping(file, rows, { group, number }) {
  const figures = `count(*) AS count, sum(${number})::BIGINT AS sum_${number}`
  return {
    ours: lazyJson(file, '--group-by', group, '--agg', `count,sum:${number}`, '-o', 'ndjson'),
    peers: { DuckDB: duckdb(`SELECT ${group}, ${figures} FROM ${rows} GROUP BY ${group}`) },
    essenceOf: sortedLines,
  }
}

/** Each has a name, a target, and a function from one of `tables` to its task. */
const TABLE_TASKS = [
  ['NDJSON: filter', 0.9, (data) => filtering(data.log, logRows(data), '', data)],
  [
    'NDJSON: four fields to CSV',
    1,
    (data) => ({
      ours: lazyJson(data.log, '-o', 'csv', '-e', data.fields.jq),
      peers: { DuckDB: duckdb(`SELECT ${data.fields.sql} FROM ${logRows(data)}`, 'FORMAT csv') },
      essenceOf: asText,
    }),
  ],
  ['NDJSON: count and sum by group', 1, (data) => grouping(data.log, logRows(data), data)],
  ['CSV: filter', 1.5, (data) => filtering(data.csv, csvRows(data), '.[] | ', data)],
  ['CSV: count and sum by group', 1.5, (data) => grouping(data.csv, csvRows(data), data)],
  [
    'CSV: `-o stats`',
    1.5,
    (data) => ({
      ours: lazyJson(data.csv, '-o', 'stats'),
      peers: { DuckDB: ['duckdb', '-c', `SUMMARIZE SELECT * FROM ${csvRows(data)}`] },
      expects: `${data.columnCount} columns`,
    }),
  ],
  [
    'CSV: sort by a number',
    1,
    (data) => ({
      ours: lazyJson(data.csv, '--sort-by', data.number, '-o', 'csv'),
      peers: {
        DuckDB: duckdb(`SELECT * FROM ${csvRows(data)} ORDER BY ${data.number}`, 'FORMAT csv'),
        qsv: ['qsv', 'sort', '--numeric', '--select', data.number, data.csv],
      },
      // DuckDB's sort is not stable.
      essenceOf: (text) => text.match(data.numberInCsv)?.join(),
    }),
  ],
  [
    'CSV: to NDJSON',
    1,
    (data) => ({
      ours: lazyJson(data.csv, '-o', 'ndjson'),
      peers: { DuckDB: duckdb(`SELECT * FROM ${csvRows(data)}`) },
    }),
  ],
  [
    'CSV: two of its columns',
    1.5,
    (data) => ({
      ours: lazyJson(data.csv, '--columns', data.pair.join(), '-o', 'csv'),
      peers: {
        qsv: ['qsv', 'select', data.pair.join(), data.csv],
        DuckDB: duckdb(`SELECT ${data.pair} FROM ${csvRows(data)}`, 'FORMAT csv'),
        Miller: miller(data, '--ocsv', 'cut', '-o', '-f', data.pair.join()),
      },
      essenceOf: asText,
    }),
  ],
  [
    'CSV: `-o table --width 120`',
    2,
    (data) => ({
      ours: lazyJson(data.csv, '-o', 'table', '--width', '120'),
      peers: { qsv: ['qsv', 'table', data.csv], Miller: miller(data, '--opprint', 'cat') },
      expects: '[100000] │',
    }),
  ],
]

function tableRows() {
  const { seeded, real } = tables()
  return TABLE_TASKS.map(([name, target, taskOf]) => ({ name, target, seeded: taskOf(seeded), real: taskOf(real) }))
}

/** The task of another topic whose name holds `words`. Its data is made only when the row is measured. */
const borrowed = (tasks, words) => () => tasks().find(({ name }) => name.includes(words))

/** qsv spells dates in its own way, so the answers are not compared. */
function workbookToCsv() {
  const task = borrowed(binaryTasks, 'workbook')()
  const qsv = ['qsv', 'excel', '--quiet', task?.workbook]
  return task && { ...task, peers: { qsv }, expects: '\n199999,user' }
}

function otherRows() {
  const flights = flightsParquet()
  return [
    { name: 'Parquet: count and sum by group', real: grouping(flights, `'${flights}'`, tables().real) },
    { name: 'A workbook to CSV', seeded: workbookToCsv },
    // A user waits for Node's start too.
    { name: '`grep` in 5,000 files', real: () => ({ ...borrowed(repositoryTasks, 'grep')(), less: undefined }) },
    { name: '`check` 500 workflows', seeded: borrowed(schemaTasks, '500 workflows') },
  ]
}

const shownSeconds = (seconds) => `${seconds.toFixed(seconds < 0.1 ? 3 : 2)} s`
const shownRatio = (ratio) => ratio.toFixed(ratio < 10 ? 2 : 0)
const NOT_MEASURED = ['', '', '']

function cellsOf(result, name, target) {
  if (!result) return NOT_MEASURED
  const { ours, best, ratio } = result
  if (ratio > target) console.error(`over its target of ${target}: ${name}, at ${shownRatio(ratio)}`)
  return [shownSeconds(ours.seconds), `${best.name} ${shownSeconds(best.seconds)}`, shownRatio(ratio)]
}

/** A task that fails, or whose answers differ, leaves its cells empty and the status 1. */
function resultOf(given, name) {
  try {
    const task = typeof given === 'function' ? given() : given
    return task && race({ ...task, name })
  } catch (error) {
    console.error(`failed: ${error.message.slice(0, 1000)}`)
    process.exitCode = 1
  }
}

const FIRST_RECORD = 'The TUI shows 1 GB of'
const FIRST_RECORD_TARGET = 5

export async function printTable(isWanted, { header, row }) {
  const rows = [...documentRows(), ...tableRows(), ...otherRows()].filter(({ name }) => isWanted(name))
  header('Task', 'Seeded data', 'Fastest peer', 'Ratio', 'Real data', 'Fastest peer', 'Ratio')
  for (const { name, target, seeded, real } of rows)
    row(name, ...[seeded, real].flatMap((task) => cellsOf(resultOf(task, name), name, target)))
  for (const { name, firstRecord, bareNode } of isWanted(FIRST_RECORD) ? await openingTimes(Math.min(RUNS, 3)) : []) {
    const result = {
      ours: { seconds: firstRecord / 1000 },
      best: { name: 'bare Node', seconds: bareNode / 1000 },
      ratio: firstRecord / bareNode,
    }
    const title = `${FIRST_RECORD} ${name}`
    row(title, ...cellsOf(result, title, FIRST_RECORD_TARGET), ...NOT_MEASURED)
  }
}
