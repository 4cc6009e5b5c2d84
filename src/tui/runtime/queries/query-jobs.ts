/** Live queries, a column's summary, groups, and the results that an export or `Q` takes. */
import { editingOf } from '../../../loaders/format.js'
import { compileQuery } from '../../../query/compile.js'
import { cutValue, hasCut } from '../../../query/pipeline.js'
import { Failure, RunError } from '../../../support/errors.js'
import { silentReporter } from '../../../support/reporter.js'
import { counted } from '../../../support/words.js'
import { dictFromEntries, listOf } from '../../../tree/built.js'
import type { MarkedValue } from '../../../tree/marks.js'
import { childOf } from '../../../tree/path.js'
import { Dict, List, type Container, type Value } from '../../../tree/value.js'
import type { Answer, EffectOf, Exported, Message, PrintedTable } from '../../effects.js'
import { contentOf, paneNamed, sourceOf, type Model } from '../../model.js'
import { markedEntries } from '../../modes/edits.js'
import { holdsRecords } from '../../panes/columns.js'
import { documentsInView, queriedSelections } from '../../panes/in-view.js'
import { documentsOf } from '../../panes/pane.js'
import { containerAt } from '../../panes/row.js'
import { afterSteps } from '../rows/row-steps.js'
import { rowsInView, tableShape, type RowsWanted } from '../rows/rows-in-view.js'
import { answer, explained, type Question } from './answer.js'
import { columnValues, summaryOf } from '../rows/column-summary.js'
import type { QueryRunner } from './query-runner.js'
import { inSlices, type JobControl } from '../time-slices.js'
import type { Workspace } from '../workspace.js'
import type { Expression } from '../../../query/query.js'

/** In the result there is room for one more for each document, so that a stream is never cut for its length alone. */
const MAX_LIVE_RESULTS = 10_000
/** The figures of a longer column are worked out in the worker, since sorting it cannot be paused. */
const MOST_SUMMARISED_HERE = 10_000

/** The positions of the documents that a query is given. Undefined for all, in order. */
export function queriedPositions({ pane }: Model): readonly number[] | undefined {
  return queriedSelections(pane).find(({ path }) => path.length === 0)?.positions
}

function fileNamesOf(model: Model, skipped: number): Question['fileNames'] {
  const { sources } = model
  if (!sources.some(({ isFile }) => isFile)) return undefined
  if (sources.length === 1) return [[0, sources[0]!.name]]
  const positions = queriedPositions(model)
  const names: [number, string][] = []
  for (let at = skipped; at < documentsInView(model.pane).size; at++) {
    const { name } = sourceOf(model, positions?.[at] ?? at)!
    if (name !== names.at(-1)?.[1]) names.push([at - skipped, name])
  }
  return names
}

/** With no expression on the command line, `--select`, `--search` and the cut only shaped the view. Row steps come before a cut. */
function stepsOf({ setup }: Model): Question['steps'] {
  const { select, search, sort, pathStyle, rows, limit, offset, tail } = setup.steps
  return { ...(setup.firstQuery && { select, search, ...(!rows && { limit, offset, tail }) }), sort, pathStyle }
}

export class QueryJobs {
  constructor(
    private readonly runner: QueryRunner,
    private readonly workspaceNow: () => Workspace,
  ) {}

  async query({ expression, answered }: EffectOf<'query'>, model: Model, control: JobControl): Promise<Message> {
    const inputs = documentsInView(model.pane).size
    const maxResults = MAX_LIVE_RESULTS + (model.query?.isInResult ? inputs : 0)
    const skipped =
      answered !== undefined && answered < inputs && this.takesOneAtATime(expression, model) ? answered : 0
    const outcome = await this.answer(model, expression, maxResults, control, skipped).catch(
      (error: unknown): Answer => {
        if (error instanceof Failure) return { results: undefined, isCut: false, error: explained(error) }
        throw error
      },
    )
    return { kind: 'answered', expression, answer: outcome, inputs, isAppended: skipped > 0 }
  }

  async measure(effect: EffectOf<'measure'>, control: JobControl): Promise<Message> {
    const { values, cell } = await inSlices(columnValues(effect), control)
    if (values.size <= MOST_SUMMARISED_HERE) return { kind: 'measured', summary: summaryOf(values, cell) }
    return {
      kind: 'measured',
      summary: (await this.runner.run({ kind: 'summarise', cell }, values, control, true)).summary!,
    }
  }

