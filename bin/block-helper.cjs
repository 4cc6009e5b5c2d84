// The second thread of src/cli/blocks/threads.ts.
const { workerData } = require('node:worker_threads')
const { loadBundle } = require('./bundle.cjs')

loadBundle('print').helpWithBlocks(workerData)
