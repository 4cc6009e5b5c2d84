/** The flags of `check`. Most are the main command's, and mean the same. */
import { Flags, type Interfaces } from '@oclif/core'
import { outputNames } from '../../run/outputs.js'
import { borrowed, INPUT_FLAG_NAMES } from '../options/borrowed.js'
import type { ExploreFlags } from '../options/flags.js'

export const CHECK_FLAGS: Interfaces.FlagInput = {
  ...borrowed(['schema', 'fetch'], { schema: 'Check every file against this JSON Schema, whatever the file names' }),
  ...borrowed(INPUT_FLAG_NAMES, {
    header: 'Add a header to the requests for files, though never to those for schemas',
  }),
  output: Flags.string({
    helpGroup: 'output',
    helpValue: 'FORMAT',
    char: 'o',
    summary: 'Print lines of text, annotations for a GitHub workflow, or rows of file, line, column, path and message',
    options: ['text', 'github', ...outputNames()],
  }),
  ...borrowed(['compact', 'indent', 'columns', 'no-header', 'path-style', 'width', 'color', 'theme']),
  ...borrowed(['config-file', 'quiet', 'debug', 'debug-max-events', 'help']),
}

export type CheckFlags = ExploreFlags
