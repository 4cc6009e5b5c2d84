/** `fromyaml`, `toyaml` and their kin, for both languages: the data in a string, and back. */
import { editText } from '../loaders/saving/edit-text.js' // deferred
import type { Format } from '../loaders/format.js'
import { allFormats } from '../loaders/formats.js'
import { loadText } from '../loaders/input.js'
import type { LoadedFile } from '../loaders/loader.js'
import { printerOf } from '../loaders/printer-of.js'
import { printedBytes } from '../printing/printer.js'
import { Failure } from '../support/errors.js'
import { dictOf, keyListOf, listOf } from '../tree/built.js'
import { Marked, NO_MARKS, type MarkedValue } from '../tree/marks.js'
import { Dict, isContainer, List, type Container } from '../tree/value.js'
import { placedIfAsked, unplacedIfAsked } from './places/query.js'

/** Makes the error of the language that called. */
export type Refuse = (message: string) => never

/** The text that each root was read from. An update keeps its container's origin, so an edited root is found too. */
const texts = new WeakMap<Container, LoadedFile>()

/** Where each value of such a root stood. */
const homes = new WeakMap<Container | Marked, { file: LoadedFile; key: string }>()

export function formatsWithFunctions(): Format[] {
  return allFormats().filter(({ hasFunctions }) => hasFunctions)
}

export function nameInFunctions(format: Format): string {
  return format.nameInFunctions ?? format.name
}

/** The one document of a text; a list of several; null for none. */
export function dataIn(text: string, format: Format, refuse: Refuse): MarkedValue {
  // JSON takes new comments under the name .jsonc.
  const name = format.nameInFunctions ? `string.${format.nameInFunctions}` : 'the string'
  const file = refusing(`from${nameInFunctions(format)}`, refuse, () => loadText(text, { format: format.name }, name))
  const roots = file.documents.map(({ value, marked }) => marked ?? value)
  const data = roots.length > 1 ? listOf(roots) : (roots[0] ?? null)
  if (isContainer(data)) texts.set(data.origin, file)
  return placedIfAsked(data instanceof Dict ? withTracedValues(data, file) : data)
}

/** The same object, with values that can each be told from an equal one: a scalar gets a box of its own. */
function withTracedValues(root: Dict, file: LoadedFile): Dict {
  const values = root.markedValues().map((value, at) => {
    const traced = isContainer(value) || value instanceof Marked ? value : new Marked(value, NO_MARKS)
    homes.set(identityOf(traced), { file, key: root.keyAt(at) })
    return traced
  })
  return dictOf(keyListOf(root), values, root)
}

function identityOf(value: Container | Marked): Container | Marked {
  return value instanceof Marked ? value : value.origin
}

/** The text of which data is an edit: it is that text's root, or has one of its entries, as `$defaults * .` has. */
function textBehind(data: Container): LoadedFile | undefined {
  const own = texts.get(data.origin)
  if (own || !(data instanceof Dict)) return own
  for (const [at, value] of data.markedValues().entries()) {
    const home = isContainer(value) || value instanceof Marked ? homes.get(identityOf(value)) : undefined
    if (home?.key === data.keyAt(at)) return home.file
  }
  return undefined
}

/** Data that came from a text in this format gives that text, with only its changes spliced in. */
export function textOf(given: MarkedValue, format: Format, refuse: Refuse): string {
  const data = unplacedIfAsked(given)
  return refusing(`to${nameInFunctions(format)}`, refuse, () => {
    const file = isContainer(data) ? textBehind(data) : undefined
    if (file?.context.format !== format) return printed([data], format)
    const results = file.documents.length > 1 && data instanceof List ? data.markedItems() : [data]
    if (results.length !== file.documents.length) return printed(results, format)
    return file.encode(editText(file, results).text).toString()
  })
}

function printed(results: readonly MarkedValue[], format: Format): string {
  return printedBytes(printerOf(format), results, { formulaGuard: false }).toString()
}

function refusing<Result>(name: string, refuse: Refuse, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    if (!(error instanceof Failure)) throw error
    refuse(`${name}: ${error.message}${error.place ? `, at line ${error.place.line} of the string` : ''}`)
  }
}
