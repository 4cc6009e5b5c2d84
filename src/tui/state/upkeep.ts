/** After every message: starts the work that keeps the screen true to the documents, which nobody asks for. */
import { changesBetween } from '../../edit/compare/compare.js'
import { valueAtPath } from '../../tree/path.js'
import type { Container } from '../../tree/value.js'
import { followingString } from '../decoding/decoded-view.js'
import { COMMENT_COMPARISON } from '../comments/changed-comments.js'
import type { Effect, Job } from '../effects.js'
import { findingLines } from '../file-text/upkeep.js'
import { ask, cancel, isInDocument, isUnsaved, paneNamed, type Model } from '../model.js'
import { narrowingEffect } from '../modes/narrowing.js'
import { isBehind } from '../panes/arrangement.js'
import { documentsInView } from '../panes/in-view.js'
import { documentsOf } from '../panes/pane.js'
import { pathOfPrompt } from '../schemas/offers.js'
import { ifShort } from '../../support/pausable.js'
import { regrouping } from '../tables/groups.js'
import { countingMatches } from '../tables/where-prompt.js'
import { mayReplaceDocuments, withLateDocuments } from './revisions.js'

/** A comparison that would pause more often than this runs between keys, and the marks come a moment later. */
const PAUSES_OF_A_SHORT_COMPARISON = 60

export function withUpkeep(model: Model): Model {
  return [
    followingString,
    reloadingIfOutdated,
    catchingUp,
    countingMatches,
    refreshingQuery,
    regrouping,
    findingChanges,
    readingBack,
    checkingSchema,
    consultingSchema,
    findingLines,
  ].reduce((next, step) => step(next), model)
}

/** `state` is what the job depends on. A job that failed is thus not tried again until that changes. */
function askOnce(model: Model, state: unknown, effect: Effect & { job: Job }): Model {
  const { job } = effect
  if (model.running.includes(job) || model.startedFor[job] === state) return model
  return ask({ ...model, startedFor: { ...model.startedFor, [job]: state } }, effect)
}

function reloadingIfOutdated(model: Model): Model {
  if (!model.isOutdated || isUnsaved(model) || !mayReplaceDocuments(model) || model.running.includes('saving'))
    return model
  return ask({ ...model, isOutdated: false }, { kind: 'open', job: 'loading' })
}

function catchingUp(model: Model): Model {
  if (model.running.includes('filtering') || model.running.includes('sorting')) return model
  for (const name of ['document', 'result', 'groups'] as const) {
    const pane = paneNamed(model, name)
    const behind = pane?.top.arrangement.narrowings.find((narrowing) =>
      isBehind(narrowing, valueAtPath(documentsOf(pane), narrowing.path) as Container),
    )
    if (behind) return askOnce(model, pane!.top, narrowingEffect('catching up', name, pane!, behind))
  }
  return model
}

function refreshingQuery(model: Model): Model {
  const { query, pane, running } = model
  if (!query) return cancel(model, ['querying', 'refreshing'])
  if (running.includes('querying') || running.includes('refreshing') || model.startedFor.refreshing === pane.top)
    return model
  const { expression, result } = query
  const isSorted = pane.top.arrangement.narrowings.some(({ path, criteria }) => path.length === 0 && criteria.sortBy)
  const isCurrent = result?.expression.text === expression.text && result.inputs !== undefined
  if (isCurrent && result.inputs === documentsInView(pane).size) return model
  const answered =
    isCurrent && !isSorted && !result.isCut && pane.top.itemCount > result.inputs! ? result.inputs : undefined
  return askOnce(model, pane.top, { kind: 'query', job: 'refreshing', expression, answered })
}

function findingChanges(model: Model): Model {
  const { id, saved, changes, running } = model
  if (!isUnsaved(model) || changes?.id === id || running.includes('comparing') || model.startedFor.comparing === id)
    return model
  const [before, after] = [withLateDocuments(model, saved), documentsOf(model.pane)]
  const short = ifShort(changesBetween(before, after, COMMENT_COMPARISON), PAUSES_OF_A_SHORT_COMPARISON)
  if (short) return { ...model, changes: { id, delta: short.result } }
  return askOnce(model, id, { kind: 'compare', job: 'comparing', before, after })
}

/** A part of a document is not checked: it would seem to lack what has not been read. */
export function checkingSchema(model: Model): Model {
  const { setup, sources, pane } = model
  return setup.hasSchemas && sources.length > 0 && !model.reading
    ? askOnce(model, documentsOf(pane), { kind: 'check-schema', job: 'checking' })
    : model
}

function consultingSchema(model: Model): Model {
  const asker = model.setup.hasSchemas && isInDocument(model) ? model.prompt?.purpose : undefined
  const path = asker && pathOfPrompt(asker)
  if (!path || model.startedFor.consulting === asker) return model
  return ask(
    { ...model, startedFor: { ...model.startedFor, consulting: asker } },
    { kind: 'consult-schema', job: 'consulting', path, asker },
  )
}

function readingBack(model: Model): Model {
  const isDue = model.id !== 0 && model.readsBack && mayReplaceDocuments(model)
  return isDue ? askOnce(model, model.id, { kind: 'read-back', job: 'reading back' }) : model
}
