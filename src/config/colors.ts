/** Colours as a theme names them, and as a terminal can show them. */

export type ColorDepth = 16 | 256 | 'truecolor'
type Rgb = readonly [number, number, number]

/** The parameters of a terminal's text attributes. */
export const SGR = { bold: '1', dim: '2', italic: '3', underline: '4', reverse: '7' }

const NAMES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white']
const CUBE_LEVELS = [0, 95, 135, 175, 215, 255]

export function colorDepth(env: NodeJS.ProcessEnv): ColorDepth {
  const forced = ({ 2: 256, 3: 'truecolor' } as const)[Number(env.FORCE_COLOR)]
  if (forced) return forced
  if (
    /^(truecolor|24bit)$/i.test(env.COLORTERM ?? '') ||
    env.WT_SESSION ||
    /-direct|kitty|ghostty/.test(env.TERM ?? '')
  )
    return 'truecolor'
  return /256/.test(env.TERM ?? '') ? 256 : 16
}

/** `#rgb` or `#rrggbb`; a number of the 256-colour table; or a name such as `red` or `bright-red`, as its number. */
export function parseColor(spec: string): Rgb | number | undefined {
  const hex = /^#([\da-f]{3}|[\da-f]{6})$/i.exec(spec)?.[1]?.replace(/^(.)(.)(.)$/, '$1$1$2$2$3$3')
  if (hex) return [...Buffer.from(hex, 'hex')] as unknown as Rgb
  if (/^\d+$/.test(spec)) return Number(spec) < 256 ? Number(spec) : undefined
  const [, bright, name = ''] =
    /^(bright[-_ ]?)?(\w+)$/.exec(spec.toLowerCase().replace(/^gr[ae]y$/, 'bright-black')) ?? []
  return NAMES.includes(name) ? NAMES.indexOf(name) + (bright ? 8 : 0) : undefined
}

/** The SGR parameters for the nearest colour that the terminal has. */
export function colorParameters(color: Rgb | number, layer: 'foreground' | 'background', depth: ColorDepth): string {
  const base = layer === 'foreground' ? 30 : 40
  if (typeof color !== 'number' && depth === 'truecolor') return `${base + 8};2;${color.join(';')}`
  let index = typeof color === 'number' ? color : depth === 256 ? nearestOf256(color) : nearestOf16(color)
  if (index >= 16 && depth === 16) index = nearestOf16(rgbOf(index))
  return index < 16 ? String(base + (index % 8) + (index < 8 ? 0 : 60)) : `${base + 8};5;${index}`
}

/** For the cube and the greys, from 16 on. */
function rgbOf(index: number): Rgb {
  const grey = 8 + 10 * (index - 232)
  const level = (step: number): number => CUBE_LEVELS[Math.floor((index - 16) / step) % 6]!
  return index >= 232 ? [grey, grey, grey] : [level(36), level(6), level(1)]
}

function nearestOf256(color: Rgb): number {
  const distance = (index: number): number => rgbOf(index).reduce((sum, part, at) => sum + (part - color[at]!) ** 2, 0)
  let best = 16
  for (let index = 17; index < 256; index++) if (distance(index) < distance(best)) best = index
  return best
}

/** By hue: terminals differ in their 16 colours, and by distance every soft colour would come out grey. */
function nearestOf16(color: Rgb): number {
  const [high, low] = [Math.max(...color), Math.min(...color)]
  if (high - low < 48) return high < 96 ? 0 : high < 176 ? 8 : high < 232 ? 7 : 15
  const hue = color.reduce((bits, part, at) => (part - low > 0.5 * (high - low) ? bits | (1 << at) : bits), 0)
  return hue + (low > 110 ? 8 : 0)
}
