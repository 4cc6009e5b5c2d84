/** The `:` line. */
import { completeQuery, type Completion } from '../../query/completion.js'
import { UsageError } from '../../support/errors.js'
import { ACTIONS, findAction, runAction, unknownAction } from '../actions/table.js'
import type { Model } from '../model.js'
import { selectedRow } from '../panes/table.js'
import { sampleDocuments } from './query.js'

const COMMAND = /^(\s*([\w-]*)(!?)\s*)(.*)$/s

export function runCommand(
  model: Model,
  text: string,
  answer: (asking: Model, text: string) => Model | undefined,
): Model {
  const [, , name = '', bang, rest = ''] = COMMAND.exec(text)!
  const argument = rest.trim()
  if (text.trim() === '') return model
  if (/^\d+$/.test(text.trim()))
    return runAction(model, findAction('first-row')!, { count: Math.min(Number(text), 99_999) })
  const action = findAction(name)
  if (!action) throw new UsageError(unknownAction(name || text))
  const { takes } = action
  if (argument === '' && takes && !takes.startsWith('[')) throw new UsageError(`:${name} needs ${takes}`)
  const next = runAction(model, action, { argument, force: bang === '!' })
  const done = argument === '' || takes || next.message?.isError ? next : answer(next, argument)
  if (!done) throw new UsageError(`:${name} takes nothing after it`)
  return done
}

export function commandCompletions(model: Model, typed: string): Completion[] {
  const [, head = '', name = '', bang, argument = ''] = COMMAND.exec(typed)!
  const choice = (start: number, text: string, label: string, detail: string): Completion => ({
    start,
    text,
    label,
    detail,
    isFunction: false,
  })
  if (typed === name) {
    const named = ACTIONS.flatMap((action) =>
      [...(action.aliases ?? []), action.name].map((word) => ({ word, action })),
    )
    return named
      .filter(({ word }) => word.startsWith(name))
      .map(({ word, action }) => choice(0, word, word, action.about))
  }
  if (name === 'theme')
    return [...model.setup.palettes.keys()]
      .filter((theme) => theme.startsWith(argument))
      .map((theme) => choice(head.length, theme, theme, ''))
  if (name !== 'jq' && name !== 'cel' && name !== 'select-path') return []
  const documents = bang ? [selectedRow(model.pane).value] : sampleDocuments(model)
  const language = name === 'cel' || (name !== 'jq' && argument.startsWith('_')) ? 'cel' : 'jq'
  const completions = completeQuery(argument, language, documents, {
    functions: model.setup.functions,
    pathsOnly: name === 'select-path',
  })
  return completions.map((completion) => ({ ...completion, start: completion.start + head.length }))
}
