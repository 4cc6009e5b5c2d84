/** The schema on the screen: the margin's mark, the count of faults, the cursor's fault, and help at a prompt. */
import { cutEnd, printable } from '../../printing/cells.js'
import { counted } from '../../support/words.js'
import { isInDocument, type Model } from '../model.js'
import type { Pane } from '../panes/pane.js'
import type { Row } from '../panes/row.js'
import { selectedRow } from '../panes/table.js'
import { faultText } from '../schemas/faults.js'
import { adviceForPrompt, gist, schemaCompletions } from '../schemas/offers.js'
import { keyOfPath } from '../schemas/state.js'
import { isWithin } from '../state/paths.js'
import { suggestionLine } from './footer.js'
import { segment, type Segment, type Segments } from './segments.js'

/** A row that `isWhole` has the mark for the faults inside it too. */
export function faultMark(
  { schema, pane: document }: Model,
  pane: Pane,
  row: Row,
  isWhole: boolean,
): Segment | undefined {
  const verdict = schema?.verdict
  if (pane !== document || !verdict?.faults.length) return undefined
  const own = row.batchSize ? undefined : verdict.byPath.get(keyOfPath(row.path))
  const isFaulty = own
    ? isWhole || own.length > 0
    : row.batchSize !== undefined && isWhole && isInBatch(row, verdict.faults)
  return isFaulty ? segment('!', 'error') : undefined
}

function isInBatch(
  { owner, shownIndex, batchSize }: Row,
  faults: readonly { path: Row['path']; positions: readonly number[] }[],
): boolean {
  const { path, order } = owner!
  const shown = order && new Set(order.slice(shownIndex, shownIndex + batchSize!))
  const holds = (position: number): boolean =>
    shown?.has(position) ?? (position >= shownIndex && position < shownIndex + batchSize!)
  return faults.some((fault) => isWithin(fault.path, path) && holds(fault.positions[path.length] ?? -1))
}

export function faultCount({ schema }: Model): string | undefined {
  const verdict = schema?.verdict
  return verdict?.faults.length
    ? `! ${verdict.isCut ? 'over ' : ''}${counted(verdict.faults.length, 'fault')}`
    : undefined
}

/** The fault of the node that the cursor is on. */
export function faultLine(model: Model): Segments | undefined {
  const verdict = model.schema?.verdict
  if (!verdict?.faults.length || model.overlay || !isInDocument(model)) return undefined
  const row = selectedRow(model.pane)
  const [fault] = (!row.batchSize && verdict.byPath.get(keyOfPath(row.path))) || []
  return fault && [segment(` ${printable(faultText(fault, model))}`, 'error')]
}

/** Before anything is typed: what Tab would offer; or where there is nothing to choose from, what the value is for. */
export function schemaHelp(model: Model): Segments[] {
  const advice = adviceForPrompt(model)
  const choices = schemaCompletions(model)
  // The first choice's description leaves room for the names of the others.
  const room = choices.length > 1 ? model.width >> 1 : model.width
  if (choices[0])
    return [suggestionLine(choices.with(0, { ...choices[0], detail: cutEnd(choices[0].detail, room) }), undefined)]
  if (!advice || !/^(edit|new-value)$/.test(model.prompt!.purpose.kind)) return []
  const text = [printable(advice.types.join(' or ')), gist(advice.description)].filter(Boolean).join(': ')
  return text ? [[segment(` ${text}`, 'muted')]] : []
}
