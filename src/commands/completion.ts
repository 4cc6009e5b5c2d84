import { readFileSync } from 'node:fs'
import { Args, type Interfaces } from '@oclif/core'
import { SHELLS } from '../cli/completion/words.js'
import { packageFile } from '../support/package.js'
import { BaseCommand } from './base.js'

export class Completion extends BaseCommand {
  static override summary = 'Print the completion script for a shell'
  static override args: Interfaces.ArgInput = {
    shell: Args.string({ description: 'The shell', options: [...SHELLS], required: true, ignoreStdin: true }),
  }
  static override examples = ['eval "$(lazy-json completion bash)"', 'lazy-json completion fish | source']

  protected async execute(): Promise<number> {
    const { args } = await this.parse(Completion)
    this.console.out.write(readFileSync(packageFile(`completions/${String(args.shell)}`), 'utf8'))
    return 0
  }
}
