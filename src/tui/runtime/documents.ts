/**
 * Adding and moving whole documents. A splicer can only change or drop the documents that a text has, so this is done on
 * the text: it is cut into one piece for each document, put together anew, and read back.
 */
import { misreadPath } from '../../edit/difference.js'
import { lineEndOf } from '../../edit/text/pieces.js'
import { editingOf, type Format } from '../../loaders/format.js'
import { RECORD_SEPARATOR } from '../../loaders/json/load.js'
import type { LoadedFile } from '../../loaders/loader.js'
import type { EditStyle } from '../../loaders/saving/splicer.js'
import { printedBytes } from '../../printing/printer.js'
import { InputError, OutputError } from '../../support/errors.js'
import { silentReporter } from '../../support/reporter.js'
import { EMPTY_DICT } from '../../tree/built.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { identical } from '../../tree/order.js'
import type { Value } from '../../tree/value.js'
import type { EffectOf, Message } from '../effects.js'
import { contentOf, type Model } from '../model.js'
import { styleOf } from './files/edited-texts.js'
import type { Workspace } from './workspace.js'

/** Each document's own text; or where the format has no such thing, its lines up to the next document. */
function piecesOf({ context, documents, text }: LoadedFile): string[] {
  const own = documents.map((document) => editingOf(context.format)?.documentText?.(document)?.toString())
  if (own.every((piece) => piece !== undefined)) return own
  const lines = text.toString().split(/(?<=\n)/)
  return documents.map(({ line }, at) =>
    lines.slice(at === 0 ? 0 : line - 1, (documents[at + 1]?.line ?? Infinity) - 1).join(''),
  )
}

function written(format: Format, values: readonly MarkedValue[], style: EditStyle): string {
  if (!format.write) throw new OutputError(`${format.title} holds one document`)
  return printedBytes(format.write, values, style).toString()
}

/** What the format's writer puts between two documents, such as YAML's `---`. */
function separatorOf(format: Format): string {
  const one = written(format, [EMPTY_DICT], {})
  return written(format, [EMPTY_DICT, EMPTY_DICT], {}).slice(one.length, -one.length).trim()
}

function joined(pieces: readonly string[], { context, text }: LoadedFile): Buffer {
  const [separator, eol] = [separatorOf(context.format), lineEndOf(text)]
  const hasSeparator = (piece: string): boolean => piece.startsWith(separator) || piece.includes(`\n${separator}`)
  const opensWithSeparator = text.subarray(0, separator.length).toString() === separator
  const completed = pieces.map((piece, at) => {
    // In JSON-seq every record opens with a separator, which a newly written one lacks.
    const lead = text[0] === RECORD_SEPARATOR && piece.charCodeAt(0) !== RECORD_SEPARATOR ? '\x1e' : ''
    const whole = lead + (piece.endsWith('\n') ? piece : piece + eol)
    if (at > 0 || opensWithSeparator) return hasSeparator(whole) ? whole : separator + eol + whole
    return separator !== '' && whole.startsWith(separator + eol) ? whole.slice(separator.length + eol.length) : whole
  })
  return Buffer.from(completed.join(''))
}

export function placeDocument(
  { change, value }: EffectOf<'place-document'>,
  model: Model,
  workspace: Workspace,
): Message {
  if (!workspace.canRebase) throw new OutputError('documents cannot be added or moved while more may arrive')
  const [content, style] = [contentOf(model), styleOf(model)]
  const { base } = workspace.rebased(content, workspace.editedTexts(content, style, silentReporter))
  const [anchor, position] = change.kind === 'swapped' ? change.positions : [change.beside!, change.position]
  const source = base.sources.findLastIndex(({ first }) => first <= anchor)
  const [file, { first }] = [base.files[source]!, base.sources[source]!]
  const own = piecesOf(file)
  const placed: { piece: string; value: Value }[] = own.map((piece, at) => ({
    piece,
    value: content.documents.at(first + at)!,
  }))

  if (change.kind === 'swapped') {
    if (!placed[position - first]) throw new OutputError('a document cannot be moved into another file')
    placed.splice(position - first, 0, ...placed.splice(anchor - first, 1))
  } else {
    // A document that was copied, or cut, brings its own text.
    const plain = unmarked(value!)
    const loaded = content.base?.files[source] ?? workspace.opened[source]!.file!
    const cutAt = loaded.documents.findIndex((document) => identical(document.value, plain))
    const known =
      placed.find((other) => identical(other.value, plain))?.piece ?? (cutAt < 0 ? undefined : piecesOf(loaded)[cutAt])
    const piece = known ?? written(file.context.format, [value!], style).replaceAll('\n', lineEndOf(file.text))
    placed.splice(position - first, 0, { piece, value: plain })
  }

  const refusal = new OutputError(`${file.context.name} would not read back with the document in that place`)
  try {
    const texts = base.files
      .map(({ text }) => text)
      .with(
        source,
        joined(
          placed.map(({ piece }) => piece),
          file,
        ),
      )
    const reread = workspace.rebased({ ...content, base }, texts)
    const { documents } = reread.base.files[source]!
    if (
      documents.length !== placed.length ||
      placed.some((wanted, at) => misreadPath(wanted.value, documents[at]!.value))
    )
      throw refusal
    return { kind: 'placed-document', reread, change, position }
  } catch (error) {
    throw error instanceof InputError ? refusal : error
  }
}
