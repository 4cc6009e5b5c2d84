import { Command, Parser, type Interfaces } from '@oclif/core'
import { Console } from '../cli/console/console.js'
import { settledValue, type Parsed } from '../cli/startup/quick-parse.js'

/** A command whose `run` gives its exit status. Errors are left to the entry point. */
export abstract class BaseCommand<Flags = Parsed['flags']> extends Command {
  /** See `CommandSpec`. A new command leaves this off, since its name has been a source until now. */
  static hidesFile = false

  protected readonly console = new Console()

  protected abstract execute(words: readonly string[], flags: Flags): Promise<number> | number

  async run(): Promise<number> {
    const { words, flags } = await this.readCommandLine()
    this.parsed = true
    const status = await this.execute(words, flags as Flags)
    this.console.out.flush()
    return status
  }

  protected readCommandLine(): Promise<Parsed> {
    return parseWithOclif(this.argv, this.ctor)
  }

  protected override async catch(error: Error): Promise<never> {
    throw error
  }
}

/** oclif refuses a repeated flag, so it is told that each may repeat, and the repeats are settled afterwards. */
export async function parseWithOclif(
  argv: readonly string[],
  { flags: specs = {}, args, strict }: Pick<typeof Command, 'flags' | 'args' | 'strict'>,
): Promise<Parsed> {
  const repeatable = Object.entries(specs).map(([name, spec]) => [
    name,
    spec.type === 'option' ? { ...spec, multiple: true, multipleNonGreedy: true } : spec,
  ])
  const parsed = await Parser.parse([...argv], {
    flags: Object.fromEntries(repeatable) as Interfaces.FlagInput,
    args,
    strict,
  })
  const flags: Parsed['flags'] = {}
  for (const [name, given] of Object.entries(parsed.flags as Parsed['flags'])) {
    const spec = specs[name]!
    flags[name] = spec.type === 'option' ? settledValue({ name, multiple: spec.multiple }, given as string[]) : given
  }
  // `parsed.argv` is sorted by where each text first occurs, which misplaces a repeated word. The raw tokens are in order.
  const words = parsed.raw.filter(({ type }) => type === 'arg').map(({ input }) => input)
  return { words, flags }
}
