import type { Job } from '../effects.js'
import { say, type Model } from '../model.js'

export interface Call {
  readonly count: number
  /** What follows the command's name, or the key that follows the action's own. */
  readonly argument: string
  /** Whether the command's name ends in `!`. */
  readonly force: boolean
  /** The keys or the command that called it, for messages. */
  readonly typed: string
}

/** Something that the user can do. Keys, the command line, help, the footer and the manual all read this record. */
export interface Action {
  /** Its command, and its name in `ui.keys`. */
  readonly name: string
  readonly aliases?: readonly string[]
  readonly about: string
  /** Bindings, separated by commas: in the vim, emacs and function keymaps, and in all three. */
  readonly vim?: string
  readonly emacs?: string
  readonly function?: string
  readonly all?: string
  /** What the command takes; in brackets if it is optional. `LETTER` is also read from the next key, and `DEPTH` from the last. */
  readonly takes?: string
  /** Whether it changes the document. */
  readonly edits?: boolean
  /** Whether it writes the data out: to a file, or to stdout. */
  readonly writes?: boolean
  /** Whether it also works in a file with no data, which then starts from `{}`. */
  readonly mayStartFile?: boolean
  /** Whether it may run while a job such as a sort or a save does, since it needs no result of one. */
  readonly isImmediate?: boolean
  /** A job that runs unasked, and whose result it needs. */
  readonly needs?: Job
  /** A `Failure` that it throws is shown, and the model stays as it was. */
  run(model: Model, call: Call): Model
}

export function doesNothing(model: Model, { typed }: Call): Model {
  return say(model, `${typed} does nothing here`)
}
