/** The process's own stdout and stderr: results, remarks, progress and errors. */
import { fstatSync } from 'node:fs'
import { cutEnd, printable, spaces, widthOf } from '../../printing/cells.js'
import { writeAll } from '../../support/blocking.js'
import { errorCode, Failure, OutputError, reasonOf } from '../../support/errors.js'
import { asMemoryError } from '../../support/memory.js'
import { lazyModule } from '../../support/package.js'
import { formatPlace } from '../../support/place.js'
import type { Reporter } from '../../support/reporter.js'
import { Sink } from '../../support/sink.js'
import { formatBytes } from '../../support/words.js'
import { Ticker } from './ticker.js'

const tty = lazyModule<typeof import('node:tty')>('node:tty')

export function isTerminal(fd: number): boolean {
  return (process.platform === 'win32' || fstatSync(fd).isCharacterDevice()) && tty().isatty(fd)
}

/** A flag wins, then FORCE_COLOR, then NO_COLOR. */
export function wantsColor(flag: boolean | undefined, atTerminal: boolean): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env
  if (flag !== undefined) return flag
  return FORCE_COLOR ? !/^(0|false)$/.test(FORCE_COLOR) : atTerminal && !NO_COLOR && TERM !== 'dumb'
}

/** Thrown by a write when the reader has gone. The program then ends without a word. */
export class ClosedPipe extends Error {}

const PROGRESS_AFTER_MS = 1000
const PROGRESS_EVERY_MS = 100
/** Less input than this is not worth the start of a ticker's thread. */
const LARGE_INPUT = 256 * 1024

export class Console implements Reporter {
  readonly out = new Sink((block) => this.deliver(block))
  /** Where results go: stdout, or the file that a pager will read. */
  fd = 1
  isQuiet = false
  /** How many more debug events may be logged; undefined without `--debug`. */
  debugEvents: number | undefined
  debugTo = (line: string): void => this.say(line)
  private nextProgressAt = PROGRESS_AFTER_MS
  private showsProgress = false
  private ticker: Ticker | undefined
  private mayTick = true
  private written = 0

  note(message: string): void {
    if (!this.isQuiet) this.say(`note: ${printable(message)}\n`)
  }

  warn(message: string): void {
    this.say(`warning: ${printable(message)}\n`)
  }

  debug(message: string): void {
    if (!this.debugEvents) return
    this.debugEvents--
    this.debugTo(`debug: ${(1000 * process.uptime()).toFixed(0)} ms: ${printable(message)}\n`)
  }

  /** From now on, work that cannot report its own progress is shown too. */
  expectLongWork(): void {
    if (this.mayTick && !this.isQuiet && isTerminal(2)) this.ticker = new Ticker()
    this.mayTick = false
  }

  progress(label: string, done: number, total?: number): void {
    if ((total ?? done) >= LARGE_INPUT) this.expectLongWork()
    const now = 1000 * process.uptime()
    if (now < this.nextProgressAt) return
    this.nextProgressAt = isTerminal(2) && !this.isQuiet ? now + PROGRESS_EVERY_MS : Infinity
    if (this.nextProgressAt === Infinity) return
    this.ticker?.hush(false)
    const share = total && done <= total ? ` of ${formatBytes(total)} (${Math.floor((100 * done) / total)}%)` : ''
    writeAll(
      2,
      `\r${cutEnd(`${printable(label)}: ${formatBytes(done)}${share}`, (process.stderr.columns || 80) - 1)}\x1b[K`,
    )
    this.showsProgress = true
  }

  /** Writes to stderr, after the results so far. */
  say(text: string): void {
    this.out.flush()
    this.clearProgress()
    try {
      writeAll(2, text)
    } catch {
      // There is nowhere left to complain.
    }
  }

  /** Shows an error, and returns the exit status for it. `context` names the document that it happened on. */
  fail(error: unknown, context?: string): number {
    if (error instanceof ClosedPipe) throw error
    const failure =
      error instanceof Failure
        ? error
        : (asMemoryError(error) ??
          new OutputError(`internal error: ${reasonOf(error)}`, {
            hint: 'run it again with --debug, and report what that prints',
          }))
    const stack =
      this.debugEvents !== undefined && error instanceof Error
        ? `${error.stack?.split('\n').map(printable).join('\n')}\n`
        : ''
    this.say(`lazy-json: ${describeFailure(failure, context)}${stack}`)
    return failure.exitStatus
  }

  /** Runs a command to its exit status, whatever it throws. */
  async run(command: () => Promise<number> | number): Promise<number> {
    try {
      let status: number
      try {
        status = await command()
        this.out.flush()
      } catch (error) {
        status = this.fail(error)
      }
      this.endProgress()
      return status
    } catch (error) {
      return error instanceof ClosedPipe ? 0 : this.fail(error)
    }
  }

  /** Gives the terminal up, to results or to another program. */
  endProgress(): void {
    this.clearProgress(true)
    this.ticker = undefined
    this.mayTick = false
  }

  private clearProgress(isForGood = false): void {
    if (this.ticker?.hush(isForGood) || this.showsProgress) writeAll(2, '\r\x1b[K')
    this.showsProgress = false
  }

  private deliver(block: Buffer): void {
    // Results that reach the terminal are their own sign of progress.
    const isWatched = this.nextProgressAt < Infinity && 1000 * process.uptime() > PROGRESS_AFTER_MS
    const isFile = (isWatched || this.ticker !== undefined) && fstatSync(this.fd).isFile()
    if (!isFile && (isWatched || this.ticker)) this.endProgress()
    if (!isFile && isWatched) this.nextProgressAt = Infinity
    try {
      writeAll(this.fd, block)
    } catch (error) {
      if (errorCode(error) === 'EPIPE' || errorCode(error) === 'EOF') throw new ClosedPipe()
      throw new OutputError(`cannot write the output: ${reasonOf(error)}`)
    }
    this.written += block.length
    if (isFile) this.progress('writing', this.written)
  }
}

/** The message with its place, the line with a caret, and the hint. */
export function describeFailure({ message, place, hint }: Failure, context?: string): string {
  const where = context ?? (place && formatPlace(place))
  const lines = [printable(where ? `${where}: ${message}` : message)]
  if (place?.excerpt) {
    const [before, after] = [place.excerpt.before, place.excerpt.after].map((part) =>
      printable(part.replaceAll('\t', '  ')),
    )
    lines.push(`    ${before}${after}`, `    ${spaces(widthOf(before!))}^`)
  }
  if (hint) lines.push(`hint: ${printable(hint)}`)
  return `${lines.join('\n')}\n`
}
