/** The `:` line, and what completes in it. */
import { completeQuery, type Completion } from '../../query/completion.js'
import { UsageError } from '../../support/errors.js'
import { predicateTarget } from '../actions/rows.js'
import { ACTIONS, findAction, needsArgument, runAction, unknownAction } from '../actions/registry.js'
import { sheetNames } from '../actions/sheets.js'
import { activePane, type Model } from '../model.js'
import { columnPaths } from '../panes/columns.js'
import { showsTable } from '../panes/pane.js'
import { containerAt } from '../panes/row.js'
import { selectedRow } from '../panes/table.js'
import { schemaCompletions } from '../schemas/offers.js'
import { readsRow } from '../tables/cell-edits.js'
import { groupCompletions } from '../tables/group-actions.js'
import { rowCompletions } from '../tables/where-prompt.js'
import { sampleDocuments } from './query.js'

export const MAX_COUNT = 99_999

interface CommandLine {
  readonly name: string
  readonly force: boolean
  readonly argument: string
  /** Where the argument starts. */
  readonly start: number
}

function parsed(text: string): CommandLine {
  const [, head = '', name = '', bang, argument = ''] = /^(\s*([\w-]*)(!?)\s*)(.*)$/s.exec(text)!
  return { name, force: bang === '!', argument, start: head.length }
}

/** `typeInto` gives an argument to a command that takes none but opens a prompt, as in `:search port`. */
export function runCommand(
  model: Model,
  text: string,
  typeInto: (opened: Model, text: string) => Model | undefined,
): Model {
  const { name, force, argument: rest } = parsed(text)
  const argument = rest.trim()
  if (text.trim() === '') return model
  if (/^\d+$/.test(text.trim()))
    return runAction(model, findAction('first-row')!, { count: Math.min(Number(text), MAX_COUNT) })
  const action = findAction(name)
  if (!action) throw new UsageError(unknownAction(name || text))
  if (argument === '' && needsArgument(action)) throw new UsageError(`:${name} needs ${action.takes}`)
  const next = runAction(model, action, { argument, force })
  const done = argument === '' || action.takes || next.message?.isError ? next : typeInto(next, argument)
  if (!done) throw new UsageError(`:${name} takes nothing after it`)
  return done
}

/** What there is of a file's name so far, if the command takes one. */
export function typedFileName(typed: string): { typed: string; start: number } | undefined {
  const { name, argument, start } = parsed(typed)
  return /\s$/.test(typed.slice(0, start)) && findAction(name)?.takes?.includes('FILE')
    ? { typed: argument, start }
    : undefined
}

export function wordCompletion(start: number, word: string, detail = '', label = word): Completion {
  return { start, text: word, label, detail, isFunction: false }
}

/** They start from the beginning of the argument. */
function argumentCompletions(model: Model, { name, force, argument }: CommandLine): Completion[] {
  const { functions, palettes } = model.setup
  const pane = activePane(model)
  const among = (words: readonly string[], start = 0): Completion[] =>
    words.filter((word) => word.startsWith(argument.slice(start))).map((word) => wordCompletion(start, word))
  switch (name) {
    case 'sheet':
      return among(sheetNames(model))
    case 'theme':
      return among([...palettes.keys()])
    case 'columns':
      return showsTable(pane) ? among(columnPaths(pane.cursor.owner!), argument.lastIndexOf(',') + 1) : []
    case 'group':
    case 'agg':
      return groupCompletions(model, name, argument)
    case 'where':
      return rowCompletions(model, argument, predicateTarget(model))
    case 'jq':
    case 'cel':
      return completeQuery(argument, name, force ? [selectedRow(model.pane).value] : sampleDocuments(model), {
        functions,
      })
    case 'select-path':
      return completeQuery(argument, argument.startsWith('_') ? 'cel' : 'jq', sampleDocuments(model), {
        pathsOnly: true,
      })
    default:
      return []
  }
}

/** For the text before the cursor of the open prompt. The names of files are not among them: those need the disk. */
export function promptCompletions(model: Model): Completion[] {
  const { purpose, line } = model.prompt!
  const typed = line.text.slice(0, line.cursor)
  if (purpose.kind === 'where')
    return rowCompletions(model, typed, containerAt(activePane(model).top, purpose.container))
  if (purpose.kind === 'cells' || purpose.kind === 'new-column') {
    const start = purpose.kind === 'cells' ? 0 : (/^[^=:]*[=:]\s*/.exec(typed)?.[0].length ?? 0)
    const table = readsRow(`${typed.slice(start)}a`) ? containerAt(model.pane.top, purpose.table) : undefined
    return rowCompletions(model, typed.slice(start), table).map((choice) => ({
      ...choice,
      start: choice.start + start,
    }))
  }
  if (purpose.kind !== 'command') return schemaCompletions(model)
  const command = parsed(typed)
  if (typed !== command.name)
    return argumentCompletions(model, command).map((choice) => ({ ...choice, start: choice.start + command.start }))
  return ACTIONS.flatMap(({ aliases = [], name, about }) =>
    [...aliases, name].filter((word) => word.startsWith(typed)).map((word) => wordCompletion(0, word, about)),
  )
}
