/** The start of an input, as formats are shown it to say how well it fits them. */
import type { LoadOptions } from '../document.js'

export interface Sample {
  readonly text: string
  /** Its whole lines, without the blank ones. */
  readonly lines: readonly string[]
  /** The first of those that is no `#` comment. */
  readonly firstLine: string | undefined
  /** Whether this is all that will be sampled. Otherwise the pipe is still open, and more text may change a verdict. */
  readonly isComplete: boolean
  readonly options: LoadOptions
}

/** How well a text fits a format. The best fit wins. */
export const FIT = {
  none: 0,
  /** Only for want of anything better. */
  lastResort: 1,
  /** The lines can be read so, as nearly any lines can be read as a table. */
  possible: 2,
  /** The first line looks like it. */
  plausible: 3,
  /** The first line looks like it, and like little else. */
  likely: 4,
  /** Some lines are whole records of it. This and the better fits are taken while the pipe is still open. */
  hasRecords: 5,
  /** It opens as the format does. */
  opensSo: 6,
  /** It has a mark that no other format has. */
  unmistakable: 7,
  /** The text breaks off where its next bytes will decide, so no format is taken yet. */
  needsMore: 8,
} as const

export type Fit = (typeof FIT)[keyof typeof FIT]
