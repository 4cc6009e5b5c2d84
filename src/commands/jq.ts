import { runJq } from '../cli/jq/run.js'
import { BaseCommand } from './base.js'

/** jq's options do not fit oclif's grammar, so they have their own table, in cli/jq/options.ts. */
export class Jq extends BaseCommand {
  static override summary = "jq's own command line, on every format"
  static override strict = false

  protected execute(): Promise<number> {
    this.parsed = true
    return runJq(this.argv, this.console)
  }
}
