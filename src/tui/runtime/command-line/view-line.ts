/** `yx`: from a view to the command line that prints its rows and columns. */
import type { Sheets } from '../../../loaders/document.js'
import { compileQuery } from '../../../query/compile.js'
import { hasCut, type Cut } from '../../../query/pipeline.js'
import type { Expression, QueryOptions } from '../../../query/query.js'
import { rowCellReader } from '../../../rows/columns/column.js'
import { namedColumns } from '../../../rows/pipeline.js'
import { givesOneList, WHOLE_ROW, type RowSteps } from '../../../rows/row-steps.js'
import type { Pausable } from '../../../support/pausable.js'
import { jsonText } from '../../../tree/json/writer.js'
import { formatPath, type Path } from '../../../tree/path.js'
import { Dict, isContainer, List, type Container, type Value } from '../../../tree/value.js'
import { decodedView } from '../../decoding/decoded-view.js'
import { activePaneName, isUnsaved, paneNamed, type Model } from '../../model.js'
import { narrowingAt, whereHasFailed, type Selection } from '../../panes/arrangement.js'
import { criteriaOf, holdsRecords } from '../../panes/columns.js'
import { hasSpan, rowStepsIn } from '../../panes/criteria.js'
import { queriedSelections, viewOf } from '../../panes/in-view.js'
import { documentsOf, type PaneName } from '../../panes/pane.js'
import { containerAt, Row } from '../../panes/row.js'
import { isSamePath } from '../../state/paths.js'
import { inJq } from '../../tables/cell-predicates.js'
import { someRow } from '../rows/rows-in-view.js'
import { columnStep } from './column-step.js'
import { closed, CommandLine } from './command-line.js'
import { filterAsJq, positionsAsJq, selection, sortAsJq } from './criteria-as-jq.js'

const NO_FLAGS = { input: [], variables: [], output: [] }

/** The reading flags with the sheet that is open, which `:sheet` may have changed. */
function withSheet(words: readonly string[], sheets: Sheets | undefined): string[] {
  const others = words.filter((word, at) => !/^--sheet(?:=|$)/.test(word) && words[at - 1] !== '--sheet')
  return sheets && sheets.names.length > 1 ? [...others, `--sheet=${sheets.current}`] : others
}

/** What the TUI's own flags keep out of one container, before its criteria apply. */
interface ByFlags {
  readonly where?: Expression
  readonly cut?: Cut
}

class ViewLine {
  private readonly line: CommandLine
  private picksByNumber = false

  constructor(
    private readonly model: Model,
    private readonly options: QueryOptions,
  ) {
    const { pane, sources, setup } = model
    const isSlurped = setup.flagWords?.input.includes('--slurp')
    const isStream = sources.length > 1 || sources[0]?.format.isStream === true || documentsOf(pane).size !== 1
    this.line = new CommandLine(isStream && !isSlurped)
  }

  *text(): Pausable<{ line: string; caution?: string }> {
    const { model, line } = this
    const { setup, sources } = model
    const name = activePaneName(model)
    const pane = paneNamed(model, name)!
    const view = viewOf(pane)
    yield* this.reach(name, 'table' in view ? pane.top.arrangement.narrowings.length > 0 : view.selections.length > 0)
    if ('selections' in view) yield* this.keepInDocuments(name, view.selections)
    else if (view.hasColumns) yield* this.keepTable(name, view.table)
    else line.rows(yield* this.keepRows(name, view.table, 'tree'))
    const isTree = !('table' in view && view.hasColumns)
    if (name === 'document' && isTree) line.add('sort', pane.top.arrangement.keyOrder)
    const files = sources
      .filter(({ isNamed }) => isNamed)
      .map(({ name }) => (name.startsWith('-') ? `./${name}` : name))
    const cautions = [
      isUnsaved(model) && 'without the unsaved changes',
      this.picksByNumber && 'it picks rows by their numbers, so it fits only this data',
    ].filter(Boolean)
    const flagWords = setup.flagWords ?? NO_FLAGS
    const input = withSheet(flagWords.input, sources[0]?.sheets)
    return { line: line.text(files, { ...flagWords, input }), caution: cautions.join('; ') || undefined }
  }

