/** Going from one sheet of a workbook to another. */
import { UsageError } from '../../support/errors.js'
import { ask, type Model } from '../model.js'
import type { Call } from './action.js'

export function sheetNames({ sources }: Model): readonly string[] {
  return sources[0]?.sheets?.names ?? []
}

/** With no name, it takes the next sheet, and after the last the first. */
export function openSheet(model: Model, { argument }: Call): Model {
  const sheets = model.sources[0]?.sheets
  if (!sheets || model.setup.comparison) throw new UsageError('this is no workbook, so it has no sheets')
  const { names, current } = sheets
  if (argument === '' && names.length === 1) throw new UsageError(`${current} is the only sheet`)
  const sheet = argument || names[(names.indexOf(current) + 1) % names.length]!
  return ask(model, { kind: 'open', job: 'loading', sheet })
}
