/** The flags of `grep`. Most are the main command's, and mean the same. */
import { Flags, type Interfaces } from '@oclif/core'
import { outputNames } from '../../run/outputs.js'
import { borrowed, INPUT_FLAG_NAMES } from '../options/borrowed.js'
import type { ExploreFlags } from '../options/flags.js'

export const GREP_FLAGS: Interfaces.FlagInput = {
  regex: Flags.boolean({ helpGroup: 'query', summary: 'Take TEXT as a regular expression, in the syntax of RE2' }),
  ...borrowed(['expression', 'where', 'lang', 'arg', 'argjson', 'argfile', 'limit'], {
    expression: 'Find the nodes that this jq or CEL expression gives',
    where: 'Find the nodes for which this holds',
    limit: 'Stop after N hits',
  }),
  ...borrowed(INPUT_FLAG_NAMES),
  'files-with-matches': Flags.boolean({ helpGroup: 'output', char: 'l', summary: 'List the files that have a hit' }),
  output: Flags.string({
    helpGroup: 'output',
    helpValue: 'FORMAT',
    char: 'o',
    summary: 'Print rows of file, line, column, path and value in this format',
    options: ['text', ...outputNames()],
  }),
  ...borrowed(['compact', 'indent', 'columns', 'no-header', 'path-style', 'width', 'color', 'theme', 'pager']),
  ...borrowed(['interactive', 'keymap', 'snapshot', 'press', 'height'], {
    interactive: 'List the hits in the TUI, where Enter opens one for editing',
  }),
  ...borrowed(['config-file', 'quiet', 'debug', 'debug-max-events', 'help']),
}

export type GrepFlags = ExploreFlags & {
  readonly regex?: boolean
  readonly 'files-with-matches'?: boolean
}
