/** The rows of a tree. */
import type { ChildDelta } from '../../edit/compare/compare.js'
import { cutEnd, cutStart, printable, spaces, widthOf, wrap } from '../../printing/cells.js'
import { excerptsOf, type Excerpt } from '../../render/diff/excerpts.js'
import { sizeText } from '../../printing/summary.js'
import { counted } from '../../support/words.js'
import { significantSpelling, unmarked } from '../../tree/marks.js'
import { numberText } from '../../tree/number.js'
import type { Step } from '../../tree/path.js'
import { isContainer, isNumber, type Container } from '../../tree/value.js'
import type { RowChange } from '../changes/places.js'
import { selectedComment } from '../comments/row-comments.js'
import type { Box } from '../layout.js'
import { sourceOf, type Model } from '../model.js'
import { isOpen } from '../panes/folds.js'
import { lineNumber } from '../panes/line-numbers.js'
import { documentsOf, pinnedRows, visibleRows, type Pane } from '../panes/pane.js'
import type { Row } from '../panes/row.js'
import { pathText } from '../state/paths.js'
import type { Needle } from '../state/search.js'
import { commentLinesAround } from './comment-lines.js'
import { changeOf, gutter, GUTTER_WIDTH, noteSegments, remarkOn, type PaneLine } from './pane-line.js'
import { banded, fit, highlighted, segment, totalWidth, underlined, type Segment } from './segments.js'
import { shortFileName } from './shortened.js'
import { brackets, charactersFor, tagSegments, valueSegments } from './values.js'

/** In a narrower pane than this, the indent is halved, and takes less of the width. */
const NARROW = 48
const FOLD_MARK_WIDTH = 2
/** A long key is cut so that its value has this many cells, where it needs them; and a value so that its remark shows. */
const LEAST_VALUE = 12
const LEAST_KEY = 8
/** In a comparison, this many of the children that were removed in one place get a line each. */
const MOST_REMOVED_LINES = 5

/** What all the rows of a frame share. */
interface Tree {
  readonly model: Model
  readonly pane: Pane
  readonly box: Box
  /** The cells before a row's fold mark, without the gutter. */
  lead(row: Row): Segment[]
}

export function treeLines(model: Model, pane: Pane, box: Box, isActive: boolean): PaneLine[] {
  const visible = visibleRows(pane, box.height)
  const numbers = new Map(
    // Counting the rows of a document anew each time that it grows would hold up the keys.
    model.settings.lineNumbers && !model.reading
      ? [...new Set(visible.flatMap((row) => row.lineage().slice(-box.height)))].map((row) => [
          row,
          String(lineNumber(row) ?? ''),
        ])
      : [],
  )
  const numberWidth = Math.max(2, ...Array.from(numbers.values(), ({ length }) => length))
  const [indent, widestIndent] = box.width < NARROW ? [1, box.width / 4] : [2, box.width / 2]
  // Deep in a tree, the indent that would push the cursor's row off the screen is left out.
  const hiddenLevels = Math.max(0, pane.cursor.depth - Math.floor(widestIndent / indent))
  const lead = (row: Row): Segment[] => [
    segment(numbers.has(row) ? `${numbers.get(row)!.padStart(numberWidth)} ` : '', 'muted'),
    segment(spaces(Math.min(box.width, indent * (row.depth - hiddenLevels)))),
  ]
  const tree = { model, pane, box, lead }
  const blocks = visible.map((row) => blockOf(tree, row, isActive))
  // A row may take several lines, so some of those above the cursor may have to go.
  const cursorAt = visible.indexOf(pane.cursor)
  let [first, pinned] = [0, pinnedRows(pane, visible, box.height)]
  const linesToCursor = (): number => pinned.length + blocks.slice(first + pinned.length, cursorAt + 1).flat().length
  while (first + pinned.length < cursorAt && linesToCursor() > box.height)
    pinned = pinnedRows(pane, visible.slice(++first, cursorAt + 1), box.height)
  const above = pinned.map((row) => {
    const line = blockOf(tree, row, false).find((own) => own.row && own.comment === undefined)!
    return { ...line, segments: row === pinned.at(-1) ? underlined(line.segments) : line.segments }
  })
  const lines = blocks.slice(first + pinned.length).flat()
  // Where even the cursor's own lines are too many, the comment lines at their top go.
  const selected = selectedComment(pane) && pane.comment!.index
  const cursorLine = lines.findIndex(({ row, comment }) => row === pane.cursor && comment === selected)
  const skipped = Math.max(0, above.length + cursorLine + 1 - box.height)
  return [...above, ...lines.slice(skipped)].slice(0, box.height)
}