  /** A query's results are all grouped, even those beyond the first that are shown, unless criteria have chosen among those. */
  async group({ groups }: EffectOf<'group'>, model: Model, control: JobControl): Promise<Message> {
    const { top } = paneNamed(model, groups.source)!
    const table = containerAt(top, groups.table)
    const result = groups.source === 'result' && table === top ? model.query!.result! : undefined
    const takesAll = result?.isCut && top.arrangement.narrowings.length === 0
    const container = takesAll
      ? listOf((await this.exported({ query: result.expression }, model, control)).values)
      : (table.value as Container)
    const notes: string[] = []
    const note = (text: string): void => void notes.push(text)
    const request = {
      ...model.setup.steps.rows,
      steps: groups.steps,
      reporter: { ...silentReporter, note, warn: note },
    }
    const rows = await inSlices(afterSteps(container, table.order, request), control)
    const inputs = { count: table.order?.length ?? container.size, isCut: result?.isCut === true && !takesAll }
    return { kind: 'grouped', groups, rows: groups.cut ? (cutValue(rows, groups.cut) as List) : rows, inputs, notes }
  }

  /** The keys of an object's records become their first column, in an output with columns and wherever gaps are filled. */
  async exported(
    from: Exported,
    model: Model,
    control: JobControl,
    wanted: RowsWanted = { asColumns: false, fillsGaps: false },
  ): Promise<{ values: readonly MarkedValue[]; note?: string; table?: PrintedTable }> {
    if ('values' in from) return from
    if ('query' in from) {
      const { results, error, skipped } = await this.answer(model, from.query, Infinity, control)
      if (error !== undefined) throw new RunError(error)
      return {
        values: results!.markedItems(),
        note: skipped && `the query skipped ${counted(skipped.count, 'document')}`,
      }
    }
    const shape = from.hasColumns ? await inSlices(tableShape(from.rowsOf), control) : undefined
    const rows = await inSlices(rowsInView(from.rowsOf, shape, wanted), control)
    const note = counted(rows.size, 'row')
    const [keyTitle, valueTitle] = model.setup.headers
    const header = rows instanceof List ? shape?.columns : [keyTitle, ...(shape?.columns ?? [])]
    const table = shape?.columns.length ? { header: rows.size === 0 ? header : undefined } : undefined
    // An output with columns would lay a stream of one record out as keys and values.
    const isOneList =
      from.rowsOf.parent !== undefined ||
      (wanted.asColumns && (table !== undefined || childOf(rows, 0) instanceof Dict))
    if (rows instanceof List) return { values: isOneList ? [rows] : rows.markedItems(), note, table }
    const takesKeys = wanted.asColumns || (wanted.fillsGaps && from.hasColumns)
    if (!takesKeys || !holdsRecords(from.rowsOf.value)) return { values: [rows], note }
    const cellsOf = (row: Value): ReturnType<typeof markedEntries> =>
      row instanceof Dict ? markedEntries(row) : [[valueTitle, row]]
    const records = Array.from(rows.entries(), ([key, row]) => dictFromEntries([[keyTitle, key], ...cellsOf(row)]))
    return { values: [listOf(records)], note, table }
  }

  /** Whether a document's results are its own affair, so that those of new ones can simply be added. */
  private takesOneAtATime({ text, language }: Expression, model: Model): boolean {
    return !hasCut(stepsOf(model)) && !compileQuery(text, { ...this.runner.options, language }).readsInputs
  }

  /** The first `skipped` documents are left out. */
  private async answer(
    model: Model,
    expression: Expression,
    maxResults: number,
    control: JobControl,
    skipped = 0,
  ): Promise<Answer> {
    const { sources, pane } = model
    const all = documentsInView(pane)
    const input =
      skipped === 0 ? all : listOf(Array.from({ length: all.size - skipped }, (_, at) => all.markedAt(skipped + at)))
    const isStream =
      !this.workspaceNow().options.slurp &&
      (sources.length > 1 || sources[0]?.format.isStream || documentsOf(pane).size > 1)
    const question = {
      expression,
      steps: stepsOf(model),
      maxResults,
      fileNames: fileNamesOf(model, skipped),
      isStream,
      isContinued: skipped > 0,
      blank: this.workspaceNow()
        .blankAmong(contentOf(model), queriedPositions(model))
        .map((at) => at - skipped),
    }
    const {
      list,
      isCut = false,
      error,
      skipped: failures,
    } = await this.runner.run({ kind: 'answer', question }, input, control, skipped > 0)
    // Comments do not cross threads. Now that the query is known to end, it is run here, where its results have them.
    const wantsComments =
      maxResults === Infinity && sources.some(({ format }) => editingOf(format)?.documentText ?? format.holdsMarks)
    return wantsComments
      ? answer(question, input, this.runner.options)
      : { results: list, isCut, error, skipped: failures }
  }
}
