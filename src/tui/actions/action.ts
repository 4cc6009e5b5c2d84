import type { Model } from '../model.js'

export interface Call {
  readonly count: number
  /** What follows the command's name, or the key that follows the action's own. */
  readonly argument: string
  /** Whether the command's name ends in `!`. */
  readonly force: boolean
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
  /** What the command takes; in brackets if it is optional. `LETTER` is also read from the next key. */
  readonly takes?: string
  /** Whether it changes the document. */
  readonly edits?: boolean
  /** A `Failure` that it throws is shown, and the model stays as it was. */
  run(model: Model, call: Call): Model
}
