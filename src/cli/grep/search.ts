/** `lazy-json grep` going through its files. */
import { Input } from '../../loaders/input.js'
import type { Document } from '../../loaders/loader.js'
import { printable, printableLines } from '../../printing/cells.js'
import { Halt } from '../../query/query.js'
import { HitFinder, type Hit, type Sought } from '../../run/grep/hits.js'
import { sieveFor } from '../../run/grep/sieve.js'
import type { Folder } from '../../sources/resolve.js'
import type { Source } from '../../sources/source.js'
import { InputError, RunError, type Failure } from '../../support/errors.js'
import { formatPlace } from '../../support/place.js'
import type { Reporter } from '../../support/reporter.js'
import { counted } from '../../support/words.js'
import type { Request } from '../options/request.js'
import { repositorySources } from '../repository.js'

/** The statuses of grep(1). */
const FOUND = 0
const NOT_FOUND = 1
export const TROUBLE = 2

/** An expression that suits one kind of file fails on all the others, so further failures are only counted. */
const MOST_SHOWN_FAILURES = 5

/** `document` counts those of the source, from 0. */
export type TakeHit = (hit: Hit, source: Source, document: number) => void

/** Thrown through a running expression when no more hits of the file are wanted. */
const ENOUGH = new Error('enough')

export class Search {
  private readonly finder: HitFinder
  private hitCount = 0
  private failedFileCount = 0
  private hasTrouble = false

  /** With `stopsAtFirst`, a file gives one hit at most. */
  constructor(
    private readonly sought: Sought,
    private readonly request: Request,
    private readonly stopsAtFirst: boolean,
  ) {
    this.finder = new HitFinder(sought)
  }

  get status(): number {
    return this.hasTrouble ? TROUBLE : this.hitCount > 0 ? FOUND : NOT_FOUND
  }

  private get isFull(): boolean {
    return this.hitCount >= (this.request.steps.limit ?? Infinity)
  }

  async run(places: readonly (Source | Folder)[], take: TakeHit): Promise<void> {
    const { request, sought } = this
    const { console } = request
    const isOfInterest = sought.text === undefined || sought.isRegex ? undefined : sieveFor(sought.text, request.load)
    // How each of a thousand files was read is of no interest, unless the user named it.
    const withoutNotes: Reporter = { note() {}, warn: (text) => console.warn(text), progress() {} }
    const named = new Set(places)
    for (const source of repositorySources(places, request, { isOfInterest, onError: (error) => this.fail(error) })) {
      if (this.isFull) break
      try {
        await this.searchSource(source, named.has(source) ? console : withoutNotes, take)
      } catch (error) {
        if (error instanceof InputError) this.fail(error)
        else if (error !== ENOUGH) throw error
      }
    }
    this.sayDoubts()
  }

  private async searchSource(source: Source, reporter: Reporter, take: TakeHit): Promise<void> {
    const { console, load } = this.request
    console.debug(`reading ${source.name}`)
    const input = new Input(source, { ...load, beforeWait: () => console.out.flush() }, reporter)
    let current: Document | undefined
    let position = -1
    let hasFailed = false
    const host = {
      inputName: () => source.fileName,
      inputLine: () => current?.line ?? 0,
      writeDiagnostic: (text: string) => console.say(printableLines(text)),
    }
    const emit = (hit: Hit): void => {
      this.hitCount++
      take(hit, source, position)
      if (this.stopsAtFirst || this.isFull) throw ENOUGH
    }
    try {
      for (let batch; (batch = await input.next());) {
        for (current of batch) {
          position++
          try {
            this.finder.find(current, emit, host)
          } catch (error) {
            const failure = error instanceof Halt ? new RunError(`the expression halted: ${error.text.trim()}`) : error
            if (!(failure instanceof RunError)) throw error
            if (!hasFailed && this.failedFileCount++ < MOST_SHOWN_FAILURES)
              this.fail(failure, `${source.name}:${current.line}`)
            hasFailed = true
          }
        }
      }
    } finally {
      input.close()
    }
  }

  /** In one line, with no excerpt and no hint, since a repository may have many broken files. */
  private fail({ message, place }: Failure, where = place && formatPlace(place)): void {
    this.hasTrouble = true
    this.request.console.say(`lazy-json: ${printable(where ? `${where}: ${message}` : message)}\n`)
  }

  private sayDoubts(): void {
    const { console } = this.request
    const { where } = this.sought
    const { predicateError } = this.finder
    if (this.failedFileCount > 0) {
      const files = counted(this.failedFileCount, 'file')
      console.say(
        `hint: the expression failed on ${files}; (EXPR)? passes over those of another shape, and --glob chooses files\n`,
      )
    }
    if (predicateError) return this.fail(predicateError, '--where failed on every node')
    // Among all nodes some are text and some numbers, which is harmless to a test for equality that found its node.
    const mixedDoubt = this.hitCount === 0 || /[<>]/.test(where?.text ?? '') ? where?.mixedDoubt : undefined
    for (const doubt of [mixedDoubt, where?.keyDoubt?.replace('no row', 'no node')])
      if (doubt) console.warn(`--where ${doubt}`)
  }
}
