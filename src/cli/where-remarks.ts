/** Saying why `--where` may have kept none of the rows, or all of them. */
import type { Predicate } from '../query/predicate/predicate.js'
import { shellWord } from '../support/shell-word.js'
import { unmarked, type MarkedValue } from '../tree/marks.js'
import { resolvePath } from '../tree/path-parser.js'
import { formatPath } from '../tree/path.js'
import { List } from '../tree/value.js'
import type { Request } from './options/request.js'

export class WhereRemarks {
  private hasWarnedOfMix = false
  /** Whether `--select` gives a list in the first document, which is not itself one. */
  private selectsList: boolean | undefined

  /** `words` name the sources, as on the command line. */
  constructor(
    private readonly request: Request,
    private readonly words: readonly string[],
  ) {}

  noteDocument(document: MarkedValue): void {
    const { where, select } = this.request.steps
    if (!where || !select || this.selectsList !== undefined) return
    const { found, value } = resolvePath(unmarked(document), select)
    this.selectsList = !(document instanceof List) && found && value instanceof List
  }

  /** What no later row can change, so that it is said while a pipe is still open. */
  saySoFar(): void {
    const doubt = this.request.steps.where?.mixedDoubt
    if (doubt === undefined || this.hasWarnedOfMix) return
    this.hasWarnedOfMix = true
    this.request.console.warn(`--where ${doubt}`)
  }

  /** `isWhole` is false if a cut ended the reading early. */
  sayAll(isWhole = true): void {
    const { console, steps } = this.request
    const { where, select, expression } = steps
    if (!where) return
    this.saySoFar()
    const { keyDoubt } = where
    if (keyDoubt) console.warn(`--where ${isWhole ? keyDoubt : keyDoubt.replace('no row has', 'no row so far has')}`)
    const isUnexplained = keyDoubt !== undefined && where.sightings.missing.every(({ near }) => near === undefined)
    if (select && (isUnexplained || (this.selectsList && (keyDoubt || !where.namesKeys))))
      console.note(`--where runs before --select; to filter what that gives, write: ${this.meantCommand(where)}`)
    else if (isUnexplained && expression)
      console.note('--where runs before -e; to filter what that gives, do so in the expression')
    else if (isUnexplained && where.sightings.rowCount === 1)
      console.note(
        "--where tests a document whole unless it is a list; -e '.items | map(select(…))' filters one inside",
      )
  }

  private meantCommand({ text, language }: Predicate): string {
    const { flags, steps } = this.request
    const path = formatPath(steps.select!, language)
    const ofJq = this.selectsList === false ? `${path} | select(${text})` : `${path} | map(select(${text}))`
    const filter = language === 'jq' ? ofJq : `${this.selectsList === false ? `[${path}]` : path}.filter(_, ${text})`
    const joins = language === 'jq' && steps.expression?.language === 'jq'
    const first = ['lazy-json', ...this.words, '-e', joins ? `${filter} | ${flags.expression}` : filter]
    const second = flags.expression === undefined || joins ? [] : ['lazy-json', '-e', flags.expression]
    const output = flags.output === undefined || flags.output === 'auto' ? '' : ` -o ${flags.output}`
    const commands = [first, second].filter(({ length }) => length > 0)
    return commands.map((words) => words.map(shellWord).join(' ')).join(' | ') + output
  }
}
