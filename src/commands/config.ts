import { Args, type Interfaces } from '@oclif/core'
import { listThemes, setConfig, showConfigPath } from '../cli/config-commands.js'
import { isTerminal } from '../cli/console/console.js'
import { explore } from '../cli/explore.js'
import { EXPLORE_FLAGS, type ExploreFlags } from '../cli/options/flags.js'
import { BaseCommand } from './base.js'

const FILE_FLAGS = {
  'config-file': EXPLORE_FLAGS['config-file'],
  quiet: EXPLORE_FLAGS.quiet,
  debug: EXPLORE_FLAGS.debug,
}
const PATH = { description: 'A key, such as ui.theme.default', ignoreStdin: true }

abstract class ConfigCommand extends BaseCommand<ExploreFlags> {
  static override hidesFile = true
}

export class ConfigGet extends ConfigCommand {
  static override summary = 'Show the merged config, or one key of it'
  static override args = { path: Args.string(PATH) }
  static override flags: Interfaces.FlagInput = Object.fromEntries(
    Object.entries(EXPLORE_FLAGS).filter(([, { helpGroup }]) => helpGroup !== 'editing' && helpGroup !== 'input'),
  )
  static override examples = ['lazy-json config get', 'lazy-json config get ui.keymap', 'lazy-json config get -o paths']

  protected execute([select]: readonly string[], flags: ExploreFlags): Promise<number> {
    const isLaidOut = flags.output ?? flags.compact ?? flags.raw ?? flags.indent
    const output = isLaidOut === undefined && isTerminal(1) ? { output: 'yaml' as const } : {}
    return explore([], { ...flags, ...output, config: true, select: select ?? flags.select }, this.console)
  }
}

export class ConfigSet extends ConfigCommand {
  static override summary = 'Change one key of the config file, and keep its comments'
  static override args = {
    path: Args.string({ ...PATH, required: true }),
    value: Args.string({ description: 'The value, as YAML', required: true, ignoreStdin: true }),
  }
  static override flags: Interfaces.FlagInput = FILE_FLAGS
  static override examples = [
    'lazy-json config set ui.theme.default warm',
    "lazy-json config set ui.keys.quit '[Q, ctrl+q]'",
  ]

  protected execute([path, value]: readonly string[], flags: ExploreFlags): number {
    return setConfig(path!, value!, flags['config-file'])
  }
}

export class ConfigTheme extends ConfigCommand {
  static override summary = 'List the themes, and mark the default'
  static override flags: Interfaces.FlagInput = FILE_FLAGS

  protected execute(_words: readonly string[], flags: ExploreFlags): number {
    return listThemes(flags['config-file'], this.console)
  }
}

export class ConfigPath extends ConfigCommand {
  static override summary = 'Show where the config file is'
  static override flags: Interfaces.FlagInput = FILE_FLAGS

  protected execute(_words: readonly string[], flags: ExploreFlags): number {
    return showConfigPath(flags['config-file'], this.console)
  }
}
