/** Running a well-formed command line without oclif, which takes longer to load than most queries do. */
import { isStdinPiped } from '../../sources/resolve.js'
import type { Console } from '../console/console.js'
import { readManifest } from './manifest.js'
import { quickParse } from './quick-parse.js'
import type { Attempt } from './quick-path.js'
import { route } from './route.js'

/** What a command's class calls too. Undefined passes the command line on. */
export type QuickCommand = (words: readonly string[], flags: never, console: Console) => Attempt

/** Undefined if the command line is for another command, asks for help, or has a mistake for oclif to explain. */
export function runQuickly(
  argv: readonly string[],
  commands: Readonly<Record<string, QuickCommand>>,
  console: Console,
): Attempt {
  if (argv.length === 0 && !isStdinPiped()) return undefined
  const { id, command, argv: rest } = route(argv, readManifest())
  const run = commands[id]
  if (!command || !run) return undefined
  // A command that declares no flags reads its own.
  const parsed = Object.keys(command.flags).length > 0 ? quickParse(rest, command) : { words: rest, flags: {} }
  return parsed && !('help' in parsed.flags) ? run(parsed.words, parsed.flags as never, console) : undefined
}
