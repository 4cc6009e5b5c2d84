/** From a loaded file and its new documents to new text, which has been read back and found right. */
import { misreadPath } from '../edit/difference.js'
import { patchedParts, type Patch } from '../edit/pieces.js'
import { ByteWindow } from '../sources/byte-window.js'
import { InputError, OutputError } from '../support/errors.js'
import { silentReporter, type Reporter } from '../support/reporter.js'
import { counted } from '../support/words.js'
import { jsonPrefix } from '../tree/json/writer.js'
import { unmarked, marksOf, haveSameMarks } from '../tree/marks.js'
import { identical } from '../tree/order.js'
import { formatPath, valueAtPath } from '../tree/path.js'
import type { Value } from '../tree/value.js'
import { isReadOnly, type Editing } from './format.js'
import { MORE, type Document, type LoadContext, type LoadedFile, type LoadOptions } from './loader.js'
import { PLAIN_SPELLING, SMALLEST_SPLICE, type EditStyle, type MarkedResults } from './splicer.js'

/** The deepest level at which a container is written anew after the smallest splice has failed. */
const DEEPEST_REWRITE = 8

/**
 * The `rewriteDepth` of each try for a format that can rewrite. First the smallest splice; then one that spells new
 * values in the plainest way; then ever larger enclosing containers written anew, up to the whole document.
 */
const REWRITE_DEPTHS = [
  SMALLEST_SPLICE,
  PLAIN_SPELLING,
  ...Array.from({ length: DEEPEST_REWRITE + 1 }, (_, tried) => DEEPEST_REWRITE - tried),
]

export interface Edited {
  /** Not yet encoded. */
  readonly text: Buffer
  /** The text in parts, where joining them can be spared. */
  readonly parts?: readonly Buffer[]
  readonly isChanged: boolean
  /** Whether the smallest splice would not do, and more had to be written anew. */
  readonly isRewritten: boolean
}

/** How a file is edited. Throws an `OutputError` if its format is read-only. */
export function checkEditable({ name, format: { editing, title } }: LoadContext): Editing {
  if (isReadOnly(editing)) throw new OutputError(`${name} is ${title}, which cannot be edited: ${editing.refusal}`)
  return editing
}

/** Throws an `OutputError` if no text can be found that reads back as the results. */
export function editText(
  file: LoadedFile,
  markedResults: MarkedResults,
  style: EditStyle = {},
  reporter: Reporter = silentReporter,
): Edited {
  const { context, documents } = file
  const editing = checkEditable(context)
  const results = markedResults.map((result) => unmarked(result))
  const isKept = ({ value, marked }: Document, at: number): boolean =>
    identical(value, results[at]) && (!marksOf(markedResults[at]) || haveSameMarks(marked ?? value, markedResults[at]!))
  if (documents.every(isKept)) return { text: file.text, isChanged: false, isRewritten: false }
  let firstFault: string | undefined
  /** The text whose comments should all be there. */
  let commented = file.text
  for (const rewriteDepth of editing.canRewrite ? REWRITE_DEPTHS : [SMALLEST_SPLICE]) {
    const spliced = editing.splice(file, results, { ...style, rewriteDepth, markedResults })
    const { expected = results.filter((result) => result !== undefined) } = spliced
    const isWidened = spliced.isRewritten === true || rewriteDepth !== SMALLEST_SPLICE
    const edited = Buffer.isBuffer(spliced.text) ? replaced(file.text, spliced.text) : patched(file.text, spliced.text)
    const isPartRight = !Buffer.isBuffer(spliced.text) && editing.readsBackAround?.(file, expected, spliced.text)
    const fault = isPartRight ? undefined : readBackFault(file, edited.text, expected, editing.readBackOptions?.(file))
    if (fault) {
      firstFault ??= fault
      if (rewriteDepth === SMALLEST_SPLICE) commented = edited.text
      continue
    }
    for (const note of spliced.notes ?? []) reporter.note(`${context.name}: ${note}`)
    if (isWidened && countComments(edited.text) < countComments(commented))
      reporter.warn(`${context.name}: a part had to be written anew, and the comments inside it are gone`)
    return Object.assign(edited, { isRewritten: isWidened })
  }
  throw new OutputError(`${context.name}: ${context.format.title} cannot hold the result: ${firstFault}`)
}

function replaced(old: Buffer, text: Buffer): Edited {
  return { text, isChanged: !text.equals(old), isRewritten: false }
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

/** Why the text is not the expected documents. Undefined if it is. */
function readBackFault(
  file: LoadedFile,
  text: Buffer,
  expected: readonly Value[],
  options?: LoadOptions,
): string | undefined {
  const { format } = file.context
  const context = { ...file.context, reporter: silentReporter, keepsSyntax: false, ...options, format }
  if (text.length === 0 && expected.length === 0) return undefined
  let count = 0
  try {
    for (const batch of format.read(ByteWindow.of(text, context.name), context)) {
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
  return count === expected.length ? undefined : `it would read back as ${counted(count, 'document')}`
}
