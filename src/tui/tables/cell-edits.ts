/** What is typed to change many rows at once: a column's new cells, a new column, and a replacement of text. */
import { likelyLanguage } from '../../query/compile.js'
import { UsageError } from '../../support/errors.js'
import { quoted } from '../../support/words.js'
import { tryParseJson } from '../../tree/json/scanner.js'
import type { CellEdit, MessageOf } from '../effects.js'
import { ask, prompting, say, type Model } from '../model.js'
import { transformed } from '../modes/edit-results.js'
import { latestCriteria, withCriteria } from '../modes/narrowing.js'
import { columnChoice, isColumnOf } from '../panes/columns.js'
import { containerAt } from '../panes/row.js'
import type { Purpose } from '../state/open-state.js'
import { needleOf } from '../state/search.js'
import { typedValue } from '../typing/typed-value.js'
import { typedExpression } from './where-prompt.js'

type CellsPurpose = Extract<Purpose, { kind: 'cells' }>

/** A path that starts from the row, as in `2 * .qty` and `"\(.a)!"`; and not the dot of `example.com` or `1.5`. */
const READS_ROW = /^\.(?![\d./]|(?:inf|nan)$)|(?<=\\\(|[-+*/%|(,[:]\s*|\b(?:if|not)\s+)\.[a-zA-Z_"[]/

/** Text that reads the row is an expression. Any other is a value, so that `error` and `now` stay words. */
export function readsRow(text: string): boolean {
  return tryParseJson(text) === undefined && (READS_ROW.test(text.trim()) || likelyLanguage(text) === 'cel')
}

export function askToEditCells(model: Model, table: CellsPurpose['table'], edit: CellEdit): Model {
  return ask(model, { kind: 'edit-cells', job: 'transforming', table: containerAt(model.pane.top, table), edit })
}

export function submitCells(model: Model, { table, column, isNew }: CellsPurpose, typed: string): Model {
  const text = typed.trim()
  if (text === '')
    throw new UsageError('type a value, or an expression such as .qty * 2; an empty cell is written null')
  const source = readsRow(text) ? { expression: typedExpression(model, text) } : { value: typedValue(text) }
  return askToEditCells(model, table, { kind: 'set', column, isNew, ...source })
}

/** `total = …`, `.total = …`, `total: …` or `"unit price" = …`; or the name alone. */
const NAME_FIRST = /^\.?("(?:[^"\\]|\\.)*"|[\p{L}\d_][\p{L}\d_ -]*?)\s*(?:(?:=(?!=)|:)\s*(.*))?$/su

/** A name alone asks for the cells next. An expression alone gives a column that is named after it. */
export function submitNewColumn(model: Model, table: CellsPurpose['table'], typed: string): Model {
  const text = typed.trim()
  if (text === '') throw new UsageError('type a name and an expression, such as total = .qty * .price')
  const [, name = text, cells = ''] = NAME_FIRST.exec(text) ?? []
  const isExpressionAlone = name === text ? readsRow(text) : cells === '' && text.startsWith('.')
  const column = isExpressionAlone ? text : name.startsWith('"') ? (tryParseJson(name) as string) : name
  if (isColumnOf(containerAt(model.pane.top, table), column))
    throw new UsageError(`there is a column ${quoted(column)} already; :set-column changes its cells`)
  const purpose = { kind: 'cells', table, column, isNew: true } as const
  if (isExpressionAlone) return submitCells(model, purpose, text)
  return cells === '' ? prompting(model, purpose, `${column} = `) : submitCells(model, purpose, cells)
}

/** `/A/B/`. Any punctuation may stand for the slash, and a backslash before it makes it text. */
export function replacementIn(argument: string): { from: string; to: string } {
  const [delimiter = '', ...characters] = argument
  const parts = ['']
  for (let at = 0; at < characters.length; at++) {
    if (characters[at] === delimiter) parts.push('')
    else parts[parts.length - 1] += characters[characters[at] === '\\' && characters[at + 1] === delimiter ? ++at : at]!
  }
  const [from, to, flags = ''] = parts
  if (/[\p{L}\d\\]/u.test(delimiter) || !from || to === undefined || parts.length > 3 || !/^g?$/.test(flags))
    throw new UsageError(':replace takes /OLD/NEW/, or /re:PATTERN/NEW/')
  needleOf(from) // It throws for a pattern that is wrong.
  return { from, to }
}

/** The cursor goes to a new column, which is shown even where the columns were chosen. */
export function cellsEdited(model: Model, { change, text, table, newColumn }: MessageOf<'cells-edited'>): Model {
  const edited = say(transformed(model, change), text)
  if (newColumn === undefined) return edited
  const there = { ...edited, pane: { ...edited.pane, table: edited.pane.table && { column: newColumn } } }
  const { chosen } = columnChoice(containerAt(there.pane.top, table))
  if (!chosen) return there
  return withCriteria(there, table, { ...latestCriteria(there, table), chosenColumns: [...chosen, newColumn] })
}