  /** Makes the line print the documents of a pane. `isNarrowed` says that criteria are about to be applied to those. */
  private *reach(name: PaneName, isNarrowed: boolean): Pausable<void> {
    const { model, line } = this
    if (name === 'groups') {
      const { source, table, steps, cut } = model.groups!
      const pane = paneNamed(model, source)!
      const rows = containerAt(pane.top, table)
      yield* this.reach(source, pane.top.arrangement.narrowings.length > 0)
      line.rows(yield* this.keepRows(source, rows, 'tree'))
      if (rows.value instanceof Dict) line.jq('[.[]]')
      line.rows(steps)
      if (line.isStream) line.gather()
      line.add('cut', cut)
    }
    if (name === 'decoded') {
      const { layers, isOfDocument } = decodedView(model)!
      const outer = isOfDocument ? 'document' : activePaneName({ ...model, overlay: undefined })
      yield* this.reach(outer, false)
      for (const [at, { path, decoding }] of layers.entries()) {
        this.goTo(path, at === 0 ? documentsOf(paneNamed(model, outer)!).size : 1)
        line.jq(decoding.filter)
      }
    }
    if (name !== 'result') return
    const { expression, pane, skipped, isCut } = model.query!.result!
    const { firstQuery, steps } = model.setup
    const cut = firstQuery && hasCut(steps) && !steps.rows ? steps : undefined
    yield* this.keepInDocuments('document', queriedSelections(model.pane), true)
    const { readsInputs, canGiveMany } = compileQuery(expression.text, {
      ...this.options,
      language: expression.language,
    })
    // `inputs` takes the documents that its command reads, past `--where`; and a cut goes by how many there are.
    if (readsInputs || (cut && line.endsInJq)) line.pipe()
    if (firstQuery) line.add('select', steps.select)
    const mayFail = expression.language === 'jq' && (skipped ?? model.query!.error) !== undefined
    line.expression(mayFail ? inJq(`(${closed(expression.text)})?`) : expression)
    line.isStream ||= canGiveMany || documentsOf(pane).size !== 1
    if (firstQuery) line.add('search', steps.search)
    line.add('sort', steps.sort)
    line.add('cut', cut)
    if (isCut && isNarrowed) line.add('cut', { limit: documentsOf(pane).size })
  }

  /** From a pane's documents to one node. The empty path stands for the documents themselves. */
  private goTo(path: Path, documentCount: number): void {
    const { line } = this
    const steps = documentCount > 1 ? path : path.slice(1)
    if (path.length > 0 && documentCount > 1) line.gather()
    if (steps.length > 0) line.jq(formatPath(steps))
    line.isStream = path.length === 0
  }

  /** `--where` is of the documents, and of the items of each that is a list. A query is given the rows beyond a cut. */
  private flagsOn(name: PaneName, table: Row, isForQuery = false): ByFlags {
    if (name !== 'document') return {}
    const { path, arrangement } = table
    const { where, steps } = this.model.setup
    const isOwn = (selection: Selection | undefined): boolean =>
      selection !== undefined && isSamePath(selection.path, path)
    const isCut = isOwn(arrangement.cut) && (!isForQuery || narrowingAt(arrangement, path)?.positions !== undefined)
    return { where: arrangement.kept.some(isOwn) ? where : undefined, cut: isCut ? steps : undefined }
  }

