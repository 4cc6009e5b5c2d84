import { Command } from '@oclif/core'
import { Console } from '../cli/console.js'
import type { ExploreFlags } from '../cli/flags.js'

/** A command whose `run` gives its exit status. Errors are left to the entry point. */
export abstract class BaseCommand extends Command {
  protected readonly console = new Console()

  protected abstract execute(): Promise<number>

  /** oclif's types cannot follow a flag that may be repeated, so the main command's flags are typed here. */
  protected async parseExploring(): Promise<{ words: string[]; flags: ExploreFlags }> {
    const { argv, flags } = await this.parse()
    return { words: argv as string[], flags: flags as ExploreFlags }
  }

  async run(): Promise<number> {
    const status = await this.execute()
    this.console.out.flush()
    return status
  }

  protected override async catch(error: Error): Promise<never> {
    throw error
  }
}
