// Tables beside Miller and DuckDB, and a log beside the same records as NDJSON.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { dataFile } from '../data.js'
import { SCRATCH } from '../measure.js'
import { duckdb } from '../programs.js'
import { lazyJson } from '../tasks.js'

const EDITED_ROW = 100_000

/** The same records, each behind a service's name and a timestamp. */
function prefixed(ndjson) {
  const path = join(SCRATCH, 'prefixed.log')
  const lines = readFileSync(ndjson, 'latin1').trimEnd().split('\n')
  const prefixOf = (line) => `web-${line % 3}  | ${new Date(1.9e12 + line).toISOString()} `
  writeFileSync(path, lines.map((record, line) => `${prefixOf(line)}${record}\n`).join(''), 'latin1')
  return path
}

function logTasks() {
  const ndjson = dataFile('lines.ndjson', 100)
  const words = ['-c', '-e', 'select(.score < 10) | .user.login']
  return [
    {
      name: 'filter 100 MB of prefixed log lines',
      target: 1.5,
      ours: lazyJson(prefixed(ndjson), ...words),
      peers: { 'the same as NDJSON': lazyJson(ndjson, ...words) },
    },
  ]
}

export function tasks() {
  const csv = dataFile('rows.csv', 50)
  const miller = (output, ...verbs) => ['mlr', '--icsv', output, ...verbs, csv]
  // DuckDB would respell the timestamps, and Miller leaves booleans as text.
  const rows = `read_csv('${csv}', types = {'created': 'VARCHAR'})`
  const copy = join(SCRATCH, 'rows.csv')
  copyFileSync(csv, copy)
  return [
    {
      name: 'filter 50 MB of CSV',
      target: 0.7,
      ours: lazyJson(csv, '-c', '-e', '.[] | select(.score < 10) | {id, login}'),
      peers: {
        mlr: miller('--ojsonl', 'filter', '$score < 10', 'then', 'cut', '-f', 'id,login'),
        DuckDB: duckdb(`SELECT id, login FROM ${rows} WHERE score < 10`),
      },
    },
    {
      name: 'that CSV to NDJSON',
      target: 1,
      ours: lazyJson(csv, '-o', 'ndjson'),
      peers: { mlr: miller('--ojsonl', 'put', '$locked = boolean($locked)'), DuckDB: duckdb(`SELECT * FROM ${rows}`) },
    },
    {
      name: 'one cell of it changed in place',
      target: 1,
      copies: csv,
      ours: lazyJson('COPY', '-f', 'csv', '--in-place', '-e', `.[${EDITED_ROW}].state = "reopened"`),
      peers: { mlr: ['mlr', '-I', '--csv', 'put', `NR == ${EDITED_ROW + 1} {$state = "reopened"}`, copy] },
      expects: ',reopened,',
    },
    {
      name: 'all of it as a table',
      target: 1.5,
      ours: lazyJson(csv, '-o', 'table'),
      peers: { mlr: miller('--opprint', 'cat') },
      expects: `[${EDITED_ROW}] │ ${EDITED_ROW} │`,
    },
    {
      name: 'all of it as TSV',
      target: 1,
      ours: lazyJson(csv, '-o', 'tsv'),
      peers: { mlr: miller('--otsv', 'cat') },
      expects: `\n${EDITED_ROW}\t`,
    },
    {
      name: "its columns' figures, against Miller's summary",
      target: 1,
      ours: lazyJson(csv, '-o', 'stats'),
      peers: { mlr: miller('--opprint', 'summary') },
      expects: '8 columns',
    },
    ...logTasks(),
  ]
}