  /** The columns are picked before a sort wherever the sort needs no other, since one command can then do both. */
  private *keepTable(name: PaneName, table: Row): Pausable<void> {
    const { line } = this
    const steps = yield* this.keepRows(name, table, 'table')
    const { columns, jq } = (yield* columnStep(table, this.model.setup)) ?? {}
    const needsNoOther = namedColumns(steps).every((column) => columns?.includes(column))
    const picksFirst = jq !== undefined && needsNoOther && (steps.time !== undefined || !hasSpan(steps))
    if (!picksFirst) line.rows(steps)
    if (jq) line.jq(line.isStream ? jq : `map(${jq})`)
    if (picksFirst) line.rows(steps)
    if (line.isStream && table.itemCount < 2) line.gather()
    if (!jq) line.add('columns', columns)
  }

  /**
   * Makes the line print one container with only its rows in view: a list, an object, or for the documents a stream.
   * Gives the row steps that are still to be added.
   */
  private *keepRows(name: PaneName, table: Row, use: 'table' | 'tree' | 'query'): Pausable<RowSteps> {
    const { line } = this
    const container = table.value as Container
    this.goTo(table.path, documentsOf(paneNamed(this.model, name)!).size)
    const flags = this.flagsOn(name, table, use === 'query')
    if (container instanceof Dict) {
      yield* this.keepEntries(table, flags, use === 'table')
      return {}
    }

    const criteria = criteriaOf(table)
    const { failed = false } = narrowingAt(table.arrangement, table.path) ?? {}
    const flagHasFailed = flags.where !== undefined && whereHasFailed(this.model.setup.steps)
    const isCel = ({ language }: Expression): boolean => language === 'cel'
    if ((failed && criteria.predicates.some(isCel)) || (flagHasFailed && isCel(flags.where!))) {
      // CEL cannot pass over a failure, as the view does.
      if (line.isStream) line.gather()
      line.jq(this.byNumber(table))
      return {}
    }
    const steps = rowStepsIn(criteria)
    // The flags take a list among the documents for rows, and print a lone record as keys and values.
    const hasLists = line.isStream && (yield* someRow(container, undefined, (row) => row instanceof List))
    const isLone = line.isStream && use === 'table' && table.itemCount < 2 && !givesOneList(steps)
    if (isLone && !hasLists) line.gather()
    if (flags.where) this.keepWhere(flags.where, flagHasFailed)
    if (hasLists) line.gather()
    line.add('cut', flags.cut)
    for (const predicate of criteria.predicates) this.keepWhere(predicate, failed)
    if (criteria.filter) this.keepWhere(inJq(filterAsJq(container, criteria.filter)), false)
    const column = steps.sortBy?.[0]?.column
    if (column === undefined || column === WHOLE_ROW) return steps
    const read = rowCellReader(column)
    if (yield* someRow(container, table.order, (row) => read(row) !== undefined)) return steps
    // `--sort-by` takes a column that no row has for a mistake. The view then only leaves out the plain lines.
    if (yield* someRow(container, undefined, isPlain))
      this.keepWhere(inJq('type == "object" or type == "array"'), false)
    return { ...steps, sortBy: steps.sortBy!.slice(1) }
  }

  private keepWhere(predicate: Expression, hasFailed: boolean): void {
    const { line } = this
    if (!line.endsInJq || predicate.language !== 'jq')
      return line.where(hasFailed ? inJq(`(${closed(predicate.text)})?`) : predicate)
    const kept = selection(predicate, this.options)
    line.jq(line.isStream ? kept : `map(${kept})`)
  }

  /** An object of records that is shown as a table becomes a list, with the keys as the first column. */
  private *keepEntries(table: Row, flags: ByFlags, isTable: boolean): Pausable<void> {
    const { line } = this
    const kept = yield* this.inJq(table, flags)
    if (kept) line.jq(kept)
    if (!isTable || !holdsRecords(table.value)) return
    const [keyTitle, valueTitle] = this.model.setup.headers.map((title) => jsonText(title))
    const hasValues = yield* someRow(table.value as Container, table.order, (row) => !(row instanceof Dict))
    const record = hasValues ? `(.value | objects // {${valueTitle}: .})` : '.value'
    line.jq(`to_entries | map({${keyTitle}: .key} + ${record})`)
  }

