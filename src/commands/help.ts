import { CommandHelp, type Command, type HelpSectionRenderer } from '@oclif/core'
import { MAIN_COMMAND } from '../cli/startup/manifest.js'

const ORDER = ['EXAMPLES', 'USAGE', 'ARGUMENTS', 'FLAGS']

/** oclif's help for a newcomer: examples first, and each flag's choices beside its summary. */
export class ExamplesFirstHelp extends CommandHelp {
  protected override sections(): { header: string; generate: HelpSectionRenderer }[] {
    const sections = super.sections()
    return ORDER.flatMap((header) => sections.filter((section) => section.header === header))
  }

  protected override usage(): string {
    const { id, usage } = this.command
    return id === MAIN_COMMAND
      ? [usage]
          .flat()
          .map((line) => `$ lazy-json ${line}`)
          .join('\n')
      : super.usage()
  }

  protected override examples(examples: Command.Example[] | undefined): string | undefined {
    return super.examples(examples)?.replace(/\n\n(?= )/g, '\n')
  }

  /** In the order of their definition. */
  protected override groupFlags(): ReturnType<CommandHelp['groupFlags']> {
    return super.groupFlags(Object.values(this.command.flags))
  }

  protected override flags(flags: Command.Flag.Any[]): [string, string][] | undefined {
    if (flags.length === 0) return undefined
    return flags.map((flag) => {
      const name = `${flag.char ? `-${flag.char}, ` : ''}--${flag.type === 'boolean' && flag.allowNo ? '[no-]' : ''}${flag.name}`
      if (flag.type === 'boolean') return [name, flag.summary!]
      return [`${name} ${String(flag.helpValue)}`, flag.summary + (flag.options ? `: ${flag.options.join(', ')}` : '')]
    })
  }
}
