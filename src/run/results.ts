/** The one way from documents to results, for the command line, the TUI and the library. */
import { emitEach, runOnRecords } from '../query/columnar/column-steps.js' // deferred
import { cutValue, hasCut, readsPlaces, runSteps, StreamCutter, type Steps } from '../query/pipeline.js'
import type { EmitResult, QueryHost } from '../query/query.js'
import { ColumnarList } from '../rows/columns/columnar-list.js'
import type { RowPipeline } from '../rows/pipeline.js'
import { givesOneList } from '../rows/row-steps.js'
import { rowPipeline } from '../rows/pipeline.js' // deferred
import { RunError } from '../support/errors.js'
import { toEnd } from '../support/pausable.js'
import { unmarked, type MarkedValue } from '../tree/marks.js'
import { isContainer, type Value } from '../tree/value.js'

/** Thrown through the query when no further result is wanted. Whoever feeds the documents catches it, and stops. */
export const ENOUGH = Symbol('enough results')

/** A result that the cut holds back is given out later, so it remembers what it came from. */
interface Held<Origin> {
  readonly value: Value
  readonly marked: MarkedValue
  readonly origin: Origin
}

/** Whether only `--where`, the expression and the row steps stand between a record and the output. */
export function takesRecordsAsTheyAre(steps: Steps): boolean {
  const { select, search, sort = 'none', expression } = steps
  return !select && search === undefined && sort === 'none' && !readsPlaces(steps) && !expression?.readsInputs
}

/**
 * Runs the steps on documents, one by one. The cut (`--limit` and its kin) is of the stream of results if the input is a
 * stream or the expression can give several results. Otherwise it is of the items of the one result. Which of these
 * holds may only show when a second document comes, so the first result can be held until then.
 */
export class Run<Origin> {
  private documentCount = 0
  private readonly cutter: StreamCutter<Held<Origin>> | undefined
  private undecided: Held<Origin>[] | undefined
  private readonly rows: RowPipeline | undefined

  /** `originNow` tells what the newest document was, which jq's `input` may change in the middle of a run. */
  constructor(
    private readonly steps: Steps,
    private readonly host: QueryHost | undefined,
    private readonly originNow: () => Origin,
    private readonly show: (result: Value, origin: Origin, marked: MarkedValue) => void,
    /** Takes several results at once. Without this, each goes to `show`. */
    private readonly showRows?: (rows: ColumnarList) => void,
  ) {
    this.rows = steps.rows && rowPipeline(steps.rows)
    if (!hasCut(steps)) return
    this.cutter = new StreamCutter(steps, ({ value, origin, marked }) => show(value, origin, marked))
    if (!steps.expression?.canGiveMany) this.undecided = []
  }

  /** `isOfStream` says that the document is one of a stream, even if no other follows. Throws what the steps throw. */
  push(document: MarkedValue, isOfStream: boolean, isBlank = false): void {
    if ((++this.documentCount > 1 || isOfStream) && this.undecided) {
      const held = this.undecided
      this.undecided = undefined
      for (const result of held) this.cut(result)
    }
    if (isBlank && this.steps.expression?.isUpdate) this.passBlank(document)
    else runSteps(this.steps, document, this.emit, this.host, this.emitRows)
  }

  /**
   * Takes a batch of a stream's records a column at a time, where it can. Gives the positions of those that must still
   * be pushed one by one, or undefined for all of them. The steps must be such that `takesRecordsAsTheyAre`.
   */
  pushRecords(records: ColumnarList): Uint32Array | undefined {
    if (this.undecided) return undefined
    const outcome = runOnRecords(this.steps, records)
    if (!(outcome instanceof ColumnarList)) return outcome
    this.emitRows(outcome)
    return new Uint32Array(0)
  }

  /** An update would make a stub of an empty document, or fail on it. It stays as it is, unless it is filtered out. */
  private passBlank(document: MarkedValue): void {
    let isKept = false
    try {
      runSteps(this.steps, document, () => (isKept = true), this.host)
    } catch (error) {
      if (!(error instanceof RunError)) throw error
      isKept = true
    }
    if (isKept) this.emit(unmarked(document), document)
  }

  /** Without `isWhole`, some input could not be read. No list of rows is given then, as it would pass for the answer. */
  end(isWhole = true): void {
    if (this.rows && isWhole) {
      const rows = toEnd(this.rows.end())
      const cut = hasCut(this.steps) ? cutValue(rows, this.steps) : rows
      if (givesOneList(this.steps.rows!.steps)) return this.show(cut, this.originNow(), cut)
    }
    for (const { value, origin, marked } of this.undecided ?? []) {
      const cut = cutValue(value, this.steps)
      this.show(cut, origin, isContainer(cut) ? cut : marked)
    }
    this.cutter?.end()
  }

  private readonly emit: EmitResult = (value, marked) => {
    if (this.rows) {
      const kept = this.rows.push(value)
      if (kept === undefined) return
      if (kept !== value) marked = value = kept
    }
    if (!this.cutter) this.show(value, this.originNow(), marked)
    else if (this.undecided) this.undecided.push({ value, marked, origin: this.originNow() })
    else this.cut({ value, marked, origin: this.originNow() })
  }

  private readonly emitRows = (rows: ColumnarList): void => {
    if (this.rows && givesOneList(this.steps.rows!.steps)) this.rows.push(rows)
    else if (this.showRows && !this.rows && !this.cutter) this.showRows(rows)
    else emitEach(rows, this.emit)
  }

  private cut(result: Held<Origin>): void {
    this.cutter!.push(result)
    if (this.cutter!.isFull) throw ENOUGH
  }
}
