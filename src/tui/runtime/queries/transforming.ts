/** `:jq`, `:cel` and `A`: from an expression to the new documents. */
import { isAsItWas } from '../../../edit/difference.js'
import { compileQuery } from '../../../query/compile.js'
import { editedFile } from '../../../run/edit-file.js'
import { UsageError } from '../../../support/errors.js'
import { silentReporter } from '../../../support/reporter.js'
import { counted } from '../../../support/words.js'
import { EMPTY_DICT, listOf } from '../../../tree/built.js'
import { rebuiltList } from '../../../tree/changes/apply.js'
import { partWith, type Part } from '../../../tree/changes/parts.js'
import { marksOf, unmarked, type MarkedValue } from '../../../tree/marks.js'
import { markedAtPath, type Path } from '../../../tree/path.js'
import { setIn } from '../../../tree/update.js'
import type { List } from '../../../tree/value.js'
import { outOfViewNote } from '../../changes/out-of-view.js'
import { RowRestorer } from '../../changes/put-back.js'
import { withScriptRun } from '../../changes/script.js'
import type { EffectOf, Message } from '../../effects.js'
import { contentOf, type Model } from '../../model.js'
import { documentsInView, queriedSelections } from '../../panes/in-view.js'
import { documentsOf } from '../../panes/pane.js'
import type { Pausable } from '../../../support/pausable.js'
import { checkHolds } from '../../state/revisions.js'
import { styleOf } from '../files/edited-texts.js'
import { queriedPositions } from './query-jobs.js'
import { slipIn } from '../../typing/slips.js'
import type { QueryRunner } from './query-runner.js'
import { lossOf, transformedDocument, type Transform } from './query-tasks.js'
import { inSlices, type JobControl } from '../time-slices.js'
import type { Workspace } from '../workspace.js'
import type { Expression } from '../../../query/query.js'

/** One for each input. Undefined where the expression gave none. */
interface Results {
  readonly values: readonly (MarkedValue | undefined)[]
  /** The first thing that is lost of an input. */
  readonly loss?: string
}

/**
 * A result must share its untouched nodes with the document, or a save would not be lossless. So the worker only shows
 * that the expression ends, and it then runs again on this thread. For a large document that would stop the screen, so
 * where data is all there is to keep, the worker sends the changes instead.
 */
async function resultsOf(
  runner: QueryRunner,
  input: List,
  transform: Transform,
  isLargeAndPlain: boolean,
  control: JobControl,
): Promise<Results> {
  const query = compileQuery(transform.expression.text, { ...runner.options, language: transform.expression.language })
  // A script leaves out a change of only a comment.
  const wantsScript =
    isLargeAndPlain && input.size === 1 && !query.readsPlaces && !/\bcommented/.test(transform.expression.text)
  const { list: script, loss } = await runner.run({ kind: 'try', transform, wantsScript }, input, control)
  if (script) return { values: [await inSlices(withScriptRun(input.markedAt(0), script), control)], loss }
  function* oneByOne(): Pausable<Results> {
    const values: (MarkedValue | undefined)[] = []
    let firstLoss: string | undefined
    for (let at = 0; at < input.size; at++) {
      const value = transformedDocument(input, at, query, transform)
      if (value !== undefined) firstLoss ??= lossOf(input.at(at)!, unmarked(value))
      values.push(value)
      yield at / input.size
    }
    return { values, loss: firstLoss }
  }
  return inSlices(oneByOne(), control)
}

/** The new value of each of the documents, from the results of those that the expression was given. */
function* placed(model: Model, on: EffectOf<'transform'>['on'], { values }: Results): Pausable<Results['values']> {
  if (on === 'documents') return values
  const documents = documentsOf(model.pane)
  if (on !== 'view') return (setIn(documents, on, values[0]!) as List).markedItems()
  const restorer = new RowRestorer(queriedSelections(model.pane).filter(({ path }) => path.length > 0))
  const [shown, positions] = [documentsInView(model.pane), queriedPositions(model)]
  const all: (MarkedValue | undefined)[] = documents.markedItems().slice()
  for (const [at, value] of values.entries()) {
    const position = positions?.[at] ?? at
    all[position] =
      value === undefined
        ? undefined
        : yield* restorer.restored([position], documents.at(position)!, shown.at(at)!, value)
    yield
  }
  return all
}

