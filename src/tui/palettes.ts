import { colorDepth } from '../config/colors.js'
import { paletteOf, type Themes } from '../config/themes.js'
import { SLOTS, type Palette } from '../render/palette.js'

/** Without colour, a terminal still shows the selection and the matches. */
const MONOCHROME = {
  ...Object.fromEntries(SLOTS.map((slot) => [slot, ''])),
  selected: '7',
  status: '7',
  muted: '2',
  search_hit: '1;4',
  error: '1',
} as Palette

export function palettesOf(themes: Themes, look: 'color' | 'monochrome' | 'plain'): Map<string, Palette | undefined> {
  const depth = colorDepth(process.env)
  return new Map(
    Array.from(themes, ([name, theme]) => [
      name,
      look === 'color' ? paletteOf(theme, depth) : look === 'monochrome' ? MONOCHROME : undefined,
    ]),
  )
}
