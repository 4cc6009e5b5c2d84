/** Themes: the built-in files, the user's files, and those written in the config. */
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { loadText } from '../loaders/input.js'
import { SLOTS, type Palette } from '../printing/palette.js'
import { bareText } from '../printing/summary.js'
import { reasonOf, UsageError } from '../support/errors.js'
import { packageFile } from '../support/package.js'
import type { Reporter } from '../support/reporter.js'
import { quoted } from '../support/words.js'
import { Dict, type Value } from '../tree/value.js'
import { colorParameters, parseColor, SGR, type ColorDepth } from './colors.js'
import { configFolder } from './folders.js'
import { DEFAULT_THEME, type Settings } from './settings.js'

export interface Style {
  readonly foreground?: string
  readonly background?: string
  readonly bold?: boolean
  readonly italic?: boolean
}

/** Those of printed output, and those that only the TUI has. */
export const THEME_SLOTS = [...SLOTS, 'comment', 'header', 'cell', 'added', 'changed', 'removed', 'warning'] as const
export type ThemeSlot = (typeof THEME_SLOTS)[number]
export type ThemePalette = Palette & Readonly<Record<ThemeSlot, string>>

export type Theme = Readonly<Partial<Record<ThemeSlot, Style>>>
export type Themes = ReadonlyMap<string, Theme>

const BUILT_IN = [DEFAULT_THEME, 'dark', 'warm', 'cool', 'light', 'terminal']

export function builtInThemes(): Map<string, Theme> {
  return new Map(
    BUILT_IN.map((name) => [name, JSON.parse(readFileSync(packageFile(`themes/${name}.json`), 'utf8')) as Theme]),
  )
}

/** A broken theme is left out, with a warning. Slots that a theme leaves out come from the default one. */
export function loadThemes(settings: Settings, reporter: Reporter): Themes {
  const themes = builtInThemes()
  const add = (origin: string, fallbackName: string, read: () => Value | undefined): void => {
    try {
      const value = read()
      if (!(value instanceof Dict)) throw new Error('it is not an object')
      const name = bareText(value.get('name') ?? fallbackName)
      const warn = (message: string): void => reporter.warn(`the theme ${origin}: ${message}`)
      themes.set(name, { ...(themes.get(name) ?? themes.get(DEFAULT_THEME)), ...readSlots(value, warn) })
    } catch (error) {
      reporter.warn(`the theme ${origin} is broken, and was left out: ${reasonOf(error)}`)
    }
  }
  const folder = join(configFolder(), 'themes')
  for (const file of existsSync(folder)
    ? readdirSync(folder)
        .filter((name) => name.endsWith('.json'))
        .sort()
    : []) {
    const path = join(folder, file)
    add(path, basename(file, '.json'), () => loadText(readFileSync(path), { format: 'json' }).documents[0]?.value)
  }
  for (const [name, value] of settings.themes.entries()) add(`ui.themes.${name}`, name, () => value)
  return themes
}

function readSlots(theme: Dict, warn: (message: string) => void): Theme {
  const slots: Partial<Record<ThemeSlot, Style>> = {}
  for (const [name, style] of theme.entries()) {
    const slot = THEME_SLOTS.find((known) => known === name)
    if (!slot) {
      if (name !== 'name') warn(`unknown slot ${quoted(name)}`)
      continue
    }
    if (!(style instanceof Dict))
      throw new Error(`${slot} must be an object with foreground, background, bold or italic`)
    const [foreground, background] = ['foreground', 'background'].map((layer) => {
      const color = style.get(layer) ?? undefined
      if (color === undefined) return undefined
      if (parseColor(bareText(color)) === undefined)
        throw new Error(`${slot}.${layer} is ${quoted(bareText(color))}, which is no colour`)
      return bareText(color)
    })
    slots[slot] = { foreground, background, bold: style.get('bold') === true, italic: style.get('italic') === true }
  }
  return slots
}

export function themeNamed(themes: Themes, name: string): Theme {
  const theme = themes.get(name)
  if (!theme)
    throw new UsageError(`there is no theme ${quoted(name)}`, {
      hint: `the themes are ${[...themes.keys()].join(', ')}`,
    })
  return theme
}

export function paletteOf(theme: Theme, depth: ColorDepth): ThemePalette {
  const parameters = (style: Style = {}): string => {
    const layers = (['foreground', 'background'] as const).flatMap((layer) => {
      const color = parseColor(style[layer] ?? '')
      return color === undefined ? [] : [colorParameters(color, layer, depth)]
    })
    return [...(style.bold ? [SGR.bold] : []), ...(style.italic ? [SGR.italic] : []), ...layers].join(';')
  }
  return Object.fromEntries(THEME_SLOTS.map((slot) => [slot, parameters(theme[slot])])) as ThemePalette
}
