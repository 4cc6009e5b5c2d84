import { readFileSync } from 'node:fs'
import { Args, type Interfaces } from '@oclif/core'
import { SHELLS } from '../cli/completion/words.js'
import { packageFile } from '../support/package.js'
import { BaseCommand } from './base.js'

export class Completion extends BaseCommand {
  static override summary = 'Print the completion script for a shell'
  static override hidesFile = true
  static override args: Interfaces.ArgInput = {
    shell: Args.string({ description: 'The shell', options: [...SHELLS], required: true, ignoreStdin: true }),
  }
  static override examples = ['eval "$(lazy-json completion bash)"', 'lazy-json completion fish | source']

  protected execute([shell]: readonly string[]): number {
    this.console.out.write(readFileSync(packageFile(`completions/${shell}`), 'utf8'))
    return 0
  }
}
