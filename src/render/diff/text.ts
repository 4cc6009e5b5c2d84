/** `-o text`: a line for each difference, and a last one that counts them. */
import { childByChild, type Delta } from '../../edit/compare/compare.js'
import { differencesIn, OPERATIONS, pathOf, type Difference, type Operation } from '../../edit/compare/differences.js'
import type { Sink } from '../../support/sink.js'
import { counted } from '../../support/words.js'
import { significantSpelling, tagOf, unmarked, type MarkedValue } from '../../tree/marks.js'
import { ExactNumber } from '../../tree/number.js'
import { formatPath, formatStep } from '../../tree/path.js'
import { cutEnd, printable, widthOf } from '../../printing/cells.js'
import type { PrintOptions } from '../../printing/options.js'
import { paint } from '../../printing/palette.js'
import { Colors } from './colors.js'
import { excerptsOf, UNITS_PER_CELL } from './excerpts.js'
import { hasSeveralLines, lineDiff } from './line-diff.js'
import { FOR_PEOPLE, literalOf } from './literal.js'

export const SIGNS: Readonly<Record<Operation, string>> = { change: '~', add: '+', remove: '-', move: '>' }
const PARTICIPLES: Readonly<Record<Operation, string>> = {
  change: 'changed',
  add: 'added',
  remove: 'removed',
  move: 'moved',
}
const ARROW = ' → '
/** The width of a line that goes to no terminal. */
const DEFAULT_WIDTH = 160
/** A value gets this many cells even if the line must then be longer than the width. */
const MIN_VALUE_WIDTH = 32
const MAX_NAME_WIDTH = 60

/** What is said of one pair of files, where there may be several. */
export interface FileHeading {
  readonly name: string
  /** What became of the whole file, such as `added` or `emptied`. */
  readonly fate?: string
  /** Changes that are not in the data, such as a new mode. Each gets a line. */
  readonly remarks: readonly string[]
}

export class DiffText {
  protected readonly counts: Record<Operation, number> = { change: 0, add: 0, remove: 0, move: 0 }
  private fileCount = 0
  protected readonly colors: Colors
  private readonly width: number

  constructor(
    protected readonly sink: Sink,
    private readonly options: PrintOptions,
  ) {
    this.colors = new Colors(options.palette !== undefined)
    this.width = options.width ?? DEFAULT_WIDTH
  }

  /** With `file`, the differences stand under that name. `areDocuments` says that the delta is between lists of them. */
  write(delta: Delta | undefined, file?: FileHeading, areDocuments = false): void {
    if (file && (delta || file.remarks.length > 0)) {
      this.fileHeading(file)
      this.fileCount++
    }
    if (delta) this.writeDelta(delta, areDocuments)
  }

  end(): void {
    const { summary } = this
    if (summary === undefined) return
    if (this.fileCount > 1) this.line('')
    this.line(paint(this.options.palette, 'muted', summary))
  }

  /** Undefined if nothing differs. */
  protected get summary(): string | undefined {
    const { counts, fileCount } = this
    const found = OPERATIONS.filter((op) => counts[op] > 0)
    if (found.length === 0) return undefined
    const total = found.reduce((sum, op) => sum + counts[op], 0)
    const where = fileCount > 1 ? ` in ${counted(fileCount, 'file')}` : ''
    const kinds = found.map((op) => counted(counts[op], PARTICIPLES[op], PARTICIPLES[op]))
    return `${counted(total, 'difference')}${where}: ${kinds.join(', ')}`
  }

  protected fileHeading({ name, fate, remarks }: FileHeading): void {
    if (this.fileCount > 0) this.line('')
    this.line(this.colors.tint('heading', printable(name) + (fate ? ` (${fate})` : '')))
    for (const remark of remarks) this.line(paint(this.options.palette, 'muted', `  ${remark}`))
  }

  protected writeDelta(delta: Delta, _areDocuments: boolean): void {
    this.writeDifferences(differencesIn(childByChild(delta)))
  }

