// `lazy-json check`, against check-jsonschema from conda-forge. Both use the schema of GitHub's workflows that it carries.
import { spawnSync } from 'node:child_process'
import { mkdirSync, realpathSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { dataFile } from '../data.js'
import { isInstalled, SCRATCH } from '../measure.js'
import { lazyJson } from '../tasks.js'

const PEER = 'check-jsonschema'

function workflowSchema() {
  const output = (...words) => spawnSync(words[0], words.slice(1), { encoding: 'utf8' }).stdout.trim()
  const prefix = dirname(dirname(realpathSync(output('which', PEER))))
  return output('find', join(prefix, 'lib'), '-name', 'github-workflows.json').split('\n')[0]
}

const job = (name, seed) => `  ${name}:
    runs-on: \${{ matrix.os }}
    timeout-minutes: ${10 + (seed % 20)}
    strategy:
      matrix:
        os: [ubuntu-latest, macos-latest]
        node: [20, 22]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: \${{ matrix.node }}
      - run: npm ci
      - name: Run ${name}
        if: github.event_name == 'push'
        run: npm run ${name}
        env:
          SEED: ${seed}
`

const workflow = (seed) => `name: Workflow ${seed}
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
${['lint', 'test', 'build'].map((name) => job(name, seed)).join('')}`

/** The peer prints a word of praise, and we print nothing. A fault would give either a status that stops the benchmark. */
const FINDS_NO_FAULT = { expects: '' }

function workflowTasks() {
  const schema = workflowSchema()
  mkdirSync(join(SCRATCH, 'workflows'))
  const files = Array.from({ length: 500 }, (_, seed) => join(SCRATCH, 'workflows', `${seed}.yml`))
  files.forEach((file, seed) => writeFileSync(file, workflow(seed)))
  return [
    { name: 'check one workflow', target: 0.5, runs: 11, some: files.slice(0, 1) },
    { name: 'check 500 workflows', target: 0.2, some: files },
  ].map(({ some, ...task }) => ({
    ...task,
    ...FINDS_NO_FAULT,
    ours: lazyJson('check', '--schema', schema, ...some),
    peers: { [PEER]: [PEER, '--schemafile', schema, ...some] },
  }))
}

/** The memory ratio shows whether a stream is checked in constant memory. */
function streamTask() {
  const [small, large] = [10, 100].map((megabytes) => dataFile('lines.ndjson', megabytes))
  const schema = join(SCRATCH, 'lines.schema.json')
  const [node, ...words] = lazyJson(small, '-o', 'schema')
  writeFileSync(schema, spawnSync(node, words).stdout)
  const check = (file) => lazyJson('check', '--schema', schema, file)
  return {
    name: 'check 100 MB of NDJSON',
    target: 12,
    ...FINDS_NO_FAULT,
    ours: check(large),
    peers: { 'the same in 10 MB': check(small) },
  }
}

export function tasks() {
  if (!isInstalled(PEER)) console.error(`skipped: ${PEER} is not installed (see docs/performance.md)`)
  return [...(isInstalled(PEER) ? workflowTasks() : []), streamTask()]
}