/** A row's lines, with the comment lines around it; or in a comparison, those of what was removed around it. */
function blockOf(tree: Tree, row: Row, isActive: boolean): PaneLine[] {
  const { model, pane } = tree
  const change = changeOf(model, pane, row)
  const foldMarkAt = GUTTER_WIDTH + totalWidth(tree.lead(row))
  // A click one cell to either side of the mark still hits it.
  const targets = [{ from: 0 }, { from: foldMarkAt - 1, isFoldMark: true }, { from: foldMarkAt + FOLD_MARK_WIDTH }]
  const own = rowLines(tree, row, change).map(([mark, ...rest]) => ({
    row,
    targets,
    segments: [mark!, ...(isActive && row === pane.cursor && !selectedComment(pane) ? banded(rest, 'selected') : rest)],
  }))
  if (pane === model.pane && !model.setup.comparison) {
    const { above, below } = commentLinesAround(model, row, tree.box, foldMarkAt + FOLD_MARK_WIDTH)
    return [...above, ...own, ...below]
  }
  if (!model.setup.comparison) return own
  const below = removedAfter(tree, row, change)
  return [...removedLines(tree, row, change.removedAbove), ...own, ...below]
}

/** What was removed at the end of a container comes after the last row of all that is unfolded in it. */
function removedAfter(tree: Tree, row: Row, change: RowChange): PaneLine[] {
  if (row.childCount > 0 && isOpen(tree.pane.folds, row)) return []
  const lines = removedLines(tree, row, change.removedBelow)
  for (let last = row; last.depth > 0 && last.index === last.parent!.childCount - 1;) {
    last = last.parent!
    lines.push(...removedLines(tree, last, changeOf(tree.model, tree.pane, last).removedBelow))
  }
  return lines
}

function removedLines({ box, lead }: Tree, beside: Row, removed: readonly ChildDelta[]): PaneLine[] {
  const indent = spaces(GUTTER_WIDTH - 1 + totalWidth(lead(beside)) + FOLD_MARK_WIDTH)
  const most = Math.min(MOST_REMOVED_LINES, box.height >> 2)
  const texts = removed
    .slice(0, most)
    .map(({ old, oldStep }) => [...stepLabel(oldStep!, box.width), ...valueSegments(old!, box.width, undefined)])
  if (removed.length > most) texts.push([segment(`… ${counted(removed.length - most, 'other')}, which :view shows`)])
  return texts.map((text) => ({
    targets: [],
    segments: banded(fit([segment(`-${indent}`), ...text], box.width), 'removed'),
  }))
}

/** The first segment of each line is the margin's mark. */
function rowLines({ model, pane, box, lead }: Tree, row: Row, change: RowChange): Segment[][] {
  const { settings } = model
  const { value } = row
  const { width } = box
  const isFoldable = row.batchSize !== undefined || (isContainer(value) && value.size > 0)
  const isUnfolded = isFoldable && isOpen(pane.folds, row)
  const start = [
    ...gutter(model, pane, row, change, !isUnfolded),
    ...lead(row),
    segment(isUnfolded ? '▼ ' : isFoldable ? '▶ ' : '  ', 'muted'),
  ]
  const shownPath =
    settings.showPaths && !row.batchSize
      ? cutStart(printable(pathText(row.path, settings.pathStyle)), Math.floor(width / 3))
      : ''
  const path = segment(shownPath && ` ${shownPath} `, 'muted')
  const name = label(model, pane, row, width - totalWidth([...start, path]))
  const colour = change.kind === 'added' || change.kind === 'changed' ? change.kind : undefined
  const head = [...start, ...(colour ? banded(name, colour) : name)]
  if (row.batchSize) return [fit(head, width)]
  const room = width - totalWidth([...head, path])
  const finished = (body: readonly Segment[], hasNote = true): Segment[] => {
    const note = hasNote ? noteSegments(model, pane, row, room - totalWidth(body)) : []
    return [...fit([...head, ...body, ...note], width - totalWidth([path])), path]
  }
  const needle = model.search?.needle
  if (settings.wrap && typeof value === 'string') {
    const indent = Math.min(totalWidth(head), width >> 1)
    const text = printable(`"${value.slice(0, width * box.height)}"`)
    const [firstLine = ''] = room > LEAST_KEY ? wrap(text, room, 1) : []
    const rest = firstLine === text ? [] : wrap(text.slice(firstLine.length), Math.max(2, width - indent), box.height)
    const others = rest.map((line) =>
      fit([segment(' '), segment(spaces(indent - 1)), ...highlighted(line, 'string', needle)], width),
    )
    return [finished(highlighted(firstLine, 'string', needle), rest.length === 0), ...others]
  }
  const body = comparedTexts(model, row, change, room) ?? [
    ...formerValue(model, change, room),
    ...(isUnfolded ? sizeSegments(row) : valueSegments(row.marked, room, needle)),
  ]
  // What a token's claim means matters more than the rest of its signature.
  const remark = typeof value === 'string' ? remarkOn(model, row) : undefined
  const mostBody = remark ? Math.max(LEAST_VALUE, room - widthOf(`  (${remark}) `)) : Infinity
  return [finished(totalWidth(body) > mostBody ? fit(body, mostBody) : body)]
}

