import { Args, type Interfaces } from '@oclif/core'
import { listThemes, setConfig, showConfigPath } from '../cli/config-commands.js'
import { explore } from '../cli/explore.js'
import { EXPLORE_FLAGS } from '../cli/flags.js'
import { isTerminal } from '../cli/console.js'
import { BaseCommand } from './base.js'

const FILE_FLAGS = {
  'config-file': EXPLORE_FLAGS['config-file'],
  quiet: EXPLORE_FLAGS.quiet,
  debug: EXPLORE_FLAGS.debug,
}
const PATH = { description: 'A key, such as ui.theme.default', ignoreStdin: true }

export class ConfigGet extends BaseCommand {
  static override summary = 'Show the merged config, or one key of it'
  static override args = { path: Args.string(PATH) }
  static override flags: Interfaces.FlagInput = Object.fromEntries(
    Object.entries(EXPLORE_FLAGS).filter(([, { helpGroup }]) => helpGroup !== 'editing' && helpGroup !== 'input'),
  )
  static override examples = ['lazy-json config get', 'lazy-json config get ui.keymap', 'lazy-json config get -o paths']

  protected async execute(): Promise<number> {
    const {
      words: [select],
      flags,
    } = await this.parseExploring()
    const isLaidOut = flags.output ?? flags.compact ?? flags.raw ?? flags.indent
    const output = isLaidOut === undefined && isTerminal(1) ? { output: 'yaml' as const } : {}
    return explore([], { ...flags, ...output, config: true, select: select ?? flags.select }, this.console)
  }
}

export class ConfigSet extends BaseCommand {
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

  protected async execute(): Promise<number> {
    const { args, flags } = await this.parse(ConfigSet)
    return setConfig(args.path, args.value, flags['config-file'])
  }
}

export class ConfigTheme extends BaseCommand {
  static override summary = 'List the themes, and mark the default'
  static override flags: Interfaces.FlagInput = FILE_FLAGS

  protected async execute(): Promise<number> {
    return listThemes((await this.parse(ConfigTheme)).flags['config-file'], this.console)
  }
}

export class ConfigPath extends BaseCommand {
  static override summary = 'Show where the config file is'
  static override flags: Interfaces.FlagInput = FILE_FLAGS

  protected async execute(): Promise<number> {
    return showConfigPath((await this.parse(ConfigPath)).flags['config-file'], this.console)
  }
}