  /** From a container to the same with only its rows in view. Empty if it is shown as it is. */
  private *inJq(table: Row, { where, cut }: ByFlags): Pausable<string> {
    const container = table.value as Container
    const isObject = container instanceof Dict
    const criteria = criteriaOf(table)
    const predicates = [...(where ? [where] : []), ...criteria.predicates]
    const [sortKey] = criteria.sortBy ?? []
    const sort = sortKey && (yield* sortAsJq(table, sortKey, isObject ? ['value'] : []))
    const isInKeyOrder = isObject && table.arrangement.keyOrder !== undefined
    if (!table.order) return ''
    if (cut || hasSpan(criteria) || (sortKey && !sort) || predicates.some(({ language }) => language !== 'jq'))
      return this.byNumber(table)
    const parts = predicates.map(
      (predicate) => `${isObject ? 'map_values' : 'map'}(${selection(predicate, this.options)})`,
    )
    if (criteria.filter)
      parts.push(`${isObject ? 'with_entries' : 'map'}(select(${filterAsJq(container, criteria.filter)}))`)
    const dropsLines = sortKey && sortKey.column !== WHOLE_ROW && (yield* someRow(container, undefined, isPlain))
    if (dropsLines) parts.push(isObject ? 'map_values(iterables)' : 'map(iterables)')
    const byKey = `sort_by(.key)${table.arrangement.keyOrder === 'descending' ? ' | reverse' : ''}`
    const order = sort ?? (isInKeyOrder ? byKey : undefined)
    if (order) parts.push(isObject ? `to_entries | ${order} | from_entries` : order)
    return parts.join(' | ')
  }

  private byNumber(table: Row): string {
    this.picksByNumber = true
    return positionsAsJq(table)
  }

  /** Makes the line print the pane's documents whole, but for the rows that these selections leave out. */
  private *keepInDocuments(name: PaneName, selections: readonly Selection[], isForQuery = false): Pausable<void> {
    const { line } = this
    const { top } = paneNamed(this.model, name)!
    const isSole = (top.value as List).size === 1
    const tables = selections.map(({ path }) => tableAt(top, path))
    const [first] = tables
    const isRootList = isSole && first?.level === 1 && first.value instanceof List
    if (tables.length === 1 && (first!.level === 0 || isRootList)) {
      line.rows(yield* this.keepRows(name, first!, isForQuery ? 'query' : 'tree'))
      if (isRootList || line.isStream) return
    } else if (tables.length > 0) {
      const isGathered = !isSole || tables.some(({ level }) => level === 0)
      if (isGathered) line.gather()
      for (const table of tables) {
        const path: Path = table.path.slice(isGathered ? 0 : 1)
        const kept = yield* this.inJq(table, this.flagsOn(name, table, isForQuery))
        line.jq(path.length > 0 ? `${formatPath(path)} |= (${kept})` : kept)
      }
      if (!isGathered) return
    } else return
    line.jq('.[]')
    line.isStream = true
  }
}

const isPlain = (row: Value): boolean => !isContainer(row)

/** The row of a container even where the criteria of one above it hide it. */
function tableAt(top: Row, path: Path): Row {
  const narrowings = top.arrangement.narrowings.filter((narrowing) => narrowing.path.length >= path.length)
  const isAtOrBelow = (selection: Selection): boolean => selection.path.length >= path.length
  const { kept, cut } = top.arrangement
  const arrangement = {
    ...top.arrangement,
    narrowings,
    kept: kept.filter(isAtOrBelow),
    cut: cut && isAtOrBelow(cut) ? cut : undefined,
  }
  return containerAt(Row.top(top.value as List, arrangement), path)
}

/** `caution` says where the line falls short of the view. */
export function commandLineOf(model: Model, options: QueryOptions): Pausable<{ line: string; caution?: string }> {
  return new ViewLine(model, options).text()
}
