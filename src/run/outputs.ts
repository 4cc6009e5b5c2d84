/** What `-o` can name: a view, or a format that has a writer. */
import { lostMark, nonFiniteIn } from '../edit/losses.js'
import { otherKindNamedBy } from '../loaders/detection/other-names.js'
import type { Format } from '../loaders/format.js'
import { allFormats, formatOfFile, type WritableFormatName } from '../loaders/formats.js'
import { JSON_FORMAT } from '../loaders/json/format.js'
import { printerOf } from '../loaders/printer-of.js'
import type { PrintOptions } from '../printing/options.js'
import { printedBytes, type PrinterFactory } from '../printing/printer.js'
import { VIEWS, type View } from '../render/views.js'
import { hasReadOnlyPacking } from '../sources/packed/packings.js'
import { OutputError } from '../support/errors.js'
import type { Reporter } from '../support/reporter.js'
import type { MarkedValue } from '../tree/marks.js'
import type { Value } from '../tree/value.js'
import { flatteningPrinter } from './flat-settings.js' // deferred

export type OutputFormat = (typeof VIEWS)[number]['name'] | WritableFormatName

export interface Output extends View {
  /** Set if it is a data format. */
  readonly format?: Format
}

function allOutputs(): Output[] {
  const written = allFormats().flatMap((format) =>
    format.write ? { name: format.name, write: withFlattening(printerOf(format), format), format } : [],
  )
  return [...VIEWS, ...written]
}

function withFlattening(write: PrinterFactory, format: Format): PrinterFactory {
  if (!format.flatName) return write
  return (sink, options) =>
    options.flatten ? flatteningPrinter(write(sink, options), format, options) : write(sink, options)
}

export function outputNames(): string[] {
  return allOutputs().map(({ name }) => name)
}

/** `name` must be one of `outputNames`. */
export function outputNamed(name: string): Output {
  return allOutputs().find((output) => output.name === name)!
}

/** A format that has no writer, or whose writer prints no text, is written as JSON. */
export function outputOfFormat(format: Format): Output {
  return outputNamed((format.write && !format.binary ? format : JSON_FORMAT).name)
}

/** How a file of this name is written. Undefined if the name does not tell. Throws an `OutputError` if it tells of something that is not written here. */
export function outputOfFile(path: string): Output | undefined {
  const name = path.toLowerCase().replace(/\.gz$/, '')
  const view = allOutputs().find(({ extensions }) => extensions?.some((end) => name.endsWith(`.${end}`)))
  const format = hasReadOnlyPacking(path) ? undefined : formatOfFile(path)
  // Excel refuses a workbook whose extension promises macros that it lacks.
  const isWritten = format?.write && (!format.binary || name.endsWith(`.${format.extensions[0]}`))
  if (view) return view
  if (isWritten)
    return { ...outputNamed(format.name), write: outputNamed(format.writerNameFor?.(name) ?? format.name).write }
  const kind = format?.write ? `${format.title} with macros` : (format?.title ?? otherKindNamedBy(path))
  if (kind === undefined) return undefined
  throw new OutputError(`${path} is ${kind} by its name, which cannot be written; try .json, .yaml or .csv`)
}

export function renderText(results: readonly Value[], name: string, options: PrintOptions): string {
  return printedBytes(outputNamed(name).write, results, options).toString()
}

/** What to say if the output cannot hold a mark that changes the meaning of something in the result. */
export function lostMarkNote(result: MarkedValue, { name, format }: Output): string | undefined {
  const lost = format?.holdsMarks ? undefined : lostMark(result)
  return lost && `${format?.title ?? `-o ${name}`} cannot hold ${lost}; -o yaml keeps it, and any like it`
}

/** Says the first such note of some results. */
export function noteLostMark(results: readonly MarkedValue[], output: Output, reporter: Reporter): void {
  for (const result of results) {
    const note = lostMarkNote(result, output)
    if (note !== undefined) return reporter.note(note)
  }
}

/** Once results are written, says if a NaN or an infinity in them has become another value. Gives whether it did. */
export function noteNonFinite(results: readonly MarkedValue[], { name, format }: Output, reporter: Reporter): boolean {
  for (const result of format?.holdsNonFinite ? [] : results) {
    const number = nonFiniteIn(result)
    if (number === undefined) continue
    const [what, standIn] = Number.isNaN(number) ? ['NaN (.nan)', 'null'] : ['an infinity (.inf)', 'the largest number']
    reporter.note(
      `${format?.title ?? `-o ${name}`} cannot hold ${what}, and has ${standIn} in its place; -o yaml keeps it`,
    )
    return true
  }
  return false
}

export function canFlatten(output: Output): boolean {
  return hasColumns(output) || output.format?.flatName !== undefined
}

export function hasColumns(output: Output): boolean {
  return output.hasColumns ?? output.format?.isTable ?? false
}
