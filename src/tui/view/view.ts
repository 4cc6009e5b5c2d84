/** From a model to a frame. */
import { counted } from '../../support/words.js'
import { belowTitle, layoutOf, type Box } from '../layout.js'
import type { Model, QueryState } from '../model.js'
import { commandCompletions } from '../modes/command.js'
import { ghostText, suggestions } from '../modes/query.js'
import { documentsOf, type Pane } from '../panes/pane.js'
import { overlayLines, SETTINGS_HEIGHT, titleLine } from './dialogs.js'
import { hintLine, inputLine, messageLines, suggestionLine } from './footer.js'
import { paneLines } from './pane.js'
import { fit, painted, segment, type Segments } from './segments.js'
import { statusLine } from './status.js'

export interface Frame {
  /** One for each line of the screen, exactly as wide as it. */
  readonly lines: readonly string[]
  /** Where on the last line text is being typed. */
  readonly cursorX?: number
}

export function view(model: Model): Frame {
  const { width, height, setup, settings } = model
  const { above, last, cursorX } = bottomLines(model)
  const body = bodyLines(model).slice(0, Math.max(0, height - 2 - above.length))
  const lines = [...body, statusLine(model), ...above, last].slice(-height)
  const palette = setup.palettes.get(settings.theme)
  return { lines: lines.map((line) => painted(fit(line, width), palette)), cursorX }
}

function filled(lines: readonly Segments[], { width, height }: Box): Segments[] {
  return Array.from({ length: height }, (_, at) => lines[at] ?? fit([], width))
}

function bodyLines(model: Model): Segments[] {
  const { overlay, query } = model
  const { body, document, result } = layoutOf(model)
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
  const left = filled(linesOf(model.pane, document, !query), document)
  if (!query || !result) return left
  const rows = query.result ? linesOf(query.result.pane, belowTitle(result), query.isInResult) : []
  const right = filled([titleLine(resultTitle(query), result.width, query.error === undefined), ...rows], result)
  return result.x === 0
    ? [...left, ...right]
    : left.map((line, at) => [...line, segment(at === 0 ? '┌' : '│', 'border'), ...right[at]!])
}

function resultTitle({ language, result, error, isInResult, line }: QueryState): string {
  if (!result) return language
  const count = `${result.isCut ? 'the first ' : ''}${counted(documentsOf(result.pane).size, 'result')}`
  const isStale = error !== undefined && result.text !== line.text.trim()
  return isInResult || isStale ? `${result.text}: ${count}` : `${language}: ${count}`
}

/** The last line, and what stands between it and the status line. */
function bottomLines(model: Model): { above: Segments[]; last: Segments; cursorX?: number } {
  const { prompt, overlay, query, width } = model
  const message = messageLines(model)
  const typing = (
    above: Segments[],
    { segments, cursorX }: ReturnType<typeof inputLine>,
  ): ReturnType<typeof bottomLines> => ({ above, last: segments, cursorX })
  if (prompt) {
    const { line, cycle, purpose } = prompt
    const choices =
      purpose.kind === 'command' && line.text !== ''
        ? (cycle?.choices ?? commandCompletions(model, line.text.slice(0, line.cursor)))
        : []
    const above =
      purpose.kind === 'search'
        ? []
        : message.length === 0 && choices.length > 0
          ? [suggestionLine(choices, cycle?.at)]
          : message
    return typing(
      above,
      inputLine(prompt.label, line, (line.text === '' && 'example' in purpose && purpose.example) || '', width),
    )
  }
  if (overlay?.kind === 'picker') return typing(message, inputLine('filter: ', overlay.line, '', width))
  if (query && !query.isInResult) {
    const { language, line, cycle, error } = query
    const choices = cycle?.choices ?? suggestions(model)
    const ghost = ghostText(query, choices)
    // While a name is being typed, what it may become helps more than the error that it is so far.
    const showsError =
      error !== undefined && ghost === '' && !cycle && !(choices.length > 0 && /[.(|]\s*$/.test(line.text))
    const help = message[0] ?? (showsError ? [segment(` ${error}`, 'error')] : suggestionLine(choices, cycle?.at))
    return typing(
      [help],
      inputLine(`${language}> `, line, line.text === '' ? (model.setup.placeholder ?? '') : ghost, width),
    )
  }
  return { above: message.slice(0, -1), last: message.at(-1) ?? hintLine(model) }
}