/** The first edit of a file with no data, which starts from `{}`. */
async function started(
  expression: Expression,
  model: Model,
  workspace: Workspace,
  runner: QueryRunner,
  control: JobControl,
): Promise<Message> {
  if (!workspace.canRebase || workspace.opened.length > 1) throw new UsageError('there is no document')
  const content = contentOf(model)
  await runner.run(
    { kind: 'try', transform: { expression, skipsFailures: false, blank: [] }, wantsScript: false },
    listOf([EMPTY_DICT]),
    control,
  )
  const { base } = workspace.rebased(content, workspace.editedTexts(content, styleOf(model), silentReporter))
  const query = compileQuery(expression.text, { ...runner.options, language: expression.language })
  const { text } = editedFile(base.files[0]!, { steps: { expression: query } }, styleOf(model))
  const reread = workspace.rebased(content, [text])
  if (reread.documents.size === 0) return { kind: 'said', text: 'nothing changed' }
  return { kind: 'placed-document', reread, change: { kind: 'inserted', container: [], position: 0 }, position: 0 }
}

export async function transform(
  { expression, on }: EffectOf<'transform'>,
  model: Model,
  workspace: Workspace,
  runner: QueryRunner,
  control: JobControl,
): Promise<Message> {
  const { pane, setup } = model
  const before = documentsOf(pane)
  if (before.size === 0) return started(expression, model, workspace, runner, control)
  const path: Path | undefined = typeof on === 'string' ? undefined : on
  const input = path ? listOf([markedAtPath(before, path)!]) : on === 'view' ? documentsInView(pane) : before
  const select = on === 'view' && setup.firstQuery ? setup.steps.select : undefined
  const skipsFailures = on === 'view' && model.query?.result?.skipped !== undefined
  const blank = path ? [] : workspace.blankAmong(contentOf(model), on === 'view' ? queriedPositions(model) : undefined)
  const results = await resultsOf(
    runner,
    input,
    { expression, select, skipsFailures, blank },
    workspace.isLargeAndPlain,
    control,
  )
  if (results.values.every((value) => value === undefined))
    return { kind: 'said', text: 'the expression gives no result, so nothing changed', isError: true }
  const isKept = (value: MarkedValue | undefined, at: number): boolean =>
    value !== undefined &&
    isAsItWas(input.markedAt(at), value) &&
    marksOf(value)?.comments === marksOf(input.markedAt(at))?.comments
  if (results.values.every(isKept))
    return { kind: 'said', text: ['nothing changed', slipIn(expression) ?? []].flat().join('; ') }
  if (path || before.size === 1) checkHolds(model, path ?? [0], results.values[0]!)

  const values = await inSlices(placed(model, on, results), control)
  const kept: Part[] = []
  const deleted: number[] = []
  values.forEach((value, at) => (value === undefined ? deleted.push(at) : kept.push(partWith(at, value))))
  const documents = rebuiltList(before, kept)
  const isOfDocuments = !path || path.length === 1
  const isNulled = values.some((value, position) => unmarked(value) === null && before.at(position) !== null)
  const notes = [
    slipIn(expression),
    isOfDocuments && results.loss,
    isNulled && 'it is null now, which only :w! saves',
    deleted.length > 0 && `the result drops ${counted(deleted.length, 'document')}`,
    await inSlices(outOfViewNote(pane, documents), control),
  ].filter((note) => typeof note === 'string')
  return { kind: 'transformed', documents, count: before.size, deleted, changed: path ?? [], notes, isNulled }
}
