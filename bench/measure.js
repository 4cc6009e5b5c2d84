// Runs whole processes, and compares their answers.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

export const SCRATCH = mkdtempSync(join(tmpdir(), 'lazy-json-bench-'))
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true }))

/** NODE_EXTRA_CA_CERTS adds about 45 ms to every start of Node. The user's config is kept out too. */
const { NODE_EXTRA_CA_CERTS, ...inherited } = process.env
export const ENV = { ...inherited, XDG_CONFIG_HOME: SCRATCH, XDG_STATE_HOME: SCRATCH }

const HAS_GNU_TIME = spawnSync('time', ['-f', '%M', 'true']).status === 0

export const isInstalled = (command) => !spawnSync(command, ['--version']).error
export const percentile = (numbers, share) =>
  numbers.toSorted((a, b) => a - b)[Math.floor(share * (numbers.length - 1))]
export const median = (numbers) => percentile(numbers, 0.5)

/** Stdout goes to the file `output`. Without GNU time there is no figure for memory. */
export function measure(words, output, env = {}) {
  const [command, ...rest] = HAS_GNU_TIME ? ['time', '-f', '%M', ...words] : words
  const fd = openSync(output, 'w')
  const start = performance.now()
  const { status, stderr } = spawnSync(command, rest, { stdio: ['ignore', fd, 'pipe'], env: { ...ENV, ...env } })
  const seconds = (performance.now() - start) / 1000
  closeSync(fd)
  if (status !== 0) throw new Error(`${words.join(' ')} failed: ${stderr}`)
  return { seconds, megabytes: HAS_GNU_TIME ? (Number(/\d+\s*$/.exec(stderr)) * 1024) / 1e6 : NaN }
}

/** Equal for the same JSON values, whatever their layout and key order. */
export function digestOf(text) {
  const sorted = (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value
  const hash = createHash('sha256')
  for (const part of text.trim().split(/\n(?=[^\s\]}])/)) hash.update(JSON.stringify(JSON.parse(part), sorted))
  return hash.digest('hex')
}

export const readText = (path) => readFileSync(path, 'utf8')
