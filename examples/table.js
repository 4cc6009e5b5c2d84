// A query and a table, with no terminal.
import { evaluate, loadFile, render } from 'lazy-json'

const harbour = await loadFile(new URL('harbour.yaml', import.meta.url))
const [services] = evaluate('.services | map(select(.replicas <= $most))', harbour, { variables: { most: 1 } })
process.stdout.write(render(services, { format: 'table', title: 'Single replicas', columns: ['name', 'port'] }))
