/** Where the parts of the screen are. Both `update` and `view` go by this. */
import { printable, widthOf } from '../printing/cells.js'
import { decodedTextParts, headingOf } from './decoding/heading.js'
import { activePane, activePaneName, type Model } from './model.js'
import { narrowingLabels } from './panes/arrangement.js'
import { columnChoice } from './panes/columns.js'
import { showsTable } from './panes/pane.js'

export interface Box {
  readonly x: number
  readonly y: number
  readonly width: number
  readonly height: number
}

/** Narrower than this, the result goes below the document instead of beside it. */
const SIDE_BY_SIDE = 72
/** The document's share of the screen, beside or above a result. */
const DOCUMENT_WEIGHT = 0.45
/** In a lower body than this, a result that is below the document takes all of it. */
const STACKED = 6
/** What the status line needs for the rest of what it says, beside the criteria. */
const LEAST_STATUS = 40

export interface Layout {
  /** All that is above the status line. */
  readonly body: Box
  readonly document: Box
  /** The file's own text, which gives way to a query's result. */
  readonly text?: Box
  /** Its first line is its title. */
  readonly result?: Box
}

/** Everything that keeps rows or columns out of view, or changes their order. */
export function criteriaText(model: Model): string {
  const { pane, setup } = model
  const { cut, columns } = pane.top.arrangement
  const shown = activePane(model)
  const byFlags = [
    setup.where && `--where ${setup.where.text}`,
    cut &&
      (['offset', 'limit', 'tail'] as const)
        .flatMap((flag) => (setup.steps[flag] !== undefined ? `--${flag} ${setup.steps[flag]}` : []))
        .join(' '),
    columns.chosen &&
      showsTable(shown) &&
      columnChoice(shown.cursor.owner!).chosen === columns.chosen &&
      `--columns ${columns.chosen.join(',')}`,
  ]
  const byUser = [...new Set([pane, shown])].flatMap(({ top }) => narrowingLabels(top.arrangement))
  return printable([...byFlags.filter(Boolean), ...byUser].join('  '))
}

/** Whether the criteria are too long for the status line, which then has a second line for them. */
export function hasCriteriaLine(model: Model): boolean {
  const text = criteriaText(model)
  return text !== '' && widthOf(text) > model.width - LEAST_STATUS && model.height > STACKED
}

export function layoutOf(model: Model): Layout {
  const { width, height, query } = model
  // Below the body are the status line and the footer, and while a query is typed, a line of suggestions.
  const linesBelow = (query && !query.isInResult ? 3 : 2) + (hasCriteriaLine(model) ? 1 : 0)
  const body = { x: 0, y: 0, width, height: Math.max(1, height - linesBelow) }
  if (!query && !model.showsFileText) return { body, document: body }
  const [document, other] = halvesOf(body)
  return query
    ? { body, document, result: other }
    : document.height > 0
      ? { body, document, text: other }
      : { body, document: body }
}

function halvesOf(body: Box): [document: Box, other: Box] {
  const { width } = body
  if (width >= SIDE_BY_SIDE) {
    const left = Math.floor((width - 1) * DOCUMENT_WEIGHT)
    return [
      { ...body, width: left },
      { ...body, x: left + 1, width: width - left - 1 },
    ]
  }
  const upper = body.height < STACKED ? 0 : Math.floor(body.height * DOCUMENT_WEIGHT)
  return [
    { ...body, height: upper },
    { ...body, y: upper, height: body.height - upper },
  ]
}

export function belowTitle(box: Box): Box {
  return { ...box, y: box.y + 1, height: Math.max(0, box.height - 1) }
}

export function activeBox(model: Model): Box {
  const { body, document, result } = layoutOf(model)
  if (model.overlay?.kind === 'decoded' && !decodedTextParts(model.overlay)) {
    const box = belowTitle(body)
    const headingLines = Math.min(headingOf(model.overlay, model.width).length, box.height >> 1)
    return { ...box, y: box.y + headingLines, height: box.height - headingLines }
  }
  if (model.overlay || activePaneName(model) === 'groups') return belowTitle(body)
  return result && activePane(model) !== model.pane ? belowTitle(result) : document
}

/** How many rows of the active pane fit. */
export function pageSize(model: Model): number {
  const isOnPane = !model.overlay || model.overlay.kind === 'decoded'
  const headerLines = isOnPane && showsTable(activePane(model)) ? 1 : 0
  return Math.max(1, activeBox(model).height - headerLines)
}
