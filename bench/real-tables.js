// Real tables of the seeded ones' sizes: the first rows of vega-datasets' three million flights, as DuckDB writes them.
import { execFileSync } from 'node:child_process'
import { existsSync, renameSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { packagePath } from './packages.js'
import { duckdb } from './programs.js'

export const flightsParquet = () => packagePath('vega-datasets', 'data/flights-3m.parquet')

function flightsAs(name, format, rowCount) {
  const path = fileURLToPath(new URL(`data/${name}`, import.meta.url))
  if (existsSync(path)) return path
  const query = `SELECT * FROM '${flightsParquet()}' LIMIT ${rowCount}`
  const [program, ...words] = duckdb(query, `FORMAT ${format}`, `${path}.part`)
  execFileSync(program, words)
  renameSync(`${path}.part`, path)
  return path
}

export const flightsCsv = () => flightsAs('flights.csv', 'csv', 1_400_000)
export const flightsNdjson = () => flightsAs('flights.ndjson', 'json', 1_200_000)
