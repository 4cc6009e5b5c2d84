import { runJq } from '../cli/jq/run.js'
import type { Parsed } from '../cli/startup/quick-parse.js'
import { BaseCommand } from './base.js'

/** jq's options do not fit oclif's grammar, so they have their own table, in cli/jq/options.ts. */
export class Jq extends BaseCommand {
  static override summary = "jq's own command line, on every format"
  static override hidesFile = true
  static override strict = false

  protected override async readCommandLine(): Promise<Parsed> {
    return { words: this.argv, flags: {} }
  }

  protected execute(words: readonly string[]): Promise<number> {
    return runJq(words, this.console)
  }
}
