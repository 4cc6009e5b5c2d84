/** Help, the text viewer, the settings dialog and the file picker. */
import { INDENTS, type Settings } from '../../config/settings.js'
import { searchPattern } from '../../query/search.js'
import { boundAction, runAction } from '../actions/table.js'
import type { Key } from '../keys.js'
import { pageSize } from '../layout.js'
import { editedLine } from '../line.js'
import { ask, type Model, type Overlay } from '../model.js'

type OverlayOf<Kind extends Overlay['kind']> = Extract<Overlay, { kind: Kind }>

export const DIALOG_SETTINGS = [
  { name: 'theme', label: 'Theme' },
  { name: 'lineNumbers', label: 'Line numbers' },
  { name: 'showPaths', label: 'Paths beside rows' },
  { name: 'wrap', label: 'Wrap long strings' },
  { name: 'indent', label: 'Indent' },
] as const satisfies readonly { name: keyof Settings; label: string }[]

const VIM_NAMES = new Map(
  Object.entries({ j: 'down', k: 'up', h: 'left', l: 'right', g: 'first-row', G: 'last-row', q: 'close' }),
)

/** What a key means in a dialog: as in the keymap, and vim's letters in any keymap. */
function meaning(model: Model, key: Key): string | undefined {
  const action = boundAction(model.setup, [key])
  return (
    VIM_NAMES.get(key) ?? (typeof action === 'object' ? action.name.replace(/^(quit|interrupt)$/, 'close') : undefined)
  )
}

/** `lineCount` need only be exact if it is below `wanted`. */
export function scrollKey(
  model: Model,
  overlay: OverlayOf<'help' | 'text'>,
  key: Key,
  lineCount: (wanted: number) => number,
): Model {
  const page = pageSize(model)
  const name = key === 'space' ? 'page-down' : meaning(model, key)
  if (name === 'close' || name === 'help' || name === 'view' || key === 'enter') return { ...model, overlay: undefined }
  const action = boundAction(model.setup, [key])
  if (name === 'command' && typeof action === 'object') return runAction({ ...model, overlay: undefined }, action)
  const distances: Record<string, number> = {
    down: 1,
    up: -1,
    'page-down': page,
    'page-up': -page,
    'half-page-down': page >> 1,
    'half-page-up': -(page >> 1),
    'first-row': -Infinity,
    'last-row': Infinity,
  }
  const wanted = overlay.scroll + (distances[name ?? ''] ?? 0)
  return {
    ...model,
    overlay: { ...overlay, scroll: Math.max(0, Math.min(wanted, lineCount(Math.max(0, wanted) + page) - page)) },
  }
}

export function settingsKey(model: Model, { at }: OverlayOf<'settings'>, key: Key): Model {
  const name = key === 'enter' || key === 'space' ? 'right' : meaning(model, key)
  if (key === 's') return ask(model, { kind: 'save-settings', settings: model.settings })
  if (name === 'close' || name === 'settings') return { ...model, overlay: undefined }
  if (name === 'down' || name === 'up') {
    return {
      ...model,
      overlay: {
        kind: 'settings',
        at: Math.max(0, Math.min(DIALOG_SETTINGS.length - 1, at + (name === 'up' ? -1 : 1))),
      },
    }
  }
  if (name !== 'left' && name !== 'right') return model
  const setting = DIALOG_SETTINGS[at]!.name
  const choices: readonly unknown[] =
    setting === 'theme' ? [...model.setup.palettes.keys()] : setting === 'indent' ? INDENTS : [false, true]
  const value = choices.at((choices.indexOf(model.settings[setting]) + (name === 'left' ? -1 : 1)) % choices.length)
  return { ...model, settings: { ...model.settings, [setting]: value } }
}

/** The files that hold the text; or, if none does, those that hold its characters in order. */
export function matchingFiles({ files, line: { text } }: OverlayOf<'picker'>): readonly string[] {
  if (text === '') return files
  const whole = searchPattern(text)
  const letters = [...text.toLowerCase()]
  const hasLetters = (file: string): boolean => {
    const name = file.toLowerCase()
    let at = 0
    return letters.every((letter) => (at = name.indexOf(letter, at) + 1) > 0)
  }
  const exact = files.filter((file) => whole.test(file))
  return exact.length > 0 ? exact : files.filter(hasLetters)
}

export function pickerKey(model: Model, picker: OverlayOf<'picker'>, key: Key): Model {
  const files = matchingFiles(picker)
  if (key === 'enter')
    return files[picker.at] === undefined ? model : ask(model, { kind: 'open', job: 'loading', file: files[picker.at] })
  const line = editedLine(picker.line, key)
  if (line) return { ...model, overlay: { ...picker, line, at: line.text === picker.line.text ? picker.at : 0 } }
  const name = { 'ctrl+n': 'down', 'ctrl+p': 'up' }[key] ?? meaning(model, key)
  if (name === 'close') return ask(model, { kind: 'quit' })
  const distance = { down: 1, up: -1, 'page-down': pageSize(model), 'page-up': -pageSize(model) }[name ?? ''] ?? 0
  return { ...model, overlay: { ...picker, at: Math.max(0, Math.min(files.length - 1, picker.at + distance)) } }
}
