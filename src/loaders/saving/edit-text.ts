/** From a loaded file and its new documents to new text, which has been read back and found right. */
import { misreadPath } from '../../edit/difference.js'
import { lostMark, reshapes, roundedInteger } from '../../edit/losses.js'
import { joinedPatch, patchedParts, type Patch } from '../../edit/text/pieces.js'
import { ByteWindow } from '../../sources/byte-window.js'
import { InputError, OutputError } from '../../support/errors.js'
import { silentReporter, type Reporter } from '../../support/reporter.js'
import { counted } from '../../support/words.js'
import { addsComment, isOnlyBrought, wantedComments } from '../../syntax/wanted-comments.js'
import { jsonPrefix } from '../../tree/json/writer.js'
import { unmarked, marksOf, haveSameMarks, type MarkedValue } from '../../tree/marks.js'
import { identical } from '../../tree/order.js'
import { formatPath, valueAtPath } from '../../tree/path.js'
import type { Value } from '../../tree/value.js'
import { isReadOnly, type Editing } from '../format.js'
import { MORE, type Document, type LoadContext, type LoadedFile, type LoadOptions } from '../loader.js'
import type { NewText } from './new-text.js'
import { PLAIN_SPELLING, SMALLEST_SPLICE, type EditStyle, type MarkedResults } from './splicer.js'
import { writeComments } from './write-comments.js' // deferred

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
    const { text, expected = markedResults.filter((result) => result !== undefined) } = spliced
    const isWidened = spliced.isRewritten === true || rewriteDepth !== SMALLEST_SPLICE
    const change = Array.isArray(text) ? joinedPatch(file.text, text) : text
    let edited = Buffer.isBuffer(change) ? replaced(file.text, change) : patched(file.text, change)
    const isReadInPart = !Buffer.isBuffer(text) && editing.readsBackPatches?.(file, expected, [text].flat()) === true
    const newText: NewText = {
      // A large text is joined only if it is asked for.
      get text() {
        return edited.text
      },
      change: Buffer.isBuffer(change) ? { start: 0, end: file.text.length, bytes: change } : change,
      patches: Array.isArray(text) ? text : undefined,
      isReadInPart,
    }
    const ownFault = isReadInPart
      ? undefined
      : readBackFault(file, edited.text, expected, editing.readBackOptions?.(file))
    const fault = ownFault ?? editing.outsideFault?.(file, newText, expected)
    if (fault) {
      firstFault ??= fault
      if (rewriteDepth === SMALLEST_SPLICE) commented = edited.text
      continue
    }
    for (const note of spliced.notes ?? []) reporter.note(`${context.name}: ${note}`)
    for (const warning of spliced.warnings ?? []) reporter.warn(`${context.name}: ${warning}`)
    edited = withComments(file, edited, markedResults, expected, style)
    if (editing.tidy) edited = replaced(file.text, editing.tidy(file, edited.text))
    const mayHaveDropped = isWidened || (reporter !== silentReporter && isReshaped(file, markedResults))
    if (mayHaveDropped && countComments(edited.text) < countComments(commented))
      reporter.warn(`${context.name}: a part had to be written anew, and some comments are gone`)
    if (reporter !== silentReporter)
      reportLosses(file, markedResults, Buffer.isBuffer(change) ? change : change.bytes, reporter)
    return Object.assign(edited, { isRewritten: isWidened })
  }
  throw new OutputError(`${context.name}: ${context.format.title} cannot hold the result: ${firstFault}`)
}

/** The edited text with the comments that were set, and with those of the entries that moved. */
function withComments(
  file: LoadedFile,
  edited: Edited,
  results: MarkedResults,
  expected: readonly MarkedValue[],
  { copies }: EditStyle,
): Edited {
  const { context, documents } = file
  let wanted = documents.flatMap(({ value }, at) =>
    results[at] === undefined ? [] : [wantedComments(value, results[at], copies)],
  )
  if (wanted.every(({ length }) => length === 0)) return edited
  const editing = checkEditable(context)
  const refusal = wanted.flat().some(addsComment) ? editing.commentRefusal?.(file) : undefined
  if (refusal) {
    wanted = wanted.map((some) => some.filter((one) => !isOnlyBrought(one)))
    if (wanted.flat().some(addsComment)) throw refusal
  }
  const text = writeComments(edited.text, wanted, context)
  const change = { start: 0, end: file.text.length, bytes: text }
  const fault =
    text === edited.text ? undefined : editing.outsideFault?.(file, { text, change, isReadInPart: false }, expected)
  if (fault) throw new OutputError(`${context.name}: ${context.format.title} cannot hold a comment there: ${fault}`)
  return replaced(file.text, text)
}

