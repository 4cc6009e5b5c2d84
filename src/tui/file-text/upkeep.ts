import { ask, type Model } from '../model.js'
import { currentText, isAsRead, sourceNumber, uncountedOffset } from './cursor-line.js'

/** Starts the work that the status line and `V` need: counting lines up to the cursor, and making the edited text. */
export function findingLines(model: Model): Model {
  const { running, startedFor, showsFileText } = model
  const wanted = running.includes('numbering') ? undefined : uncountedOffset(model)
  const next = wanted ? ask(model, { kind: 'count-lines', job: 'numbering', ...wanted }) : model
  const state = [model.id, model.loaded.size, sourceNumber(model), model.isLoading, showsFileText].join()
  const isDue = (showsFileText || !isAsRead(model)) && (!currentText(model) || currentText(model)!.fault !== undefined)
  if (!isDue || startedFor['making text'] === state) return next
  return ask(
    { ...next, startedFor: { ...next.startedFor, 'making text': state } },
    { kind: 'make-text', job: 'making text' },
  )
}
