import type { Format } from '../format.js'
import { loadKlog } from './load.js' // deferred
import { recogniseKlog } from './recognise.js'

export const KLOG_FORMAT = {
  name: 'klog',
  title: 'a Kubernetes log',
  extensions: [],
  recognise: recogniseKlog,
  read: loadKlog,
  isStream: true,
  isCutAtLines: true,
  editing: { refusal: 'its lines are not written back' },
} as const satisfies Format
