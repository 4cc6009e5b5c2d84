/** Colours as a theme names them, and as a terminal can show them. */

export type ColorDepth = 16 | 256 | 'truecolor'
type Rgb = readonly [number, number, number]

/** The parameters of a terminal's text attributes. */
export const SGR = { bold: '1', dim: '2', italic: '3', underline: '4', reverse: '7' }

const NAMES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white']
/** The 256-colour table has the 16 named colours, then a cube with these levels of red, green and blue, and then greys. */
const CUBE_LEVELS = [0, 95, 135, 175, 215, 255]
const FIRST_OF_CUBE = 16
const FIRST_GREY = 232
/** The greys of the 16, from dark to light, each with the brightness below which it is taken. */
const GREYS = [
  { below: 96, color: 0 },
  { below: 176, color: 8 },
  { below: 232, color: 7 },
  { below: Infinity, color: 15 },
]
/** A colour whose parts differ by less than this is a grey. */
const LEAST_SATURATION = 48
/** One whose weakest part is above this is bright. */
const BRIGHT_ABOVE = 110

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
  const grey = 8 + 10 * (index - FIRST_GREY)
  const levels = CUBE_LEVELS.length
  const level = (step: number): number => CUBE_LEVELS[Math.floor((index - FIRST_OF_CUBE) / step) % levels]!
  return index >= FIRST_GREY ? [grey, grey, grey] : [level(levels * levels), level(levels), level(1)]
}

function nearestOf256(color: Rgb): number {
  const distance = (index: number): number => rgbOf(index).reduce((sum, part, at) => sum + (part - color[at]!) ** 2, 0)
  let best = FIRST_OF_CUBE
  for (let index = FIRST_OF_CUBE; index < 256; index++) if (distance(index) < distance(best)) best = index
  return best
}

/** By hue: terminals differ in their 16 colours, and by distance every soft colour would come out grey. */
function nearestOf16(color: Rgb): number {
  const [high, low] = [Math.max(...color), Math.min(...color)]
  if (high - low < LEAST_SATURATION) return GREYS.find(({ below }) => high < below)!.color
  // The number of a named colour has one bit each for red, green and blue.
  const hue = color.reduce((bits, part, at) => (part - low > (high - low) / 2 ? bits | (1 << at) : bits), 0)
  return hue + (low > BRIGHT_ABOVE ? NAMES.length : 0)
}
