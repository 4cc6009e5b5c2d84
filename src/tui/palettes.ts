import { colorDepth, SGR } from '../config/colors.js'
import { paletteOf, THEME_SLOTS, type ThemePalette, type Themes } from '../config/themes.js'

/** Without colour, a terminal still shows the selection, the matches, the header and the comments. */
const MONOCHROME = {
  ...Object.fromEntries(THEME_SLOTS.map((slot) => [slot, ''])),
  selected: SGR.reverse,
  cell: `${SGR.reverse};${SGR.bold};${SGR.underline}`,
  status: SGR.reverse,
  header: `${SGR.bold};${SGR.underline}`,
  muted: SGR.dim,
  comment: `${SGR.dim};${SGR.italic}`,
  search_hit: `${SGR.bold};${SGR.underline}`,
  error: SGR.bold,
} as ThemePalette

export function palettesOf(
  themes: Themes,
  look: 'color' | 'monochrome' | 'plain',
): Map<string, ThemePalette | undefined> {
  const depth = colorDepth(process.env)
  return new Map(
    Array.from(themes, ([name, theme]) => [
      name,
      look === 'color' ? paletteOf(theme, depth) : look === 'monochrome' ? MONOCHROME : undefined,
    ]),
  )
}
