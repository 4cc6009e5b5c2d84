/** `c`, `=` and `:replace`: one change to each of the rows in view. */
import { isAsItWas } from '../../../edit/difference.js'
import { RunError } from '../../../support/errors.js'
import { claimMemory } from '../../../support/memory.js'
import { lazyModule } from '../../../support/package.js'
import { ROWS_PER_PAUSE, type Pausable } from '../../../support/pausable.js'
import { counted, quoted } from '../../../support/words.js'
import { EMPTY_DICT } from '../../../tree/built.js'
import { withParts } from '../../../tree/changes/apply.js'
import { keep, partWith, type Part } from '../../../tree/changes/parts.js'
import { allPositions } from '../../../tree/changes/remapped.js'
import { unmarked, type MarkedValue } from '../../../tree/marks.js'
import { childOf, markedAtPath, stepAt, valueAtPath, type Path } from '../../../tree/path.js'
import { setIn } from '../../../tree/update.js'
import { childAt, Dict, isContainer, List, type Container, type Value } from '../../../tree/value.js'
import type { CellEdit, EffectOf, Message } from '../../effects.js'
import type { Model } from '../../model.js'
import { selectionsInForce, type Selection } from '../../panes/arrangement.js'
import { cellPath, columnPath, narrowsColumns } from '../../panes/columns.js'
import { documentsOf, showsTable } from '../../panes/pane.js'
import type { Row } from '../../panes/row.js'
import { isWithin } from '../../state/paths.js'
import { checkHolds } from '../../state/revisions.js'
import type { QueryRunner } from '../queries/query-runner.js'
import { inSlices, type JobControl } from '../time-slices.js'
import { tableShape } from './rows-in-view.js'

const re2 = lazyModule<typeof import('re2js')>('re2js')

type Setting = Extract<CellEdit, { kind: 'set' }>
type Replacement = Extract<CellEdit, { kind: 'replace' }>

/** The new value of the child at a position, or undefined to leave the child as it is. */
type ChildEdit = (position: number) => Pausable<MarkedValue | undefined>

// eslint-disable-next-line require-yield -- it is work that needs no pause
function* finished<Result>(result: Result): Pausable<Result> {
  return result
}

/** Gives the same container if no child changes. Without `positions`, every child is asked about. */
function* withEditedChildren(
  container: Container,
  positions: ArrayLike<number> | undefined,
  edit: ChildEdit,
): Pausable<Container> {
  const parts: Part[] = []
  const inFileOrder = positions ? Int32Array.from(positions).sort() : allPositions(container.size)
  let next = 0
  for (const [at, position] of inFileOrder.entries()) {
    if (at % ROWS_PER_PAUSE === ROWS_PER_PAUSE - 1) yield at / inFileOrder.length
    const child = yield* edit(position)
    if (child === undefined) continue
    claimMemory()
    keep(parts, next, position - next)
    parts.push(partWith(position, child))
    next = position + 1
  }
  if (parts.length === 0) return container
  keep(parts, next, container.size - next)
  return withParts(container, parts)
}

/** Objects that the row lacks on the way are made. Undefined if the row has no place for the cell, as a plain line has not. */
function withCell(row: Value, path: Path, cell: MarkedValue): MarkedValue | undefined {
  const [step, ...below] = path
  if (step === undefined) return cell
  const hasPlace = typeof step === 'string' ? row instanceof Dict : row instanceof List && step < row.size
  const child = hasPlace ? withCell(childOf(row, step) ?? EMPTY_DICT, below, cell) : undefined
  return child === undefined ? undefined : setIn(row, [step], child)
}

interface Outcome {
  readonly container: Container
  /** What was done, in words. */
  readonly text: string
}

