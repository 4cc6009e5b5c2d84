/** The full path, through oclif: help, the rarer commands, and command lines with a mistake in them. */
import { Config, Errors, settings } from '@oclif/core'
import { Console } from '../cli/console/console.js'
import { readManifest, type CommandSpec } from '../cli/startup/manifest.js'
import { commandsUnder, route } from '../cli/startup/route.js'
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
    const manifest = readManifest()
    const { id, command: spec, argv: rest } = route(argv, manifest)
    const wantsHelp = argv.length === 0 || argv.includes('--help') || argv.includes('-h')
    if (!spec) return listTopic(id, commandsUnder(id, manifest), wantsHelp ? undefined : rest[0], console)
    const command = config.findCommand(id, { must: true })
    if (wantsHelp) {
      const maxWidth = Math.min(process.stdout.columns || 100, 120)
      const help = new ExamplesFirstHelp({ ...command, id: command.id.replace(':', ' ') }, config, { maxWidth })
      console.out.write(`${help.generate()}\n`)
      return 0
    }
    try {
      return await config.runCommand<number>(command.id, [...rest])
    } catch (error) {
      throw error instanceof Errors.CLIError ? usageError(error.message, Object.keys(command.flags)) : error
    }
  })
}

/** `unknown` is the word that names none of the topic's commands. */
function listTopic(
  topic: string,
  members: readonly CommandSpec[],
  unknown: string | undefined,
  console: Console,
): number {
  const names = members.map(({ id }) => id.replace(':', ' '))
  if (unknown)
    throw new UsageError(`there is no command ${topic} ${unknown}`, { hint: `there are ${names.join(', ')}` })
  const width = Math.max(...names.map(({ length }) => length))
  members.forEach(({ summary }, at) => console.out.write(`  lazy-json ${names[at]!.padEnd(width)}  ${summary}\n`))
  return 0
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
