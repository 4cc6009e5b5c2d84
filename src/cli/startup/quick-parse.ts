/** Reads a well-formed command line from the manifest. Loading oclif would take longer than most queries do. */
import { UsageError } from '../../support/errors.js'
import type { CommandSpec, FlagSpec } from './manifest.js'

export interface Parsed {
  readonly words: string[]
  readonly flags: Record<string, boolean | string | string[]>
}

/** Of other flags the last wins, so that an alias can be overridden. */
const ONLY_ONCE = ['expression', 'where']

/** The value of a flag that was given these texts, in this order. Both parsers settle repeats here. */
export function settledValue(
  { name, multiple }: Pick<FlagSpec, 'name' | 'multiple'>,
  given: readonly string[],
): string | string[] {
  if (given.length > 1 && ONLY_ONCE.includes(name))
    throw new UsageError(`--${name} is given twice`, { hint: 'join the two, with | or with and' })
  return multiple ? [...given] : given.at(-1)!
}

/** Undefined for a mistake, which oclif then explains. */
export function quickParse(argv: readonly string[], command: CommandSpec): Parsed | undefined {
  const specs = Object.values(command.flags)
  const { words, flags }: Parsed = { words: [], flags: {} }
  const rest = [...argv]
  const given = new Map<FlagSpec, string[]>()
  const take = (spec: FlagSpec, attached: string | undefined): boolean => {
    const value = attached ?? rest.shift()
    if (value === undefined || spec.options?.includes(value) === false) return false
    given.set(spec, [...(given.get(spec) ?? []), value])
    flags[spec.name] = settledValue(spec, given.get(spec)!)
    return true
  }
  for (let word; (word = rest.shift()) !== undefined;) {
    if (word === '--') words.push(...rest.splice(0))
    else if (word === '-' || !word.startsWith('-')) words.push(word)
    else if (word.startsWith('--')) {
      const [, name, attached] = /^--([^=]*)(?:=(.*))?$/s.exec(word)!
      const spec = specs.find((flag) => flag.name === name || (flag.allowNo && `no-${flag.name}` === name))
      if (!spec || (spec.type === 'option' && !take(spec, attached))) return undefined
      if (spec.type === 'boolean' && attached !== undefined) throw new UsageError(`--${name} takes no value`)
      if (spec.type === 'boolean') flags[spec.name] = spec.name === name
    } else {
      const spec = specs.find((flag) => flag.char === word[1])
      const more = word.slice(2)
      if (!spec || (spec.type === 'option' && !take(spec, more ? more.replace(/^=/, '') : undefined))) return undefined
      if (spec.type === 'boolean') flags[spec.name] = true
      if (spec.type === 'boolean' && more) rest.unshift(`-${more}`)
    }
  }
  return { words, flags }
}
