/** What is drawn over the document: help, a value, a diff, a column's summary, the settings and the file picker. */
import type { ThemeSlot } from '../../config/themes.js'
import { cutEnd, cutStart, printable, spaces, widthOf, wrap } from '../../printing/cells.js'
import { counted } from '../../support/words.js'
import { decodedTitle } from '../decoding/decoded-view.js'
import { decodedTextParts, headingOf } from '../decoding/heading.js'
import { DIALOG_SETTINGS } from '../dialog-settings.js'
import { matchingFiles } from '../state/picker.js'
import { activeBox, belowTitle, type Box } from '../layout.js'
import type { Model } from '../model.js'
import type { Overlay, OverlayOf, TextPart } from '../state/open-state.js'
import { textNeedle } from '../state/search.js'
import { helpLines } from './help.js'
import { paneLines } from './pane.js'
import { fit, highlighted, segment, banded, type Segments } from './segments.js'
import { figureLines, barDrawer } from './summary.js'
import { charactersFor } from './values.js'

export function titleLine(title: string, width: number, isActive = true): Segments {
  const room = width - '─  ─'.length
  const text = room > 2 ? ` ${cutStart(printable(title), room)} ` : ''
  return fit(
    [
      segment('─', 'border'),
      segment(text, isActive ? 'help' : 'muted'),
      segment('─'.repeat(Math.max(0, width - 1 - widthOf(text))), 'border'),
    ],
    width,
  )
}

const TAB = '    '
const SETTING_LABEL_WIDTH = 20
/** The longest of the settings' values, with the cursor and the spaces before them. */
const SETTING_VALUE_WIDTH = 12

function slotOfLine(line: string, look: TextPart['look']): ThemeSlot | undefined {
  if (look !== 'diff') return look
  if (/^(---|\+\+\+) /.test(line)) return 'muted'
  return ({ '+': 'added', '-': 'removed', '@': 'help' } as const)[line[0]!]
}

/** The first `wanted` lines on the screen. No more of the text is read than those need. */
function textLines(parts: readonly TextPart[], width: number, wanted: number): Segments[] {
  const lines: Segments[] = []
  for (const { text, look } of parts) {
    for (let start = 0; start <= text.length && lines.length < wanted;) {
      const lineBreak = text.indexOf('\n', start)
      const end = lineBreak < 0 ? text.length : lineBreak
      const line = text
        .slice(start, Math.min(end, start + charactersFor(width * wanted)))
        .replace(/\r$/, '')
        .replaceAll('\t', TAB)
      const slot = slotOfLine(line, look)
      for (const part of wrap(printable(line), Math.max(2, width - 2), wanted - lines.length))
        lines.push([segment(` ${part}`, slot)])
      start = end + 1
    }
  }
  return lines
}

/** At least the first `wanted` lines. */
export function scrolledLines(
  model: Model,
  overlay: OverlayOf<'help' | 'text' | 'decoded'>,
  wanted: number,
): Segments[] {
  if (overlay.kind === 'help') return helpLines(model, overlay)
  return textLines(overlay.kind === 'text' ? overlay.parts : decodedTextParts(overlay)!, model.width, wanted)
}

/** The lines of a list that show the one at `at`, which is marked. */
function menuLines(count: number, at: number, box: Box, lineAt: (index: number) => Segments): Segments[] {
  const first = Math.max(0, Math.min(at - (box.height >> 1), count - box.height))
  return Array.from({ length: Math.min(box.height, count) }, (_, line) => {
    const segments = fit([segment(first + line === at ? '› ' : '  '), ...lineAt(first + line)], box.width)
    return first + line === at ? banded(segments, 'selected') : segments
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
    case 'decoded': {
      const [title, parts] = [decodedTitle(model, overlay), decodedTextParts(overlay)]
      if (parts) return overlayLines(model, { kind: 'text', title, parts, scroll: overlay.scroll }, outer)
      const paneBox = activeBox(model)
      const heading = headingOf(overlay, box.width).slice(0, paneBox.y - box.y)
      return titled(title, [
        ...heading.map((line) => [segment(` ${line}`, 'comment')]),
        ...paneLines(model, overlay.pane, paneBox, true).map(({ segments }) => segments),
      ])
    }
    case 'summary': {
      const { summary, title, at } = overlay
      if (!summary) return titled(title, [])
      const figures = figureLines(summary, box.width).slice(0, Math.max(1, box.height - 2))
      const { length } = summary.bars
      const barsBox = { ...box, height: Math.max(0, box.height - figures.length) }
      const bars = menuLines(length, Math.min(at, length - 1), barsBox, barDrawer(summary, box.width))
      return titled(`${title}, in ${counted(summary.rows, 'row')}`, [...figures, ...bars])
    }
    case 'columns': {
      const { columns, ticked, at } = overlay
      const lines = menuLines(columns.length, at, box, (index) => {
        const isTicked = ticked.includes(columns[index]!)
        return [segment(isTicked ? '[x] ' : '[ ] ', 'muted'), segment(columns[index]!, isTicked ? 'key' : 'muted')]
      })
      return titled(`Columns: ${ticked.length} of ${columns.length} shown`, lines)
    }
    case 'settings':
      return titled(
        'Settings',
        menuLines(DIALOG_SETTINGS.length, overlay.at, box, (index) => {
          const { name, label } = DIALOG_SETTINGS[index]!
          const value = model.settings[name]
          return [
            segment(label + spaces(Math.min(SETTING_LABEL_WIDTH, box.width - SETTING_VALUE_WIDTH) - label.length)),
            segment(` ${value === true ? 'on' : value === false ? 'off' : value}`, 'key'),
          ]
        }),
      )
    case 'picker': {
      const files = matchingFiles(overlay)
      const needle = overlay.line.text === '' ? undefined : textNeedle(overlay.line.text)
      const areHits = overlay.isListing && model.setup.listing?.noun === 'hit'
      const cut = areHits ? cutEnd : cutStart
      const lines = menuLines(files.length, overlay.at, box, (index) =>
        highlighted(cut(printable(files[index]!), box.width - 2), 'key', needle),
      )
      return titled(`Open a ${areHits ? 'hit' : 'file'}: ${counted(files.length, 'match', 'matches')}`, lines)
    }
  }
}
