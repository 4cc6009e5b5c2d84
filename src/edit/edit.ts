/** From a loaded file and its new documents to new text, which has been read back and found right. */
import type { CsvDocument } from '../loaders/csv/load.js'
import { FORMAT_TABLE } from '../loaders/formats.js'
import { endsLinesWithCr, MORE, type Format, type LoadContext, type LoadedFile } from '../loaders/loader.js'
import { ByteWindow } from '../sources/byte-window.js'
import { InputError, OutputError } from '../support/errors.js'
import { lazyModule } from '../support/package.js'
import { silentReporter, type Reporter } from '../support/reporter.js'
import { counted } from '../support/words.js'
import { jsonPrefix } from '../tree/json/writer.js'
import { identical } from '../tree/order.js'
import { formatPath, valueAtPath } from '../tree/path.js'
import type { Value } from '../tree/value.js'
import { spliceCsv } from './csv/splice.js'
import { misreadPath } from './difference.js'
import { readsBackEnclosed } from './enclosed.js'
import { spliceJson } from './json.js'
import { patchedParts, type Patch } from './pieces.js'
import type { EditStyle, Results, Splicer } from './splicer.js'
import { spliceToml } from './toml/splice.js'
import { spliceYaml } from './yaml/splice.js'

const smolToml = lazyModule<typeof import('smol-toml')>('smol-toml')

/** If a splice reads back wrong, ever larger enclosing nodes are written anew. The second try only reuses less. */
const WIDENING = [Infinity, 1e6, 8, 7, 6, 5, 4, 3, 2, 1, 0]

const SPLICERS: Readonly<Partial<Record<Format, { splice: Splicer; depths: readonly number[] }>>> = {
  json: { splice: spliceJson, depths: [Infinity] },
  ndjson: { splice: spliceJson, depths: [Infinity] },
  yaml: { splice: spliceYaml, depths: WIDENING },
  toml: { splice: spliceToml, depths: WIDENING },
  csv: { splice: spliceCsv, depths: [Infinity] },
  tsv: { splice: spliceCsv, depths: [Infinity] },
}

export interface Edited {
  /** Not yet encoded. */
  readonly text: Buffer
  /** The text in parts, where joining them can be spared. */
  readonly parts?: readonly Buffer[]
  readonly isChanged: boolean
  /** Whether the smallest splice would not do, and more had to be written anew. */
  readonly isRewritten: boolean
}

export function checkEditable({ name, format }: LoadContext): void {
  if (!SPLICERS[format])
    throw new OutputError(`${name} is a JWT, which cannot be edited: its signature would not match`)
}

/** Throws an `OutputError` if no text can be found that reads back as the results. */
export function editText(
  file: LoadedFile,
  results: Results,
  style: EditStyle = {},
  reporter: Reporter = silentReporter,
): Edited {
  const { context, documents } = file
  checkEditable(context)
  if (documents.every(({ value }, at) => identical(value, results[at])))
    return { text: file.text, isChanged: false, isRewritten: false }
  const { splice, depths } = SPLICERS[context.format]!
  let complaint: string | undefined
  /** The text whose comments should all be there. */
  let commented = file.text
  for (const rewriteDepth of depths) {
    const {
      text: spliced,
      expected = results.filter((result) => result !== undefined),
      carried = 0,
      isRewritten = false,
    } = splice(file, results, { ...style, rewriteDepth })
    if (!Buffer.isBuffer(spliced) && readsBackEnclosed(file, expected, spliced)) return patched(file.text, spliced)
    let text = Buffer.isBuffer(spliced) ? spliced : patched(file.text, spliced).text
    if (depths === WIDENING && endsLinesWithCr(file.text)) text = Buffer.from(text.toString().replaceAll('\n', '\r'))
    const fault = readBackFault(file, text, expected)
    complaint ??= fault
    if (fault && rewriteDepth === Infinity) commented = text
    if (fault) continue
    const isWidened = isRewritten || rewriteDepth < Infinity
    if (carried > 0)
      reporter.note(`${context.name}: the edit at an anchor also changes ${counted(carried, 'alias', 'aliases')}`)
    if (isWidened && countComments(text) < countComments(commented)) {
      reporter.warn(`${context.name}: a part had to be written anew, and the comments inside it are gone`)
    }
    return { text, isChanged: !text.equals(file.text), isRewritten: isWidened }
  }
  throw new OutputError(`${context.name}: ${context.format.toUpperCase()} cannot hold the result: ${complaint}`)
}

function patched(old: Buffer, patch: Patch): Edited {
  const parts = patchedParts(old, patch)
  const filled = parts.filter(({ length }) => length > 0)
  let joined = filled.length === 1 ? filled[0] : undefined
  return {
    parts,
    get text() {
      return (joined ??= Buffer.concat(parts))
    },
    isChanged: !patch.bytes.equals(old.subarray(patch.start, patch.end)),
    isRewritten: false,
  }
}

function countComments(text: Buffer): number {
  return text.toString().match(/(^|\s)#/g)?.length ?? 0
}

function readBackFault(file: LoadedFile, text: Buffer, expected: readonly Value[]): string | undefined {
  const { format } = file.context
  // Rows are compared as cell text, since an edit may change a column's type.
  const delimiter =
    format === 'csv' || format === 'tsv' ? (file.documents[0] as CsvDocument).syntax!.dialect.separator : undefined
  // YAML must satisfy the parser that the next edit will use, which is the stricter one.
  const keepsSyntax = format === 'yaml'
  const context = { ...file.context, reporter: silentReporter, keepsSyntax, strings: true, delimiter }
  if (text.length === 0 && expected.length === 0) return undefined
  let count = 0
  try {
    for (const batch of FORMAT_TABLE[format].load(ByteWindow.of(text, context.name), context)) {
      for (const { value } of batch === MORE ? [] : batch) {
        const wanted = expected[count++]
        const path = wanted === undefined ? undefined : misreadPath(wanted, value)
        if (path) return `${formatPath(path)} would read back as ${jsonPrefix(valueAtPath(value, path) ?? null, 40)}`
      }
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return `it would not read back (${error.message})`
  }
  if (format === 'toml' && !isTomlToOthers(text) && isTomlToOthers(file.text))
    return 'a second TOML reader refuses the new text'
  return count === expected.length ? undefined : `it would read back as ${counted(count, 'document')}`
}

function isTomlToOthers(text: Buffer): boolean {
  try {
    smolToml().parse(text.toString(), { integersAsBigInt: 'asNeeded' })
    return true
  } catch {
    return false
  }
}
