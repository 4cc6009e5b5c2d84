/** Comments in a printed result. The result is printed without them, and they are then written into that text, as a save does. */
import { printableLines } from '../../printing/cells.js'
import type { PrintOptions } from '../../printing/options.js'
import { printedBytes } from '../../printing/printer.js'
import { OutputError } from '../../support/errors.js'
import { silentReporter } from '../../support/reporter.js'
import { commentHabits, UNWRITABLE } from '../../syntax/comment-habits.js'
import { withoutMarks } from '../../syntax/comment-styles.js'
import { commentsIn } from '../../syntax/ownership.js'
import { withSourceComments } from '../../syntax/source-comments.js'
import { DocumentText } from '../../syntax/source-text.js'
import { setComments } from '../../syntax/wanted-comments.js'
import { marksOf, unmarked, type Comments, type MarkedValue } from '../../tree/marks.js'
import { markedAtPath, type Path } from '../../tree/path.js'
import { isContainer } from '../../tree/value.js'
import type { CommentStyle } from '../../tree/written.js'
import type { Format } from '../format.js'
import { writeComments } from './write-comments.js'

interface Commented {
  readonly path: Path
  readonly comments: Comments
}

/** The text of one result with its comments. Undefined if it has none that the format's own printer leaves out. */
export function textWithComments(result: MarkedValue, format: Format, options: PrintOptions): string | undefined {
  const { style, standOnlyAbove } = format.comments!
  const all = setComments(options.comments ? withSourceComments(result, { keepsAll: true }) : result) as Commented[]
  if (all.length === 0) return undefined
  const plainOptions = { ...options, palette: undefined, forTerminal: false, sourceText: undefined }
  const plain = printedBytes(format.write!, [result], plainOptions).toString()
  const missing = options.comments ? withoutPrinted(all, result, plain, style) : all
  const inner = missing.filter(({ path }) => path.length > 0).map((one) => (standOnlyAbove ? allAbove(one) : one))
  const body = inner.length === 0 ? plain : withInnerComments(plain, inner, format)
  const root = missing.find(({ path }) => path.length === 0)?.comments
  const text = root ? withRootComments(body, root, result, style) : body
  return options.forTerminal ? printableLines(text) : text
}

/** A part that is printed in its own format has its comments already. Those that were set are kept in any case. */
function withoutPrinted(all: Commented[], result: MarkedValue, plain: string, style: CommentStyle): Commented[] {
  const printed = new Set(
    commentsIn(new DocumentText(plain, style), { start: 0, end: plain.length }).flatMap(({ start, end }) =>
      withoutMarks(plain.slice(start, end)).split('\n'),
    ),
  )
  if (printed.size === 0) return all
  const unlessPrinted = (text: string | null | undefined): string | undefined =>
    text?.split('\n').some((line) => !printed.has(line)) ? text : undefined
  return all.map(({ path, comments: { above, beside } }) => ({
    path,
    comments: {
      above: unlessPrinted(above),
      beside: unlessPrinted(beside),
      ...marksOf(markedAtPath(result, path))?.comments,
    },
  }))
}

function allAbove({ path, comments: { above, beside } }: Commented): Commented {
  return { path, comments: { above: typeof beside === 'string' ? joined(above, beside) : above } }
}

function joined(...texts: (string | null | undefined)[]): string | undefined {
  const present = texts.filter((text) => typeof text === 'string')
  return present.length > 0 ? present.join('\n') : undefined
}

function linesOf(text: string | null | undefined, style: CommentStyle): string {
  if (typeof text !== 'string') return ''
  if (UNWRITABLE.test(text)) throw new OutputError('a comment cannot hold a control character')
  return `${commentHabits(new DocumentText('', style)).linesOf(text).join('\n')}\n`
}

function withInnerComments(plain: string, wanted: readonly Commented[], format: Format): string {
  // The comments that open a text are its heading. A stand-in takes that role, so that the first entry can own its own.
  const heading = `${linesOf('heading', format.comments!.style)}\n`
  const context = { name: 'the output', format, isGuessed: false, reporter: silentReporter }
  return writeComments(Buffer.from(heading + plain), [wanted], context).toString('utf8', heading.length)
}

/** Those of a container head the text. A scalar of one line can have one beside it. */
function withRootComments(body: string, { above, beside }: Comments, root: MarkedValue, style: CommentStyle): string {
  const isScalar = !isContainer(unmarked(root))
  const besideLines = linesOf(beside, style)
  if (isScalar && /^.+\n$/.test(body) && /^.+\n$/.test(besideLines))
    return `${linesOf(above, style)}${body.trimEnd()} ${besideLines}`
  const heading = linesOf(joined(above, beside), style)
  return heading + (heading && !isScalar ? '\n' : '') + body
}
