/**
 * Prints a large file of lines block by block, so that two cores can share it and no record outlives its block. This
 * takes only the plain case, in which each record is on its own. At the first block with anything else it stops, and the
 * ordinary reader takes the file from its start and passes over the documents that are done. So every error, warning
 * and line number is that reader's.
 */
import { JSON_FORMAT } from '../../loaders/json/format.js'
import { rawPrinter } from '../../printing/plain-lines.js'
import type { Source } from '../../sources/source.js'
import { isTerminal } from '../console/console.js'
import { chosenOutput } from '../options/print-options.js'
import type { Request } from '../options/request.js'
import { BLOCK_BYTES, blockFileOf, type BlockFile } from './block-file.js'
import { BlockPrinter, type PrintedBlock } from './block-printer.js'
import { printedBlocks } from './threads.js'
import type { ExploreFlags } from '../options/flags.js'

/** These print a result in the same way, whatever came before it. */
const INDEPENDENT_PRINTERS = [JSON_FORMAT.write, rawPrinter]
/**
 * The flags that treat each record on its own. Any other flag sends the file to the ordinary reader. A flag that names
 * a file does not belong here: the second thread reads the command line anew, and that file may be a pipe.
 */
const BLOCK_FLAGS: ReadonlySet<string> = new Set<keyof ExploreFlags>([
  ...(['expression', 'lang', 'arg', 'argjson', 'where', 'select', 'search', 'sort'] as const),
  ...(['format', 'strict', 'strings', 'quiet', 'output', 'compact', 'raw', 'indent', 'path-style'] as const),
  ...(['columns', 'flatten', 'output-delimiter', 'no-quotes', 'formula-guard', 'color', 'theme'] as const),
])
const LF = 0x0a
const QUOTE = 0x22

export interface Progress {
  readonly isComplete: boolean
  /** How many of the first documents have had their results printed. */
  readonly documentCount: number
}

const NOT_BEGUN: Progress = { isComplete: false, documentCount: 0 }

/** `goesByColumns` says that the ordinary reader can take this run a column at a time, which is quicker still. */
export async function printInBlocks(
  sources: readonly Source[],
  request: Request,
  goesByColumns: () => boolean,
): Promise<Progress> {
  const file = sources.length === 1 ? blockFileOf(sources[0]!, request.load) : undefined
  if (!file || !canGoInBlocks(request) || goesByColumns()) return NOT_BEGUN
  const printer = new BlockPrinter(file, request)
  const blocks = withProgress(printedBlocks(file, request, printer), file, request)
  const isTable = chosenOutput(request).format?.isTable
  const progress = await (isTable ? printTable(blocks, printer, request) : printEach(blocks, request))
  // Otherwise the ordinary reader takes the descriptor over, and closes it.
  if (progress.isComplete) sources[0]!.open(false).close()
  return progress
}

function canGoInBlocks(request: Request): boolean {
  const { flags, steps, load } = request
  const { write, format } = chosenOutput(request)
  const hasOtherFlag = Object.entries(flags).some(([name, value]) => value !== undefined && !BLOCK_FLAGS.has(name))
  const isTable = format?.isTable === true && !format.binary && steps.search === undefined
  const joinsRecords = steps.expression?.readsInputs || steps.where?.readsInputs
  return (
    !hasOtherFlag &&
    (isTable || INDEPENDENT_PRINTERS.includes(write)) &&
    !joinsRecords &&
    load.noteIfNoTable === undefined &&
    !isTerminal(1)
  )
}

type Blocks = AsyncIterable<PrintedBlock | undefined>

async function* withProgress(blocks: Blocks, { path, size }: BlockFile, { console, steps }: Request): Blocks {
  let read = 0
  for await (const block of blocks) {
    console.progress(`reading ${path}`, Math.min(size, (read += BLOCK_BYTES)), size)
    if (block?.sightings) steps.where?.add(block.sightings)
    yield block
  }
}

function bufferOf({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length)
}

async function printEach(blocks: Blocks, { console }: Request): Promise<Progress> {
  let documentCount = 0
  for await (const block of blocks) {
    if (!block || block.notes.length > 0) return { isComplete: false, documentCount }
    for (const bytes of block.output) console.out.writeBytes(bufferOf(bytes))
    documentCount += block.documentCount
  }
  // The ordinary reader has a word to say of a file with no documents.
  return { isComplete: documentCount > 0, documentCount }
}

/** A table's columns are those of all its rows. So nothing is printed until every block has come with the same header. */
async function printTable(blocks: Blocks, printer: BlockPrinter, { console }: Request): Promise<Progress> {
  const filled = new Map<number, PrintedBlock>()
  let header: Buffer | undefined
  let position = 0
  let documentCount = 0
  for await (const block of blocks) {
    if (!block) return NOT_BEGUN
    documentCount += block.documentCount
    if (block.resultCount > 0) {
      const own = headerOf(block)
      if (!own || !own.equals((header ??= own))) return NOT_BEGUN
      filled.set(position, block)
    }
    position++
  }
  const [[firstPosition, first] = []] = filled
  // One result alone is not laid out as a row.
  const parts =
    filled.size === 1 && first!.resultCount === 1 ? [printer.print(firstPosition!, true)] : [...filled.values()]
  if (documentCount === 0 || !parts.every((part) => part !== undefined)) return NOT_BEGUN
  for (const note of new Set(parts.flatMap(({ notes }) => notes))) console.note(note)
  parts.forEach(({ output }, part) =>
    output.forEach((bytes, at) =>
      console.out.writeRange(bufferOf(bytes), part > 0 && at === 0 ? header!.length : 0, bytes.length),
    ),
  )
  return { isComplete: true, documentCount }
}

/** The first line, unless a quote in it may carry the header on to the next. */
function headerOf({ output: [start = new Uint8Array()] }: PrintedBlock): Buffer | undefined {
  const line = bufferOf(start).subarray(0, start.indexOf(LF) + 1)
  return line.length > 0 && !line.includes(QUOTE) ? line : undefined
}
