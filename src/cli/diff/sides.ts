/** Reading a pair of files, and running the steps on both. */
import { readFileSync, statSync } from 'node:fs'
import { formatOfFile } from '../../loaders/formats.js'
import { loadSource } from '../../loaders/input.js'
import type { LoadedFile } from '../../loaders/loader.js'
import { printableLines } from '../../printing/cells.js'
import { NOTHING, resultsOf, type Side } from '../../run/comparison.js'
import type { Source } from '../../sources/source.js'
import { errorCode, InputError, reasonOf, RunError } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'
import { formatPlace } from '../../support/place.js'
import type { Reporter } from '../../support/reporter.js'
import { childOf } from '../../tree/path.js'
import { counted, quoted } from '../../support/words.js'
import { listOf } from '../../tree/built.js'
import { Dict, isContainer, isNumber, type Value } from '../../tree/value.js'
import type { Request } from '../options/request.js'

const buffer = lazyModule<typeof import('node:buffer')>('node:buffer')
const crypto = lazyModule<typeof import('node:crypto')>('node:crypto')

export interface Pair {
  /** Undefined where the file is only on the other side. */
  readonly old: Source | undefined
  readonly new: Source | undefined
  /** Set for files that the user did not name one by one. They have paths or bytes, and need not hold data. */
  readonly name?: string
  /** What changed beside the content, such as the mode. */
  readonly remarks?: readonly string[]
  /** Whether the content is a link's target or a submodule's commit, and so is no data. */
  readonly isPointer?: boolean
}

export type Sides = readonly [old: Side, fresh: Side]

/** Two files that the user named. Each must hold data. */
export async function namedSides({ old, new: fresh }: Pair, request: Request): Promise<Sides> {
  return sidesOf(await load(old!, request), await load(fresh!, request), request)
}

/**
 * Two files from folders or from git. Those that hold no data are compared as text, and with `forgivesFaults` so are
 * those whose data is broken.
 */
export async function foundSides(pair: Pair, request: Request, forgivesFaults: boolean): Promise<Sides> {
  const [old, fresh] = [withContent(pair.old), withContent(pair.new)]
  if (pair.isPointer) return [textSideOf(old), textSideOf(fresh)]
  const isFormatKnown =
    request.load.format !== undefined || formatOfFile((pair.new ?? pair.old)?.fileName) !== undefined
  const asksForData = request.load.format !== undefined || request.steps.expression !== undefined
  if (!asksForData && formatOfFile((pair.new ?? pair.old)?.fileName)?.hasProse)
    return [textSideOf(old), textSideOf(fresh)]
  try {
    const files = [old && (await load(old, request)), fresh && (await load(fresh, request))]
    if (holdData(files.filter((file) => file !== undefined))) return sidesOf(files[0], files[1], request)
  } catch (error) {
    if (!(error instanceof InputError) || (isFormatKnown && !forgivesFaults)) throw error
    const where = error.place ? `${formatPlace(error.place)}: ` : ''
    if (isFormatKnown) request.console.warn(`${where}${error.message}; so it is compared as text`)
  }
  return [textSideOf(old), textSideOf(fresh)]
}

function holdData(files: readonly LoadedFile[]): boolean {
  const valuesOf = ({ documents }: LoadedFile): Value[] => documents.map(({ value }) => value)
  // Nearly any text can be taken for a YAML string or for a log, which would hide its comments or its layout.
  const isMisread = (file: LoadedFile): boolean => file.context.isGuessed && !valuesOf(file).every(isContainer)
  return !files.some(isMisread)
}

/** Such files need not be read as data, or even hold any. */
export function haveSameContent({ old, new: fresh }: Pair): boolean {
  return (
    old !== undefined && fresh !== undefined && sizeOf(old) === sizeOf(fresh) && bytesOf(old).equals(bytesOf(fresh))
  )
}

