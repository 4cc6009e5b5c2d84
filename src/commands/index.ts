/** The commands, by their oclif ids. */
import { MAIN_COMMAND } from '../cli/startup/manifest.js'
import { Completion } from './completion.js'
import { ConfigGet, ConfigPath, ConfigSet, ConfigTheme } from './config.js'
import { Diff } from './diff.js'
import { Explore } from './explore.js'
import { Jq } from './jq.js'

export const COMMANDS = {
  [MAIN_COMMAND]: Explore,
  jq: Jq,
  diff: Diff,
  'config:get': ConfigGet,
  'config:set': ConfigSet,
  'config:theme': ConfigTheme,
  'config:path': ConfigPath,
  completion: Completion,
}
