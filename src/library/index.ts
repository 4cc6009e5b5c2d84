/// <reference types="node" preserve="true" />
/** The library, `lazy-json`. It loads no terminal code. */
import { colorDepth } from '../config/colors.js'
import { DEFAULT_THEME } from '../config/settings.js'
import { builtInThemes, paletteOf, themeNamed } from '../config/themes.js'
import { checkTableOptions } from '../loaders/table-options.js'
import { dialectNames, formatNames, type FormatName } from '../loaders/formats.js'
import { loadSource, loadText } from '../loaders/input.js'
import type { LoadedFile, LoadOptions as AllLoadOptions } from '../loaders/loader.js'
import type { EditStyle } from '../loaders/saving/splicer.js'
import { gridOf } from '../printing/grid.js'
import { hasLooseLines, onlyRecords } from '../printing/loose-lines.js'
import type { ColumnHint, RenderOptions as LayoutOptions } from '../printing/options.js'
import { printedBytes } from '../printing/printer.js'
import { columnHintsOf } from '../render/schema.js'
import { bareText } from '../printing/summary.js'
import { editedFile } from '../run/edit-file.js'
import { outputNamed, outputNames, renderText, type OutputFormat } from '../run/outputs.js'
import { archivedSource } from '../sources/packed/archived-source.js'
import { fileSource } from '../sources/source.js'
import { silentReporter } from '../support/reporter.js'
import { listOf } from '../tree/built.js'
import { fromJS } from '../tree/convert.js'
import { parsePath, resolvePath } from '../tree/path-parser.js'
import type { Path } from '../tree/path.js'
import type { Value } from '../tree/value.js'
import { checkChoice, queryOf, type EvaluateOptions } from './options.js'

export type { FormatName as Format } from '../loaders/formats.js'
export type { CustomFunction, Language } from '../query/query.js'
export type { ColumnHint } from '../printing/options.js'
export type { OutputFormat } from '../run/outputs.js'
export { CompileError, Failure, InputError, OutputError, RunError, UsageError } from '../support/errors.js'
export { fromJS, toJS } from '../tree/convert.js'
export { ExactNumber } from '../tree/number.js'
export type { Path } from '../tree/path.js'
export { Dict, List, type Value } from '../tree/value.js'
export { check, type SchemaFault } from './check.js'
export { diff, type Difference, type DiffOptions } from './diff.js'
export { evaluate } from './evaluate.js'
export { grep, type GrepHit, type GrepOptions, type GrepQuery } from './grep.js'
export { commentOf, placeOf, type NodeComments, type Place } from './places.js'
export { queryRows, type RowOptions } from './row-steps.js'
export type { EvaluateOptions }

export interface LoadOptions extends Omit<AllLoadOptions, 'keepsSyntax' | 'noteIfNoTable' | 'wantedFields'> {
  readonly format?: FormatName
}

export interface RenderOptions extends LayoutOptions {
  /** `table` by default. */
  readonly format?: OutputFormat
  /** Colour, in a built-in theme. */
  readonly color?: boolean
  readonly theme?: string
  /** As for `parseSchema`; it stands in for `columnHints`. */
  readonly schema?: unknown
}

export interface EditOptions extends LoadOptions, EvaluateOptions, EditStyle {
  /** Take a result that drops a document, turns it into a scalar, or is just a part of it. */
  readonly force?: boolean
}

function checkLoadOptions(options: LoadOptions): void {
  checkChoice('format', options.format, formatNames())
  checkChoice('dialect', options.dialect, dialectNames())
  checkTableOptions(options)
}

function valueOf({ documents }: LoadedFile): Value {
  return documents.length === 1 ? documents[0]!.value : listOf(documents.map(({ value }) => value))
}

/** A list unless there is exactly one document. Without `format`, the content tells. */
export function load(input: string | Uint8Array | ArrayBuffer, options: LoadOptions = {}): Value {
  checkLoadOptions(options)
  return valueOf(
    loadText(input instanceof ArrayBuffer ? new Uint8Array(input) : input, {
      ...options,
      keepsSyntax: false,
      keepsText: false,
    }),
  )
}

export async function loadFile(path: string | URL, options: LoadOptions = {}): Promise<Value> {
  checkLoadOptions(options)
  const name = typeof path === 'string' ? path : (await import('node:url')).fileURLToPath(path)
  const source = archivedSource(name) ?? fileSource(name)
  return valueOf(await loadSource(source, { ...options, keepsSyntax: false, keepsText: false }, silentReporter))
}

/** The node at a path in any spelling, or at a list of steps. Undefined if there is none. */
export function nodeAt(value: unknown, path: string | Path): Value | undefined {
  const { value: node, found } = resolvePath(fromJS(value), typeof path === 'string' ? parsePath(path) : path)
  return found ? node : undefined
}

/** The header and then the rows, as `-o csv` lays them out. Strings are bare, and nested values are JSON. */
export function rows(
  value: unknown,
  options: Pick<LayoutOptions, 'columns' | 'columnOrder' | 'hiddenColumns' | 'flatten' | 'headerless'> = {},
): string[][] {
  const tree = fromJS(value)
  const grid = gridOf(hasLooseLines(tree, options) ? onlyRecords(tree) : tree, options)
  const cells = (at: number): string[] => grid.row(at).map((cell) => (cell === undefined ? '' : bareText(cell)))
  return [[...grid.columns], ...Array.from({ length: grid.size }, (_, at) => cells(at))]
}

/** The text that the command prints into a pipe. A workbook is bytes. */
export function render(value: unknown, options: RenderOptions & { readonly format: 'xlsx' }): Uint8Array
export function render(value: unknown, options?: RenderOptions): string
export function render(
  value: unknown,
  { format = 'table', color, theme = DEFAULT_THEME, schema, ...options }: RenderOptions = {},
): string | Uint8Array {
  checkChoice('format', format, outputNames())
  const palette = color ? paletteOf(themeNamed(builtInThemes(), theme), colorDepth(process.env)) : undefined
  const columnHints = schema === undefined ? options.columnHints : parseSchema(schema)
  const { write, format: data } = outputNamed(format)
  const [results, printOptions] = [[fromJS(value)], { ...options, palette, columnHints }]
  return data?.binary ? printedBytes(write, results, printOptions) : renderText(results, format, printOptions)
}

/** The column hints of a JSON Schema, which is given as text, bytes, a value or plain data. */
export function parseSchema(schema: unknown): Record<string, ColumnHint> {
  return columnHintsOf(typeof schema === 'string' || schema instanceof Uint8Array ? load(schema) : fromJS(schema))
}

/** The text with only the bytes of what the expression changed replaced. Bytes give bytes, in their own encoding. */
export function edit(text: string, expression: string, options?: EditOptions): string
export function edit(text: Uint8Array, expression: string, options?: EditOptions): Uint8Array
export function edit(text: string | Uint8Array, expression: string, options: EditOptions = {}): string | Uint8Array {
  checkLoadOptions(options)
  const steps = { expression: queryOf(expression, options) }
  const file = loadText(text, options)
  const edited = editedFile(file, { steps, force: options.force }, options)
  if (!edited.isChanged) return text
  const bytes = file.encode(edited.text)
  return typeof text === 'string' ? bytes.toString() : bytes
}
