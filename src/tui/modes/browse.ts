/** Keys and the mouse on a pane. */
import { pick, togglePicked } from '../actions/copying.js'
import { startFilter } from '../actions/rows.js'
import { boundAction, findAction, keyLabels, needsArgument, runAction } from '../actions/registry.js'
import { toggled } from '../actions/viewing.js'
import { withSelectedComment } from '../comments/row-comments.js'
import { bindingLabel, typedText, type Key } from '../typing/keys.js'
import { activeBox, pageSize } from '../layout.js'
import { lineOf } from '../typing/line.js'
import { activePane, isInDocument, prompting, say, withActivePane, type Model } from '../model.js'
import { moved, pinnedRows, showsTable, visibleRows } from '../panes/pane.js'
import { paneLines } from '../view/pane.js'
import { MAX_COUNT } from './command.js'
import { withPromptLine } from './prompt.js'

const WHEEL_ROWS = 3

/** Undefined for a key that means nothing here. */
export function browseKey(model: Model, key: Key): Model | undefined {
  const { setup, pending, count, awaiting } = model
  const idle = { ...model, pending: [], awaiting: undefined, isFollowing: false }
  const finished = (next: Model): Model => ({ ...next, count: undefined })
  if (awaiting && /^\p{L}$/u.test(key)) return finished(runAction(idle, findAction(awaiting)!, { argument: key }))
  if (awaiting) return finished(key === 'esc' ? idle : say(idle, 'a bookmark is named by a letter'))
  if (key === 'esc' && (pending.length > 0 || count)) return finished(idle)
  if (setup.isPicking && pending.length === 0 && !model.overlay && !activePane(model).cursor.batchSize) {
    if (key === 'enter') return pick(model)
    if (key === 'space' && isInDocument(model)) return togglePicked(model)
  }
  // After a digit, `0` is part of the count.
  const action = key === '0' && count ? undefined : boundAction(setup, [...pending, key])
  if (action === 'more') return { ...model, pending: [...pending, key] }
  const typed = bindingLabel([...pending, key])
  if (action?.takes === 'LETTER') return { ...idle, awaiting: action.name }
  if (action?.takes === 'DEPTH' && /^\d$/.test(key)) return finished(runAction(idle, action, { argument: key, typed }))
  if (action && needsArgument(action)) return finished(prompting(idle, { kind: 'command' }, ':', `${action.name} `))
  if (action) return finished(runAction(idle, action, { typed }))
  const text = typedText(key)
  if (pending.length === 0 && text === undefined) return undefined
  if (pending.length === 0 && setup.keymap !== 'vim') return withPromptLine(startFilter(idle), lineOf(text!))
  if (pending.length === 0 && /\d/.test(key))
    return { ...model, count: Math.min(MAX_COUNT, 10 * (count ?? 0) + Number(key)) || undefined }
  const [helpKey = ':help'] = keyLabels(setup, 'help')
  return finished(say(idle, `${typed} does nothing; ${helpKey} lists the keys`))
}

/** The screen scrolls, and the cursor stays on its row for as long as that is on it. */
export function wheeled(model: Model, direction: 1 | -1): Model {
  const pane = activePane(model)
  const height = pageSize(model)
  const rows = visibleRows(pane, height)
  if (rows.length === 0) return model
  const edge = { ...pane, cursor: rows.at(direction > 0 ? -1 : 0)!, offset: direction > 0 ? rows.length - 1 : 0 }
  const after = visibleRows(moved(edge, direction * WHEEL_ROWS, height), height)
  const kept = after.findIndex((row) => row.is(pane.cursor))
  const firstUncovered = pinnedRows(pane, after, height).length
  const offset = kept >= firstUncovered ? kept : direction > 0 ? firstUncovered : after.length - 1
  return withActivePane({ ...model, isFollowing: false }, { ...pane, cursor: after[offset]!, offset })
}

export function clicked(model: Model, x: number, y: number): Model {
  const pane = activePane(model)
  const box = activeBox(model)
  const lines = paneLines(model, pane, box, true)
  const line = x >= box.x && x < box.x + box.width ? lines[y - box.y] : undefined
  if (!line?.row) return model
  const target = line.targets.findLast(({ from }) => from <= x - box.x)
  const offset = [...new Set(lines.flatMap(({ row }) => row ?? []))].indexOf(line.row)
  const table = showsTable(pane) && target?.column !== undefined ? { column: target.column } : pane.table
  const selected = withSelectedComment({ ...pane, cursor: line.row, offset, table }, line.comment ?? -1)
  return withActivePane(
    { ...model, isFollowing: false },
    target?.isFoldMark ? toggled(selected, pageSize(model)) : selected,
  )
}