async function withColumnSet(table: Row, edit: Setting, runner: QueryRunner, control: JobControl): Promise<Outcome> {
  const old = table.value as Container
  const { column, expression, value, isNew } = edit
  const shown = table.order ? Int32Array.from(table.order).sort() : allPositions(old.size)
  const computed = expression && (await runner.run({ kind: 'compute', expression, positions: shown }, old, control))
  const usualPath = column === undefined ? [] : isNew ? [column] : columnPath(table, column)
  let [at, count] = [0, 0]
  const editedRow = (position: number): MarkedValue | undefined => {
    const isComputed = computed?.kept![at] === position
    const cell = isComputed ? computed.list!.markedAt(at++) : computed && !isNew ? undefined : (value ?? null)
    const row = childAt(old, position)
    const path = (column === undefined || isNew ? undefined : cellPath(row, column)) ?? usualPath
    const before = markedAtPath(old.markedAt(position), path)
    if (isNew && before !== undefined) throw new RunError(`there is a column ${quoted(column!)} already`)
    if (cell === undefined || (before !== undefined && isAsItWas(before, cell))) return undefined
    const edited = withCell(row, path, cell)
    if (edited !== undefined) count++
    return edited
  }
  const container = await inSlices(
    withEditedChildren(old, shown, (position) => finished(editedRow(position))),
    control,
  )
  const done = `${isNew ? 'added' : 'set'} ${column ?? 'the value'} in ${counted(count, 'row')}`
  return { container, text: [done, ...(computed?.doubts ?? []).map((doubt) => `the expression ${doubt}`)].join('; ') }
}

/** Text is replaced as it stands, and case counts. After `re:`, `$1` in the new text stands for a group. */
function replacer({ from, to }: Replacement): (text: string) => string {
  if (!/^re:./s.test(from)) return (text) => text.replaceAll(from, () => to)
  const pattern = re2().RE2JS.compile(from.slice('re:'.length))
  return (text) => pattern.matcher(text).replaceAll(to)
}

/** Only the texts in view are replaced: not those in a hidden column, nor in the rows that a nested list leaves out. */
function* withTextReplaced(model: Model, table: Row, edit: Replacement): Pausable<Outcome> {
  const replace = replacer(edit)
  let count = 0
  function* replacedIn(value: Value, path: Path, selections: readonly Selection[]): Pausable<Value | undefined> {
    if (typeof value === 'string') {
      const text = replace(value)
      if (text !== value) count++
      return text === value ? undefined : text
    }
    if (!isContainer(value)) return undefined
    const inside = selections.filter((selection) => isWithin(selection.path, path))
    const own = inside.find((selection) => selection.path.length === path.length)
    const edited = yield* withEditedChildren(value, own?.positions, (position) =>
      replacedIn(childAt(value, position), inside.length > 0 ? [...path, stepAt(value, position)] : path, inside),
    )
    return edited === value ? undefined : edited
  }
  const old = table.value as Container
  const columns = showsTable(model.pane) && narrowsColumns(table) ? (yield* tableShape(table)).columns : undefined
  function* inColumns(position: number): Pausable<Value | undefined> {
    const before = childAt(old, position)
    let row = before
    for (const path of before instanceof Dict ? columns!.map((column) => cellPath(before, column)) : [[]]) {
      const cell = path && (yield* replacedIn(valueAtPath(before, path)!, [], []))
      if (cell !== undefined) row = setIn(row, path!, cell)
    }
    return row === before ? undefined : row
  }
  const container = columns
    ? yield* withEditedChildren(old, table.order, inColumns)
    : (((yield* replacedIn(old, table.path, selectionsInForce(table.arrangement))) as Container | undefined) ?? old)
  const found = quoted(edit.from)
  return {
    container,
    text: count > 0 ? `replaced ${found} in ${counted(count, 'value')}` : `no text in view holds ${found}`,
  }
}

export async function editCells(
  { table, edit }: EffectOf<'edit-cells'>,
  model: Model,
  runner: QueryRunner,
  control: JobControl,
): Promise<Message> {
  const { container, text } =
    edit.kind === 'set'
      ? await withColumnSet(table, edit, runner, control)
      : await inSlices(withTextReplaced(model, table, edit), control)
  if (container === table.value) return { kind: 'said', text: `nothing changed: ${text}`, isError: true }
  const { path } = table
  const before = documentsOf(model.pane)
  const documents = setIn(before, path, container) as List
  if (path.length > 0) checkHolds(model, path, container)
  else if (before.size === 1) checkHolds(model, [0], unmarked(documents.markedAt(0)))
  return {
    kind: 'cells-edited',
    change: {
      kind: 'transformed',
      documents,
      count: before.size,
      deleted: [],
      changed: path,
      notes: [],
      isNulled: false,
    },
    text,
    table: path,
    newColumn: edit.kind === 'set' && edit.isNew ? edit.column : undefined,
  }
}