/** `added` or `removed`; or, since an empty file has no documents either, `emptied` or `was empty`. */
export function fateOf({ old, new: fresh }: Pair, isEmptyAbsent = false): string | undefined {
  if (!old || !fresh) return old ? 'removed' : 'added'
  const [wasEmpty, isEmpty] = [sizeOf(old) === 0, sizeOf(fresh) === 0]
  if (wasEmpty === isEmpty) return undefined
  if (isEmptyAbsent) return isEmpty ? 'removed' : 'added'
  return isEmpty ? 'emptied' : 'was empty'
}

function load(source: Source, { load: options, console }: Request): Promise<LoadedFile> {
  console.debug(`reading ${source.name}`)
  return loadSource(source, { ...options, keepsSyntax: false, keepsText: false }, console)
}

function sidesOf(old: LoadedFile | undefined, fresh: LoadedFile | undefined, request: Request): Sides {
  if (old && fresh) noteColumnTypes(old, fresh, request.console)
  return [sideOf(old, request), sideOf(fresh, request)]
}

/** One stray cell makes its whole column text, and then every row differs from the other table's. */
function noteColumnTypes(old: LoadedFile, fresh: LoadedFile, reporter: Reporter): void {
  const [oldRow, newRow] = [old, fresh].map(({ context, documents }) =>
    context.format.isTable ? childOf(documents[0]?.value, 0) : undefined,
  )
  if (!(oldRow instanceof Dict && newRow instanceof Dict)) return
  for (const [column, oldCell] of oldRow.entries()) {
    const cells = [oldCell, newRow.get(column)]
    if (!cells.some(isNumber) || !cells.some((cell) => typeof cell === 'string')) continue
    const [asNumbers, asText] = (isNumber(oldCell) ? [old, fresh] : [fresh, old]).map(({ context }) => context.name)
    reporter.note(
      `column ${quoted(column)} is numbers in ${asNumbers} and text in ${asText}; --strings compares all cells as text`,
    )
  }
}

function sideOf(file: LoadedFile | undefined, { steps, flags, console }: Request): Side {
  if (!file) return NOTHING
  const { name, format } = file.context
  const host = { inputName: () => name, writeDiagnostic: (text: string) => console.say(printableLines(text)) }
  const documents = file.documents
    .filter(({ isBlank }) => !isBlank)
    .map(({ value, marked, line }) => ({ value: marked ?? value, line }))
  const inputs = flags.slurp ? [{ value: listOf(documents.map(({ value }) => value)), line: 1 }] : documents
  const values = inputs.flatMap(({ value, line }) => {
    try {
      return resultsOf(steps, value, host)
    } catch (error) {
      if (!(error instanceof RunError)) throw error
      throw new RunError(`${name}:${line}: ${error.message}`, { hint: error.hint })
    }
  })
  return { values, isStream: format.isStream === true && !flags.slurp, isTable: format.isTable }
}

/** kubectl writes an empty file for an object that does not exist. */
function withContent(source: Source | undefined): Source | undefined {
  return source && sizeOf(source) > 0 ? source : undefined
}

/** The file as one string; a binary one as its size and digest. */
function textSideOf(source: Source | undefined): Side {
  if (!source) return NOTHING
  const bytes = bytesOf(source)
  const isText = bytes.length <= buffer().constants.MAX_STRING_LENGTH && !bytes.includes(0) && buffer().isUtf8(bytes)
  if (isText) return { values: [bytes.toString()], isStream: false }
  const digest = crypto().createHash('sha256').update(bytes).digest('hex')
  return { values: [`binary, ${counted(bytes.length, 'byte')}, SHA-256 ${digest}`], isStream: false }
}

function sizeOf(source: Source): number {
  return source.bytes?.length ?? reading(source, (path) => statSync(path).size)
}

function bytesOf(source: Source): Buffer {
  const { bytes } = source
  return bytes
    ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
    : reading(source, (path) => readFileSync(path))
}

function reading<Result>({ name, path }: Source, read: (path: string) => Result): Result {
  try {
    return read(path!)
  } catch (error) {
    throw errorCode(error) === undefined ? error : new InputError(`cannot read ${name}: ${reasonOf(error)}`)
  }
}
