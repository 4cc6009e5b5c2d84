// The native peers that need more than their name. docs/performance.md says how to install them.
import { spawnSync } from 'node:child_process'

/** The command that has DuckDB write the rows of a query. `options` are those of its COPY, such as `FORMAT csv`. */
export function duckdb(query, options = 'FORMAT json', file = '/dev/stdout') {
  return ['duckdb', '-c', `COPY (${query}) TO '${file}' (${options}, USE_TMP_FILE false)`]
}

/** The yq that is written in Go. Debian's `yq` is another program, and Arch calls this one `go-yq`. */
export const GO_YQ = String(spawnSync('yq', ['--version']).stdout).includes('mikefarah') ? 'yq' : 'go-yq'
