import { downloaded, Input, type InputOptions } from '../loaders/input.js'
import type { Document, DocumentBatch } from '../loaders/loader.js'
import type { QueryHost } from '../query/query.js'
import type { ColumnarList } from '../rows/columns/columnar-list.js'
import type { Source } from '../sources/source.js'
import { InputError } from '../support/errors.js'
import type { Console } from './console/console.js'

/** The documents of several sources in a row. One that cannot be read is reported, and the next one follows. */
export class DocumentQueue {
  /** The document that was taken last, and its input. */
  input: Input | undefined
  document: Document | undefined
  private batch: DocumentBatch = []
  private position = 0
  private isOpen = false
  private opened = 0

  constructor(
    private sources: readonly Source[],
    private readonly optionsFor: (source: Source) => InputOptions,
    private readonly console: Console,
    private readonly onError: (error: InputError, source: Source) => void,
  ) {}

  /** The next document that has already been read. */
  take(): Document | undefined {
    return this.position < this.batch.length ? (this.document = this.batch[this.position++]) : undefined
  }

  /** Reads until there is something to take; false at the end. */
  async fill(): Promise<boolean> {
    while (this.position === this.batch.length) {
      if (!this.open()) return false
      try {
        this.accept(await this.input!.next())
      } catch (error) {
        this.skip(error)
      }
    }
    return true
  }

  /** Must come before `takeSync`. */
  async download(): Promise<void> {
    const local: Source[] = []
    for (const source of this.sources) local.push(await downloaded(source, this.console))
    this.sources = local
  }

  takeSync(): Document | undefined {
    while (this.position === this.batch.length) {
      if (!this.open()) return undefined
      try {
        this.accept(this.input!.nextSync())
      } catch (error) {
        this.skip(error)
      }
    }
    return this.take()
  }

  /**
   * Calls `visit` with each document. With `isBlocking`, it may take more of them itself, through the host. A batch that has
   * columns is first offered to `visitRecords`, which gives the positions that are left to visit, or undefined for all.
   */
  async forEach(
    isBlocking: boolean,
    visit: (document: Document) => void,
    visitRecords?: (records: ColumnarList) => Iterable<number> | undefined,
  ): Promise<void> {
    if (isBlocking) for (let document; (document = this.takeSync());) visit(document)
    while (!isBlocking && (await this.fill())) {
      const { records } = this.batch
      if (records) {
        const left = visitRecords?.(records.rows) ?? Array(records.rows.size).keys()
        for (const position of left) visit((this.document = records.documentAt(position)))
        this.position = this.batch.length
      }
      for (let document; (document = this.take());) visit(document)
    }
  }

  get host(): QueryHost {
    return {
      nextInput: () => this.takeSync()?.value,
      inputName: () => this.input?.source.fileName,
      inputLine: () => this.document?.line ?? 0,
      writeDiagnostic: (text) => this.console.say(text),
    }
  }

  close(): void {
    this.input?.close()
  }

  private open(): boolean {
    while (!this.isOpen && this.opened < this.sources.length) {
      const source = this.sources[this.opened++]!
      this.console.debug(`reading ${source.name}`)
      try {
        this.input = new Input(source, this.optionsFor(source), this.console)
        this.isOpen = true
      } catch (error) {
        this.skip(error)
      }
    }
    return this.isOpen
  }

  private accept(batch: readonly Document[] | undefined): void {
    this.isOpen = batch !== undefined
    this.batch = batch ?? []
    this.position = 0
    if (!batch) this.console.debug(`read ${this.input!.source.name} as ${this.input!.context?.format.name}`)
  }

  private skip(error: unknown): void {
    if (!(error instanceof InputError)) throw error
    this.isOpen = false
    this.onError(error, this.sources[this.opened - 1]!)
  }
}
