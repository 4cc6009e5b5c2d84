// A workbook beside openpyxl, and Parquet beside bare Node and DuckDB. Each file is written by its peer.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, renameSync } from 'node:fs'
import { dirname } from 'node:path'
import { fileURLToPath } from 'node:url'
import { isInstalled } from '../measure.js'
import { duckdb } from '../programs.js'
import { lazyJson } from '../tasks.js'

/** `commandFor` gives the command that writes a path. */
function madeOnce(name, commandFor) {
  const path = fileURLToPath(new URL(`../data/${name}`, import.meta.url))
  if (existsSync(path)) return path
  mkdirSync(dirname(path), { recursive: true })
  const [program, ...words] = commandFor(`${path}.part`)
  execFileSync(program, words)
  renameSync(`${path}.part`, path)
  return path
}

function skipped(peer) {
  console.error(`skipped: ${peer} is not installed (see docs/performance.md)`)
  return []
}

const WRITE_WORKBOOK = `
import datetime, openpyxl, sys
book = openpyxl.Workbook(write_only=True)
sheet = book.create_sheet()
sheet.append(['id', 'login', 'state', 'score', 'ratio', 'created', 'title'])
for n in range(200_000):
    created = datetime.datetime(2031, 1, 1) + datetime.timedelta(minutes=n, seconds=1)
    state = ['open', 'closed', 'draft'][n % 3]
    sheet.append([n, f'user{n * 7919 % 50_000}', state, n * 31 % 1000, n * 17 % 10_000 + 0.25, created, f'größe {n}'])
book.save(sys.argv[1])`

const WORKBOOK_TO_CSV = `
import csv, datetime, openpyxl, sys
rows = openpyxl.load_workbook(sys.argv[1], read_only=True, data_only=True).active.values
csv.writer(sys.stdout, lineterminator='\\n').writerows(
    [cell.isoformat() if isinstance(cell, datetime.datetime) else cell for cell in row] for row in rows)`

function workbookTasks() {
  const python = ['python3', '/usr/bin/python3'].find((name) => spawnSync(name, ['-c', 'import openpyxl']).status === 0)
  if (!python) return skipped('openpyxl')
  const workbook = madeOnce('rows.xlsx', (path) => [python, '-c', WRITE_WORKBOOK, path])
  return [
    {
      name: 'a workbook of 200,000 rows to CSV',
      target: 0.33,
      workbook,
      ours: lazyJson(workbook, '-o', 'csv'),
      peers: { openpyxl: [python, '-c', WORKBOOK_TO_CSV, workbook] },
      essenceOf: (text) => text,
    },
  ]
}

const PARQUET_ROWS = `
  SELECT n AS id, 'user' || n % 5000 AS login, md5(n::TEXT) AS digest, hash(n) % 100000 / 100 AS price,
    (n % 97)::INT AS qty, TIMESTAMP '2031-01-01' + to_seconds(n) AS created
  FROM range(2050000) AS numbers(n)`

function parquetTasks() {
  if (!isInstalled('duckdb')) return skipped('DuckDB')
  const file = madeOnce('rows.parquet', (path) => duckdb(PARQUET_ROWS, 'FORMAT parquet', path))
  const besideNode = (name, words, expects) => ({
    name,
    target: 8,
    ours: lazyJson(file, ...words),
    peers: { 'bare Node': [process.execPath, '-e', '0'] },
    expects,
  })
  return [
    besideNode('the length of 100 MB of Parquet', ['-e', 'length'], '2050000'),
    besideNode('its first 10 rows', ['--limit', '10', '-o', 'csv'], '\n9,user9,'),
    besideNode('its first frame', ['--snapshot'], 'user9'),
    {
      name: "one column's sum",
      target: 4,
      ours: lazyJson(file, '--agg', 'sum:qty', '-o', 'ndjson'),
      peers: { DuckDB: duckdb(`SELECT sum(qty)::BIGINT AS sum_qty FROM '${file}'`) },
    },
  ]
}

export const tasks = () => [...workbookTasks(), ...parquetTasks()]
