/** The flags of `diff`. Most are the main command's, and mean the same. */
import { Flags, type Interfaces } from '@oclif/core'
import { DIFF_OUTPUT_NAMES, type DiffOutputName } from '../../run/diff-outputs.js'
import { borrowed, INPUT_FLAG_NAMES } from '../options/borrowed.js'
import type { ExploreFlags } from '../options/flags.js'

export const DIFF_FLAGS: Interfaces.FlagInput = {
  key: Flags.string({
    helpGroup: 'query',
    helpValue: 'NAME',
    summary: 'Pair items, documents and rows by this field; repeat it for a key of several',
    multiple: true,
    multipleNonGreedy: true,
  }),
  ignore: Flags.string({
    helpGroup: 'query',
    helpValue: 'PATH',
    summary: 'Leave this path out; [] stands for any item. It may be repeated',
    multiple: true,
    multipleNonGreedy: true,
  }),
  unordered: Flags.boolean({ helpGroup: 'query', summary: 'Ignore the order of lists' }),
  git: Flags.string({
    helpGroup: 'input',
    helpValue: 'REV',
    summary: 'Compare the work tree with this revision, or A..B two revisions; the arguments are then paths',
  }),
  hidden: Flags.boolean({ helpGroup: 'input', summary: 'Compare hidden folders too' }),
  ...borrowed(['expression', 'lang', 'arg', 'argjson', 'argfile', 'where', 'select', 'slurp'], {
    expression: 'Run a jq or CEL expression on both sides first',
    select: 'Compare only this node',
  }),
  ...borrowed(INPUT_FLAG_NAMES),
  output: Flags.string({
    helpGroup: 'output',
    helpValue: 'FORMAT',
    char: 'o',
    summary: 'Print the differences in this form',
    options: DIFF_OUTPUT_NAMES,
  }),
  full: Flags.boolean({ helpGroup: 'output', summary: 'Cut nothing, and show what is added or removed as YAML' }),
  ...borrowed(['compact', 'indent', 'path-style', 'width', 'color', 'theme', 'pager'], {
    indent: 'The indent of JSON',
    color: 'Colour even in a pipe',
  }),
  ...borrowed(['interactive', 'keymap', 'snapshot', 'press', 'height'], {
    interactive: 'Show NEW in the TUI, with its differences marked',
  }),
  ...borrowed(['config-file', 'quiet', 'debug', 'debug-max-events', 'help']),
}

export type DiffFlags = Omit<ExploreFlags, 'output'> & {
  readonly key?: readonly string[]
  readonly ignore?: readonly string[]
  readonly unordered?: boolean
  readonly git?: string
  readonly hidden?: boolean
  readonly full?: boolean
  readonly output?: DiffOutputName
}