/** In a comparison, a string, or a number such as `0644`, and the one that it replaced. Long ones are cut around the place where they differ. */
function comparedTexts(
  { setup }: Model,
  { value, marked }: Row,
  { delta }: RowChange,
  room: number,
): Segment[] | undefined {
  const old = setup.comparison && unmarked(delta?.old)
  const [oldSpelling, newSpelling] = [significantSpelling(delta?.old), significantSpelling(marked)]
  if (isNumber(old) && isNumber(value) && oldSpelling !== newSpelling) {
    const [was, is] = [oldSpelling ?? numberText(old), newSpelling ?? numberText(value)]
    return [segment(was, 'removed'), segment(' → ', 'muted'), segment(is, 'added')]
  }
  if (typeof old !== 'string' || typeof value !== 'string' || old === value) return undefined
  const [oldTag, newTag] = [tagSegments(delta!.old!), tagSegments(marked)]
  const each = Math.max(LEAST_KEY, (room - totalWidth([...oldTag, ...newTag]) - '"" → ""'.length) >> 1)
  const [was, is] = excerptsOf(old, value, each, (text) => printable(JSON.stringify(text).slice(1, -1)))
  const quoted = ({ before, differing, after }: Excerpt, slot: 'removed' | 'added'): Segment[] => [
    segment(`"${before}`, 'muted'),
    segment(differing, slot),
    segment(`${after}"`, 'muted'),
  ]
  return [...oldTag, ...quoted(was, 'removed'), segment(' → ', 'muted'), ...newTag, ...quoted(is, 'added')]
}

/** In a comparison, what a value was, or where it came from. */
function formerValue({ setup }: Model, { delta }: RowChange, room: number): Segment[] {
  if (!setup.comparison || delta?.old === undefined) return []
  const move = typeof delta.oldStep === 'number' ? `(from [${delta.oldStep}]) ` : '(moved) '
  if (delta.children) return delta.isMoved ? [segment(move, 'changed')] : []
  const old = banded(valueSegments(delta.old, room, undefined), 'removed')
  return [...fit(old, Math.min(totalWidth(old), room >> 1)), segment(' → ', 'muted')]
}

function sizeSegments({ value, itemCount }: Row): Segment[] {
  const container = value as Container
  const shown = itemCount < container.size ? `${itemCount} of ` : ''
  return [...tagSegments(container), segment(brackets(container).join(shown + sizeText(container)), 'muted')]
}

function stepLabel(step: Step, width: number, needle?: Needle): Segment[] {
  if (typeof step === 'number') return [segment(`[${step}]: `, 'muted')]
  return [
    ...highlighted(step === '' ? '""' : step.slice(0, charactersFor(width)), 'key', needle),
    segment(': ', 'muted'),
  ]
}

/** A document has its file's name, unless all the documents would have the same one. */
function rootLabel(model: Model, pane: Pane, row: Row, room: number): Segment[] {
  const isAlone = documentsOf(pane).size === 1
  const isNamed = pane === model.pane && (isAlone || model.sources.length > 1)
  const name = isNamed ? (sourceOf(model, row.position)?.name ?? '') : ''
  const shownName = shortFileName(name, Math.max(LEAST_KEY, room >> 1))
  return [segment(isAlone ? '' : `#${row.position + 1} `, 'muted'), segment(name && `${shownName} `, 'help')]
}

function label(model: Model, pane: Pane, row: Row, room: number): Segment[] {
  if (row.batchSize) return [segment(`[${row.shownIndex}-${row.shownIndex + row.batchSize - 1}]`, 'key')]
  if (row.level === 1) return rootLabel(model, pane, row, room)
  const { step, value } = row
  const whole = stepLabel(step, room, model.search?.needle)
  if (typeof step === 'number' || isContainer(value) || totalWidth(whole) <= room - LEAST_VALUE) return whole
  const valueWidth = Math.min(LEAST_VALUE, totalWidth(valueSegments(value, LEAST_VALUE, undefined)))
  const widest = Math.max(LEAST_KEY, room - valueWidth - ': '.length)
  return stepLabel(cutEnd(printable(step.slice(0, charactersFor(room))), widest), room, model.search?.needle)
}
