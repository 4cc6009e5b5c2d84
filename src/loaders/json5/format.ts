import { HIDING_BACKSLASH } from '../backslashes.js'
import { SLASH_COMMENTS } from '../../syntax/comment-styles.js'
import type { Format } from '../format.js'
import { loadJson5, type Json5Document } from './load.js' // deferred
import { recogniseJson5 } from './recognise.js'
import { spliceJson5 } from './splice.js' // deferred
import { json5Printer } from './write.js' // deferred

export const JSON5_FORMAT = {
  name: 'json5',
  title: 'JSON5',
  extensions: ['json5'],
  hidesText: HIDING_BACKSLASH,
  mediaTypes: ['application/json5'],
  recognise: recogniseJson5,
  read: loadJson5,
  write: json5Printer,
  comments: { style: SLASH_COMMENTS },
  holdsNonFinite: true,
  editing: {
    splice: spliceJson5,
    documentText: ({ syntax }: Json5Document) => syntax && Buffer.from(syntax.text),
  },
} as const satisfies Format
