import type { Format } from '../format.js'
import { loadParquet } from './load.js' // deferred

export const PARQUET_FORMAT = {
  name: 'parquet',
  title: 'Parquet',
  extensions: ['parquet'],
  mediaTypes: ['application/vnd.apache.parquet', 'application/x-parquet'],
  // A text may open with PAR1 too, and then has no control character next. An encrypted file opens with PARE.
  binary: { signature: /^PAR[1E](?:[\0-\x08\x0e-\x1f]|[^]{1,3}\0)/ },
  read: loadParquet,
  editing: { refusal: 'it is read-only; -o and :export write its rows in another format' },
  isTable: true,
} as const satisfies Format