/** The length of 2^53. */
const LARGE_DIGITS = 16
const POINT = 0x2e
const PLUS = 0x2b
const LETTER_E = 0x65

/** Only a text with so many digits before any point, or with an exponent such as `e+17`, can hold an integer that was rounded. */
function mayHaveLargeNumber(text: Buffer): boolean {
  const isDigit = (at: number): boolean => text[at]! >= 0x30 && text[at]! <= 0x39
  for (let at = text.indexOf(PLUS); at >= 0; at = text.indexOf(PLUS, at + 1)) {
    if (text[at - 1] === LETTER_E && isDigit(at - 2) && isDigit(at + 1)) return true
  }
  // Each place is checked from its end, so that one byte which is no digit rules out all the places that hold it.
  for (let start = 0; start + LARGE_DIGITS <= text.length;) {
    let at = start + LARGE_DIGITS - 1
    while (at >= start && isDigit(at)) at--
    if (at >= start) start = at + 1
    else if (text[at] !== POINT) return true
    else while (isDigit(start)) start++
  }
  return false
}

/** `changed` is the part of the new text that differs. */
function reportLosses(
  { context, documents, text }: LoadedFile,
  results: MarkedResults,
  changed: Buffer,
  reporter: Reporter,
): void {
  const { name, format } = context
  const firstOf = (find: (before: Value, after: MarkedValue) => string | undefined): string | undefined =>
    documents.reduce<string | undefined>((found, { value }, at) => found ?? find(value, results[at] ?? null), undefined)
  const lost = firstOf((before, after) => lostMark(after, format.holdsMarks, before))
  if (lost) reporter.note(`${name}: ${format.title} cannot hold ${lost}, so it was left out`)
  // Rounding can also swallow a change, and so leave the number out of the part that differs.
  const searchesOld = changed.length === 0 || text.length <= SMALL_FILE_BYTES
  const mayBeRounded = mayHaveLargeNumber(changed) || (searchesOld && mayHaveLargeNumber(text))
  const rounded = mayBeRounded ? firstOf(roundedInteger) : undefined
  if (rounded)
    reporter.warn(
      `${name}: ${rounded} may be rounded, as jq's arithmetic is exact only up to 2^53; CEL's is up to 2^63`,
    )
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

/** A larger file is spared the searches for rare losses, which walk all of its text or all that changed. */
const SMALL_FILE_BYTES = 1024 * 1024

/** A list that becomes an object, or the reverse, is written anew even by the smallest splice. */
function isReshaped({ text, documents }: LoadedFile, results: MarkedResults): boolean {
  if (text.length > SMALL_FILE_BYTES || countComments(text) === 0) return false
  return documents.some(({ value }, at) => reshapes(value, results[at] ?? null))
}

function countComments(text: Buffer): number {
  return text.toString().match(/(^|\s)(#|\/[/*]\s)/g)?.length ?? 0
}

/** Why the text is not the expected documents. Undefined if it is. */
export function readBackFault(
  file: LoadedFile,
  text: Buffer,
  expected: readonly MarkedValue[],
  options?: LoadOptions,
): string | undefined {
  const { format } = file.context
  const context = { ...file.context, reporter: silentReporter, keepsSyntax: false, ...options, format }
  if (text.length === 0 && expected.length === 0) return undefined
  const holdsTags = format.withTag !== undefined
  let count = 0
  try {
    for (const batch of format.read(ByteWindow.of(text, context.name), context)) {
      for (const { value, marked } of batch === MORE ? [] : batch) {
        const wanted = expected[count++]
        const path = wanted === undefined ? undefined : misreadPath(wanted, marked ?? value, holdsTags)
        if (path) return `${formatPath(path)} would read back as ${jsonPrefix(valueAtPath(value, path) ?? null, 40)}`
      }
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return `it would not read back (${error.message})`
  }
  return count === expected.length ? undefined : `it would read back as ${counted(count, 'document')}`
}
