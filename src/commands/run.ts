/** The full path, through oclif: help, the rarer commands, and command lines with a mistake in them. */
import { Config, Errors, settings } from '@oclif/core'
import { Console } from '../cli/console.js'
import { MAIN_COMMAND } from '../cli/manifest.js'
import { UsageError } from '../support/errors.js'
import { nearest } from '../support/nearest.js'
import { packageFile } from '../support/package.js'
import { ExamplesFirstHelp } from './help.js'

export function runCommand(argv: readonly string[]): Promise<number> {
  const console = new Console()
  if (argv.includes('--debug')) console.debugEvents = 0
  return console.run(async () => {
    settings.enableAutoTranspile = false
    const config = await Config.load({
      root: packageFile(''),
      userPlugins: false,
      devPlugins: false,
      jitPlugins: false,
    })
    const [first = '', second = ''] = argv
    const wantsHelp = argv.length === 0 || argv.includes('--help') || argv.includes('-h')
    if (first === 'config' && !config.findCommand(`config:${second}`)) {
      const lines = config.commands
        .filter(({ id }) => id.startsWith('config:'))
        .map(({ id, summary }) => `  lazy-json ${id.replace(':', ' ').padEnd(14)}${summary}\n`)
      if (second !== '' && !wantsHelp)
        throw new UsageError(`there is no command config ${second}`, {
          hint: 'there are config get, set, theme and path',
        })
      console.out.write(lines.join(''))
      return 0
    }
    const words = first === 'config' ? 2 : first === 'completion' ? 1 : 0
    const command = config.findCommand(argv.slice(0, words).join(':') || MAIN_COMMAND, { must: true })
    if (wantsHelp) {
      const maxWidth = Math.min(process.stdout.columns || 100, 120)
      const help = new ExamplesFirstHelp({ ...command, id: command.id.replace(':', ' ') }, config, { maxWidth })
      console.out.write(`${help.generate()}\n`)
      return 0
    }
    try {
      return await config.runCommand<number>(command.id, argv.slice(words))
    } catch (error) {
      throw error instanceof Errors.CLIError ? usageError(error.message, Object.keys(command.flags)) : error
    }
  })
}

function usageError(oclifMessage: string, flagNames: readonly string[]): UsageError {
  const message = oclifMessage
    .replace(/^Missing \d+ required args?:\s+(\w+)[^]*/, (_, name: string) => `${name.toUpperCase()} is missing`)
    .replace(/See more help with --help/, '')
    .replace(/\s+/g, ' ')
    .trim()
  const unknown = /^Nonexistent flags?: (--?([^\s,=]*))/.exec(message)
  if (!unknown)
    return new UsageError(
      message.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase()),
      { hint: 'see lazy-json --help' },
    )
  const near = nearest(unknown[2]!, flagNames)
  return new UsageError(`unknown flag ${unknown[1]}`, {
    hint: near ? `did you mean --${near}?` : 'see lazy-json --help',
  })
}
