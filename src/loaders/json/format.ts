import { isPackedName } from '../../sources/packed/packings.js'
import { tryParseJson } from '../../tree/json/scanner.js'
import { isContainer } from '../../tree/value.js'
import { HIDING_BACKSLASH } from '../backslashes.js'
import type { LoadOptions } from '../loader.js'
import type { Format } from '../format.js'
import { commentRefusal } from './comment-refusal.js' // deferred
import { readsBackEnclosed } from './enclosed.js' // deferred
import { loadJson, loadNdjson } from './load.js'
import { recogniseJson, recogniseNdjson } from './recognise.js'
import { reindentJson } from './reindent.js' // deferred
import { spliceJson } from './splice.js' // deferred
import { jsonPrinter, ndjsonPrinter } from './write.js'

/** If the first line is a whole container, each line is read as one strict value, and any other line is an error. */
function optionsForLines(head: Buffer): LoadOptions | undefined {
  const firstLine = head.subarray(0, head.indexOf('\n') + 1)
  return isContainer(tryParseJson(firstLine)) ? { format: 'ndjson', strict: true } : undefined
}

export const JSON_FORMAT = {
  name: 'json',
  title: 'JSON',
  extensions: ['json', 'jsonc', 'geojson', 'har', 'ipynb', 'webmanifest'],
  hidesText: HIDING_BACKSLASH,
  fileNames: /^(?:composer|Pipfile|flake|deno|bun)\.lock$/,
  mediaTypes: ['application/json', 'text/json', '+json'],
  isReadInFolders: true,
  recognise: recogniseJson,
  read: loadJson,
  optionsForLines: (head, { strict }) => (strict ? undefined : optionsForLines(head)),
  isUtf8Only: true,
  isReadByJq: (fileName) => !isPackedName(fileName) && !/\.jsonc$/i.test(fileName),
  write: jsonPrinter,
  hasFunctions: true,
  // `fromjson` and `tojson` are jq's own, and keep no layout.
  nameInFunctions: 'jsonc',
  editing: {
    splice: spliceJson,
    readsBackPatches: readsBackEnclosed,
    commentRefusal,
    reindent: reindentJson,
    isPrintedAnew: ({ documents, text }, isIndentChosen) =>
      documents.length === 1 && (isIndentChosen || !text.subarray(0, -1).includes('\n')),
  },
} as const satisfies Format

export const NDJSON_FORMAT = {
  name: 'ndjson',
  aliases: ['jsonl'],
  title: 'NDJSON',
  extensions: ['ndjson', 'jsonl'],
  mediaTypes: [
    'application/x-ndjson',
    'application/ndjson',
    'application/jsonl',
    'application/x-jsonlines',
    'application/json-seq',
    'application/geo+json-seq',
  ],
  isReadInFolders: true,
  recognise: recogniseNdjson,
  read: loadNdjson,
  isUtf8Only: true,
  isStream: true,
  isCutAtLines: true,
  optionsForLines,
  isReadByJq: JSON_FORMAT.isReadByJq,
  write: ndjsonPrinter,
  editing: { splice: spliceJson, commentRefusal },
} as const satisfies Format
