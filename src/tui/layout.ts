/** Where the parts of the screen are. Both `update` and `view` go by this. */
import { activePane, type Model } from './model.js'
import { showsTable } from './panes/pane.js'

export interface Box {
  readonly x: number
  readonly y: number
  readonly width: number
  readonly height: number
}

/** Narrower than this, the result goes below the document instead of beside it. */
const SIDE_BY_SIDE = 72
const DOCUMENT_WEIGHT = 0.45

export interface Layout {
  /** All that is above the status line. */
  readonly body: Box
  readonly document: Box
  /** Its first line is its title. */
  readonly result?: Box
}

export function layoutOf({ width, height, query }: Model): Layout {
  // Below the body are the status line and the footer, and while a query is typed, a line of suggestions.
  const body = { x: 0, y: 0, width, height: Math.max(1, height - (query && !query.isInResult ? 3 : 2)) }
  if (!query) return { body, document: body }
  if (width >= SIDE_BY_SIDE) {
    const left = Math.floor((width - 1) * DOCUMENT_WEIGHT)
    return { body, document: { ...body, width: left }, result: { ...body, x: left + 1, width: width - left - 1 } }
  }
  const upper = body.height < 6 ? 0 : Math.floor(body.height * DOCUMENT_WEIGHT)
  return { body, document: { ...body, height: upper }, result: { ...body, y: upper, height: body.height - upper } }
}

export function belowTitle(box: Box): Box {
  return { ...box, y: box.y + 1, height: Math.max(0, box.height - 1) }
}

export function activeBox(model: Model): Box {
  const { body, document, result } = layoutOf(model)
  if (model.overlay) return belowTitle(body)
  return result && activePane(model) !== model.pane ? belowTitle(result) : document
}

/** How many rows of the active pane fit. */
export function pageSize(model: Model): number {
  return Math.max(1, activeBox(model).height - (!model.overlay && showsTable(activePane(model)) ? 1 : 0))
}