  protected writeDifferences(differences: Iterable<Difference>): void {
    for (const difference of differences) {
      this.counts[difference.op]++
      this.writeDifference(difference)
    }
  }

  /** Writes the sign and the path of a difference, then `what`, and then the names of the items that it lies in. */
  protected say(difference: Difference, what: string): void {
    const { op } = difference
    const { palette } = this.options
    const { path, label } = this.frameOf(difference)
    this.line(
      `${this.colors.tint(op, SIGNS[op])} ${paint(palette, 'key', path)}:${what && ` ${what}`}${paint(palette, 'muted', label)}`,
    )
  }

  private frameOf(difference: Difference): { path: string; label: string } {
    const names = difference.names.map((name) => cutEnd(printable(name), MAX_NAME_WIDTH))
    const label = names.length > 0 ? `  (${names.join(' > ')})` : ''
    return { path: formatPath(pathOf(difference), this.options.pathStyle), label }
  }

  protected writeDifference(difference: Difference): void {
    const { op, old, new: fresh, oldPath } = difference
    const { pathStyle } = this.options
    const { path, label } = this.frameOf(difference)
    const room = this.width - widthOf(`${SIGNS[op]} ${path}: ${label}`)
    const say = (what: string): void => this.say(difference, what)

    if (op === 'move') {
      const step = oldPath!.at(-1)!
      return say(typeof step === 'number' ? `moved from ${formatStep(step, pathStyle)}` : 'moved among its siblings')
    }
    if (op !== 'change') return say(this.colors.tint(op, fitted(op === 'add' ? fresh! : old!, room)))
    const [a, b] = [unmarked(old!), unmarked(fresh!)]
    if (typeof a !== 'string' || typeof b !== 'string' || !needsLineDiff(a, b))
      return say(this.change(old!, fresh!, room))
    const tags = [old, fresh].map((value) => printable(tagOf(value) ?? 'no tag'))
    say(tags[0] === tags[1] ? '' : tags.join(ARROW))
    for (const line of lineDiff(a, b, Math.max(this.width, MIN_VALUE_WIDTH), this.colors)) this.line(line)
  }

  /** `old → new`, in about `room` cells. */
  private change(old: MarkedValue, fresh: MarkedValue, room: number): string {
    const { colors } = this
    const width = Math.max(MIN_VALUE_WIDTH, Math.floor((room - ARROW.length) / 2))
    const [a, b] = [unmarked(old), unmarked(fresh)]
    const around = (x: string, y: string, quote: string): string => {
      const [oldExcerpt, newExcerpt] = excerptsOf(x, y, width - 2 * quote.length, asInQuotes)
      const [oldTag, newTag] = [old, fresh].map((value) => (tagOf(value) ? printable(`${tagOf(value)} `) : ''))
      const oldText = colors.tint('remove', oldTag!) + colors.excerpt('remove', oldExcerpt, quote)
      return oldText + ARROW + colors.tint('add', newTag!) + colors.excerpt('add', newExcerpt, quote)
    }
    if (typeof a === 'string' && typeof b === 'string' && a !== b) return around(a, b, '"')
    const isSpelled = significantSpelling(old) !== undefined || significantSpelling(fresh) !== undefined
    if (a instanceof ExactNumber && b instanceof ExactNumber && !isSpelled) return around(a.text, b.text, '')
    return colors.tint('remove', fitted(old, width)) + ARROW + colors.tint('add', fitted(fresh, width))
  }

  protected line(text: string): void {
    this.sink.write(`${text}\n`)
  }
}

/** Lines are compared as UTF-8, which has no lone surrogates. */
function needsLineDiff(a: string, b: string): boolean {
  return (hasSeveralLines(a) || hasSeveralLines(b)) && a.toWellFormed() !== b.toWellFormed()
}

function asInQuotes(text: string): string {
  return printable(JSON.stringify(text).slice(1, -1))
}

function fitted(value: MarkedValue, room: number): string {
  const width = Math.max(MIN_VALUE_WIDTH, room)
  return cutEnd(literalOf(value, FOR_PEOPLE, UNITS_PER_CELL * width), width)
}
