/** The colours of a diff. They are the terminal's own red and green, as in other diffs, whatever the theme. */
import type { Operation } from '../../edit/compare/differences.js'
import type { Excerpt } from './excerpts.js'

/** SGR parameters. */
const COLORS: Readonly<Record<Operation | 'heading', string>> = {
  add: '32',
  remove: '31',
  change: '33',
  move: '36',
  heading: '1',
}
const BOLD_UNDERLINED = '1;4'

export type Tint = keyof typeof COLORS

export class Colors {
  constructor(private readonly areOn: boolean) {}

  tint(tint: Tint, text: string): string {
    return this.painted(COLORS[tint], text)
  }

  /** The part that differs stands out, unless it is all of the text. */
  excerpt(tint: Tint, { before, differing, after }: Excerpt, quote = ''): string {
    if (before === '' && after === '') return this.tint(tint, quote + differing + quote)
    const stressed = this.painted(`${COLORS[tint]};${BOLD_UNDERLINED}`, differing)
    return this.tint(tint, quote + before) + stressed + this.tint(tint, after + quote)
  }

  private painted(parameters: string, text: string): string {
    return this.areOn && text !== '' ? `\x1b[${parameters}m${text}\x1b[0m` : text
  }
}
