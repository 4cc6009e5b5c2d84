/** The commands, by their oclif ids. */
import { GREP_COMMAND, MAIN_COMMAND } from '../cli/startup/manifest.js'
import { Check } from './check.js'
import { Completion } from './completion.js'
import { ConfigGet, ConfigPath, ConfigSet, ConfigTheme } from './config.js'
import { Diff } from './diff.js'
import { Explore } from './explore.js'
import { Grep } from './grep.js'
import { Jq } from './jq.js'

export const COMMANDS = {
  [MAIN_COMMAND]: Explore,
  jq: Jq,
  diff: Diff,
  check: Check,
  [GREP_COMMAND]: Grep,
  'config:get': ConfigGet,
  'config:set': ConfigSet,
  'config:theme': ConfigTheme,
  'config:path': ConfigPath,
  completion: Completion,
}
