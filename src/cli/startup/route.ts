/** Which command a command line is for. The quick path, oclif's path and completion all ask here. */
import { existsSync } from 'node:fs'
import { isCalledByGit } from '../diff/git.js'
import { isCalledByKubectl } from '../diff/kubectl.js'
import { DIFF_COMMAND, MAIN_COMMAND, type CommandSpec, type Manifest } from './manifest.js'

export interface Route {
  /** A command's id; or a topic, such as `config`, if the line names none of its commands. */
  readonly id: string
  /** Undefined for a topic. */
  readonly command: CommandSpec | undefined
  /** The words after the command's name. */
  readonly argv: readonly string[]
}

/** Before a command's name, this says that the command is meant, and not a file of that name. */
export const COMMAND_MARK = '--command'

export function route(given: readonly string[], { commands }: Manifest): Route {
  const isMarked = given[0] === COMMAND_MARK && Object.hasOwn(commands, given[1] ?? '') && given[1] !== MAIN_COMMAND
  const argv = isMarked ? given.slice(1) : given
  const [first = '', second = '', third] = argv
  if (third === DIFF_COMMAND && isCalledByKubectl(first, second)) {
    return { id: DIFF_COMMAND, command: commands[DIFF_COMMAND], argv: argv.toSpliced(2, 1) }
  }
  // git runs its external diff at the top of a repository, which may have a folder of the command's name.
  if (first === DIFF_COMMAND && isCalledByGit()) return { id: first, command: commands[first], argv: argv.slice(1) }
  const members = Object.values(commands).filter(({ id }) => id !== MAIN_COMMAND && id.split(':')[0] === first)
  const isNamed = members.length > 0 && (isMarked || members.some(({ hidesFile }) => hidesFile) || !existsSync(first))
  if (!isNamed) return { id: MAIN_COMMAND, command: commands[MAIN_COMMAND], argv }
  const command = members.find(({ id }) => id === first || id === `${first}:${second}`)
  const id = command?.id ?? first
  return { id, command, argv: argv.slice(id.split(':').length) }
}

/** The commands of a topic, such as `config:get` of `config`. */
export function commandsUnder(topic: string, { commands }: Manifest): CommandSpec[] {
  return Object.values(commands).filter(({ id }) => id.startsWith(`${topic}:`))
}
