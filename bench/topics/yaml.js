// YAML against gojq, TOML against smol-toml, and the edit of a small file against Node's own start.
import { lazyJson } from '../tasks.js'
import { lockFile, manifestsFile, openApiFile, valuesFile } from '../yaml-data.js'

const gojq = (...words) => ({ gojq: ['gojq', '--yaml-input', ...words] })
const SMOL_TOML = `const { package: all } = require('smol-toml').parse(require('fs').readFileSync(process.argv[1], 'utf8'))
  console.log(JSON.stringify(all[9000].name))`

const editOf = (file, edit) => ({
  copies: file,
  ours: lazyJson('COPY', '-f', file.split('.').at(-1), '--in-place', '-e', `${edit} = "changed"`),
  expects: 'changed',
})

/** gojq respells dates, so most answers are only searched for a word. */
function yamlTasks(shape, file, { lookup, part, inPart, edit }) {
  return [
    { name: 'a lookup', target: 0.4, ours: lazyJson(file, '-c', '-e', lookup), peers: gojq('-c', lookup, file) },
    {
      name: 'a part as YAML',
      target: 0.4,
      ours: lazyJson(file, '-o', 'yaml', '-e', part),
      peers: gojq('--yaml-output', part, file),
      expects: inPart,
    },
    {
      name: 'all of it as JSON',
      target: 0.6,
      ours: lazyJson(file, '-q', '-o', 'json'),
      peers: gojq('.', file),
      expects: inPart,
    },
    {
      name: "the TUI's first frame",
      target: 0.5,
      ours: lazyJson(file, '--snapshot'),
      peers: gojq('length', file),
      expects: 'yaml',
    },
    {
      name: 'one value changed in place',
      target: 0.3,
      ...editOf(file, edit),
      peers: gojq('--yaml-output', `${edit} = "changed"`, file),
    },
  ].map((task) => ({ ...task, name: `${task.name} (${shape})` }))
}

export function tasks() {
  const one = 'select(.metadata.name == "service-5000")'
  const bareNode = { node: [process.execPath, '-e', ''] }
  const openApi = {
    lookup: '.info.title',
    part: '.components.schemas.repository',
    inPart: 'full_name',
    edit: '.components.schemas.repository.title',
  }
  const lock = lockFile(5000)
  return [
    ...yamlTasks('OpenAPI, 10 MB', openApiFile(), openApi),
    ...yamlTasks('Kubernetes, 10 MB', manifestsFile(10_000), {
      lookup: `${one} | .spec.replicas`,
      part: `${one} | .spec`,
      inPart: 'service-5000',
      edit: `(${one} | .metadata.namespace)`,
    }),
    ...yamlTasks('values, 10 MB', valuesFile(10_000), {
      lookup: '.component5000.replicas',
      part: '.component5000',
      inPart: 'sleep 1',
      edit: '.component5000.replicas',
    }),
    {
      name: 'a lookup in 100 MB of OpenAPI',
      target: 12,
      ours: lazyJson(openApiFile(10), '-e', openApi.lookup),
      peers: { 'the same in 10 MB': lazyJson(openApiFile(), '-e', openApi.lookup) },
    },
    {
      name: 'an edit of 200 KB of YAML',
      target: 2.5,
      runs: 21,
      ...editOf(valuesFile(200), '.component100.replicas'),
      peers: bareNode,
    },
    {
      name: 'an edit of 200 KB of TOML',
      target: 2.5,
      runs: 21,
      ...editOf(lockFile(200), '.package[300].version'),
      peers: bareNode,
    },
    {
      name: 'a lookup in 5 MB of TOML',
      target: 1.5,
      ours: lazyJson(lock, '-e', '.package[9000].name'),
      peers: { 'smol-toml': [process.execPath, '-e', SMOL_TOML, lock] },
    },
  ]
}
