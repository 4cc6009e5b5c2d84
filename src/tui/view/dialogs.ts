/** What is drawn over the document: help, a value, the settings and the file picker. */
import { cutStart, padEnd, printable, spaces, widthOf, wrap } from '../../render/cells.js'
import { counted } from '../../support/words.js'
import { ACTION_GROUPS, commandLabel, keyLabels } from '../actions/table.js'
import { belowTitle, type Box } from '../layout.js'
import type { Model, Overlay } from '../model.js'
import { DIALOG_SETTINGS, matchingFiles } from '../modes/dialogs.js'
import { paneLines } from './pane.js'
import { fit, highlighted, segment, selected, type Segments } from './segments.js'

export function titleLine(title: string, width: number, isActive = true): Segments {
  const text = width > 6 ? ` ${cutStart(printable(title), width - 4)} ` : ''
  return fit(
    [
      segment('─', 'border'),
      segment(text, isActive ? 'help' : 'muted'),
      segment('─'.repeat(Math.max(0, width - 1 - widthOf(text))), 'border'),
    ],
    width,
  )
}

const KEYS_WIDTH = 16

function helpLines({ setup, width }: Model): Segments[] {
  return Object.entries(ACTION_GROUPS).flatMap(([group, actions]) => [
    [segment(` ${group}`, 'prompt')],
    ...actions.map((action): Segments => {
      const keys = keyLabels(setup, action.name).join(' ')
      const command = commandLabel(action)
      const label =
        keys === ''
          ? action.aliases
            ? commandLabel({ ...action, name: action.aliases[0]!, aliases: [] })
            : command
          : keys
      return [
        segment(`  ${padEnd(printable(label), KEYS_WIDTH)} `, 'key'),
        segment(action.about),
        segment(
          keys !== '' && action.about.length + command.length + KEYS_WIDTH + 5 <= width ? `  ${command}` : '',
          'muted',
        ),
      ]
    }),
    [],
  ])
}

function textLines(text: string, width: number, wanted: number): Segments[] {
  const lines: Segments[] = []
  for (let at = 0; at <= text.length && lines.length < wanted;) {
    const end = text.indexOf('\n', at) < 0 ? text.length : text.indexOf('\n', at)
    const line = text
      .slice(at, Math.min(end, at + 4 * width * wanted))
      .replace(/\r$/, '')
      .replaceAll('\t', '    ')
    for (const part of wrap(printable(line), Math.max(2, width - 2), wanted - lines.length))
      lines.push([segment(` ${part}`)])
    at = end + 1
  }
  return lines
}

/** At least the first `wanted` lines. */
export function scrolledLines(
  model: Model,
  overlay: Extract<Overlay, { kind: 'help' | 'text' }>,
  wanted: number,
): Segments[] {
  return overlay.kind === 'help' ? helpLines(model) : textLines(overlay.text, model.width, wanted)
}

/** The lines of a list that show the one at `at`, which is marked. */
function menuLines(count: number, at: number, box: Box, lineAt: (index: number) => Segments): Segments[] {
  const first = Math.max(0, Math.min(at - (box.height >> 1), count - box.height))
  return Array.from({ length: Math.min(box.height, count) }, (_, line) => {
    const segments = fit([segment(first + line === at ? '› ' : '  '), ...lineAt(first + line)], box.width)
    return first + line === at ? selected(segments) : segments
  })
}

export const SETTINGS_HEIGHT = DIALOG_SETTINGS.length + 1

export function overlayLines(model: Model, overlay: Overlay, outer: Box): Segments[] {
  const box = belowTitle(outer)
  const titled = (title: string, lines: readonly Segments[]): Segments[] => [titleLine(title, box.width), ...lines]
  switch (overlay.kind) {
    case 'help':
    case 'text': {
      const lines = scrolledLines(model, overlay, overlay.scroll + box.height + 1)
      const title = overlay.kind === 'help' ? `${model.setup.appName}: the ${model.setup.keymap} keys` : overlay.title
      return titled(
        title + (lines.length > overlay.scroll + box.height ? ' (more below)' : ''),
        lines.slice(overlay.scroll, overlay.scroll + box.height),
      )
    }
    case 'decoded':
      return titled(
        overlay.title,
        paneLines(model, overlay.pane, box, true).map(({ segments }) => segments),
      )
    case 'settings':
      return titled(
        'Settings',
        menuLines(DIALOG_SETTINGS.length, overlay.at, box, (index) => {
          const { name, label } = DIALOG_SETTINGS[index]!
          const value = model.settings[name]
          return [
            segment(label + spaces(Math.min(20, box.width - 12) - label.length)),
            segment(` ${value === true ? 'on' : value === false ? 'off' : value}`, 'key'),
          ]
        }),
      )
    case 'picker': {
      const files = matchingFiles(overlay)
      const lines = menuLines(files.length, overlay.at, box, (index) =>
        highlighted(cutStart(printable(files[index]!), box.width - 2), 'key', overlay.line.text),
      )
      return titled(`Open a file: ${counted(files.length, 'match', 'matches')}`, lines)
    }
  }
}
