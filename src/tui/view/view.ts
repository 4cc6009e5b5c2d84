/** From a model to a frame. */
import { counted } from '../../support/words.js'
import { belowTitle, layoutOf, type Box } from '../layout.js'
import { activePane, activePaneName, type Model } from '../model.js'
import type { Prompt, QueryState } from '../state/open-state.js'
import { promptCompletions } from '../modes/command.js'
import { ghostText, suggestions } from '../modes/query.js'
import { documentsOf, type Pane } from '../panes/pane.js'
import { overlayLines, SETTINGS_HEIGHT, titleLine } from './dialogs.js'
import { inputLine, messageLines, suggestionLine, typeOfTyped } from './footer.js'
import { hintLine } from './hints.js'
import { fileTextLines } from './file-text.js'
import { paneLines } from './pane.js'
import { doubtLines, exampleFor, groupsTitle, rowsAside } from './row-prompts.js'
import { faultLine, schemaHelp } from './schema-lines.js'
import { fit, painted, segment, type Segments } from './segments.js'
import { statusLines } from './status.js'

export interface Frame {
  /** One for each line of the screen, exactly as wide as it. */
  readonly lines: readonly string[]
  /** Where on the last line text is being typed. */
  readonly cursorX?: number
}

export function view(model: Model): Frame {
  const { width, height, setup, settings } = model
  const { above, last, cursorX } = bottomLines(model)
  const below = [...statusLines(model), ...above, last]
  const lines = [...bodyLines(model).slice(0, Math.max(0, height - below.length)), ...below].slice(-height)
  const palette = setup.palettes.get(settings.theme)
  return { lines: lines.map((line) => painted(fit(line, width), palette)), cursorX }
}

function filled(lines: readonly Segments[], { width, height }: Box): Segments[] {
  return Array.from({ length: height }, (_, at) => lines[at] ?? fit([], width))
}

function bodyLines(model: Model): Segments[] {
  const { overlay, query } = model
  const { body, document, result, text } = layoutOf(model)
  const linesOf = (pane: Pane, box: Box, isActive: boolean): Segments[] =>
    paneLines(model, pane, box, isActive).map(({ segments }) => segments)
  if (overlay?.kind === 'settings') {
    // The document stays in view, so that a change shows at once.
    const dialog = { ...body, height: Math.min(body.height, SETTINGS_HEIGHT) }
    const behind = { ...body, height: body.height - dialog.height }
    return [
      ...filled(linesOf(model.pane, behind, true), behind),
      ...filled(overlayLines(model, overlay, dialog), dialog),
    ]
  }
  if (overlay) return filled(overlayLines(model, overlay, body), body)
  if (activePaneName(model) === 'groups')
    return filled(
      [titleLine(groupsTitle(model.groups!), body.width), ...linesOf(activePane(model), belowTitle(body), true)],
      body,
    )
  const left = filled(linesOf(model.pane, document, !query), document)
  if (text) {
    const lines = filled(fileTextLines(model, text), text)
    return text.x === 0 ? [...left, ...lines] : left.map((line, at) => [...line, segment('│', 'border'), ...lines[at]!])
  }
  if (!query || !result) return left
  const rows = query.result ? linesOf(query.result.pane, belowTitle(result), query.isInResult) : []
  const right = filled([titleLine(resultTitle(query), result.width, query.error === undefined), ...rows], result)
  return result.x === 0
    ? [...left, ...right]
    : left.map((line, at) => [...line, segment(at === 0 ? '┌' : '│', 'border'), ...right[at]!])
}

function resultTitle({ language, result, expression, error, isInResult, line }: QueryState): string {
  if (!result) return language
  const count = `${result.isCut ? 'the first ' : ''}${counted(documentsOf(result.pane).size, 'result')}`
  const skipped = result.skipped ? `, ${counted(result.skipped.count, 'line')} skipped` : ''
  // The query is named wherever the line does not show it: after Enter, for a completed key, or while the line is wrong.
  const isOfLine =
    !isInResult &&
    (result.expression.text === line.text.trim() || (error === undefined && expression.text === line.text.trim()))
  return `${isOfLine || line.text === '' ? language : result.expression.text}: ${count}${skipped}`
}

/** The last line, and what stands between it and the status line. */
interface Bottom {
  readonly above: readonly Segments[]
  readonly last: Segments
  readonly cursorX?: number
}

function typing(above: readonly Segments[], { segments, cursorX }: ReturnType<typeof inputLine>): Bottom {
  return { above, last: segments, cursorX }
}

function promptLines(model: Model, prompt: Prompt): Bottom {
  const { line, cycle, purpose, label } = prompt
  const choices = cycle?.choices ?? (line.text === '' ? [] : promptCompletions(model))
  // While a search is typed, the status line says all there is to say, unless the pattern is wrong.
  const message = purpose.kind === 'search' && model.search ? [] : messageLines(model)
  const help = choices.length > 0 ? [suggestionLine(choices, cycle?.at)] : schemaHelp(model)
  const above = message.length > 0 ? message : (doubtLines(model, prompt, choices) ?? help)
  const example = line.text === '' ? exampleFor(purpose) : ''
  return typing(above, inputLine(label, line, example, model.width, rowsAside(prompt) ?? typeOfTyped(prompt)))
}

function queryLines(model: Model, query: QueryState): Bottom {
  const { language, line, cycle, error, result } = query
  const choices = cycle?.choices ?? suggestions(model)
  const ghost = ghostText(query, choices)
  // While a name is being typed, what it may become helps more than the error that it is so far.
  const isNaming = ghost !== '' || cycle !== undefined || (choices.length > 0 && /[.(|]\s*$/.test(line.text))
  const skipped =
    choices.length === 0 && result?.skipped ? [segment(` skipped: ${result.skipped.firstError}`, 'muted')] : undefined
  const help =
    error !== undefined && !isNaming ? [segment(` ${error}`, 'error')] : (skipped ?? suggestionLine(choices, cycle?.at))
  const grey = line.text === '' ? (model.setup.placeholder ?? '') : ghost
  return typing([messageLines(model)[0] ?? help], inputLine(`${language}> `, line, grey, model.width))
}

function bottomLines(model: Model): Bottom {
  const { prompt, overlay, query, width } = model
  const message = messageLines(model)
  if (prompt) return promptLines(model, prompt)
  if (overlay?.kind === 'picker') return typing(message, inputLine('filter: ', overlay.line, '', width))
  if (overlay?.kind === 'help' && overlay.isTyping) return typing([], inputLine('/', overlay.line, '', width))
  if (query && !query.isInResult) return queryLines(model, query)
  return { above: message.slice(0, -1), last: message.at(-1) ?? faultLine(model) ?? hintLine(model) }
}
