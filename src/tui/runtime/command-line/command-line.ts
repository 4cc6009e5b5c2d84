/** A command line that is built a step at a time. A step that the order of the flags rules out starts a piped command. */
import { likelyLanguage } from '../../../query/compile.js'
import type { Cut, Steps } from '../../../query/pipeline.js'
import type { Expression } from '../../../query/query.js'
import { givesOneList, isGrouping, type RowSteps } from '../../../rows/row-steps.js'
import { rowStepWords, spelledColumn } from '../../../rows/spelling.js'
import { shellWord } from '../../../support/shell-word.js'
import { formatPath, type Path } from '../../../tree/path.js'
import type { FlagWords } from '../../setup.js'

/** What one command is told to do. */
interface Command {
  slurp?: true
  where?: Expression
  select?: Path
  expression?: Expression
  search?: string
  sort?: Steps['sort']
  rows?: RowSteps
  cut?: Cut
  columns?: readonly string[]
}

/** The order in which a command runs them. */
const STEP_ORDER = ['slurp', 'where', 'select', 'expression', 'search', 'sort', 'rows', 'cut', 'columns'] as const
type StepName = (typeof STEP_ORDER)[number]

/** jq that more text can follow. A comment would swallow the rest of its line. */
export function closed(text: string): string {
  return text.replace(/"(?:[^"\\]|\\.)*"/g, '').includes('#') ? `${text}\n` : text
}

/** A value that starts with a dash must be joined to its flag. */
function flagWords(flag: string, value: string, short = flag): string[] {
  return value.startsWith('-') ? [`${flag}=${value}`] : [short, value]
}

/** An expression is always in quotes, so that the line can be edited without a thought for the shell. */
function expressionWords(flag: string, short: string, { text }: Expression): string {
  const quoted = `'${text.replaceAll("'", "'\\''")}'`
  return text.startsWith('-') ? `${flag}=${quoted}` : `${short} ${quoted}`
}

const isMistakable = ({ text, language }: Expression): boolean => likelyLanguage(text) !== language

function stepWords({ slurp, where, select, expression, search, sort, rows, cut, columns }: Command): string[] {
  const mistakable = [where, expression].find((one) => one && isMistakable(one))
  const counts = (['offset', 'limit', 'tail'] as const).flatMap((flag) =>
    cut?.[flag] === undefined ? [] : [`--${flag}`, String(cut[flag])],
  )
  const later = [
    ...(search === undefined ? [] : flagWords('--search', search)),
    ...(sort ? ['--sort', sort] : []),
    ...(rows ? rowStepWords(rows) : []),
    ...counts,
    ...(columns ? flagWords('--columns', columns.map(spelledColumn).join(',')) : []),
  ]
  return [
    ...(slurp ? ['-s'] : []),
    ...(mistakable ? ['--lang', mistakable.language] : []),
    ...(where ? [expressionWords('--where', '-w', where)] : []),
    ...(select ? ['--select', shellWord(formatPath(select))] : []),
    ...(expression ? [expressionWords('--expression', '-e', expression)] : []),
    ...later.map(shellWord),
  ]
}

export class CommandLine {
  /** `isGivenStream` tells whether the command reads any number of documents, and not exactly one. */
  private readonly commands: { readonly steps: Command; readonly isGivenStream: boolean }[]

  /** `isStream` tells the same of what the line prints so far. */
  constructor(public isStream: boolean) {
    this.commands = [{ steps: {}, isGivenStream: isStream }]
  }

  /** The step that the line ends with. */
  private get lastStep(): StepName | undefined {
    return STEP_ORDER.findLast((name) => this.last[name] !== undefined)
  }

  private get last(): Command {
    return this.commands.at(-1)!.steps
  }

  /** Whether more jq would go on in the expression that the line ends with. */
  get endsInJq(): boolean {
    return this.lastStep === 'expression' && this.last.expression!.language === 'jq'
  }

  /** What follows is given to a new command, unless the last one does nothing yet. */
  pipe(): void {
    if (this.lastStep) this.commands.push({ steps: {}, isGivenStream: this.isStream })
  }

  add<Name extends StepName>(name: Name, step: Command[Name]): void {
    if (step === undefined) return
    const { lastStep } = this
    if (lastStep && STEP_ORDER.indexOf(lastStep) >= STEP_ORDER.indexOf(name)) this.pipe()
    this.last[name] = step
  }

  expression(expression: Expression): void {
    const { where, expression: earlier } = this.last
    if (this.endsInJq && expression.language === 'jq')
      return void (this.last.expression = { ...expression, text: `${closed(earlier!.text)} | ${expression.text}` })
    // `--lang` holds for both expressions of a command.
    if (where && where.language !== expression.language && [where, expression].some(isMistakable)) this.pipe()
    this.add('expression', expression)
  }

  jq(text: string): void {
    this.expression({ text, language: 'jq' })
  }

  /** Keeps the items of a list, or the documents of a stream. */
  where(predicate: Expression): void {
    const earlier = this.lastStep === 'where' ? this.last.where : undefined
    if (earlier?.language !== predicate.language) return this.add('where', predicate)
    const [first, second] = [earlier, predicate].map(({ text }) => `(${closed(text)})`)
    this.last.where = { ...predicate, text: `${first} ${predicate.language === 'jq' ? 'and' : '&&'} ${second}` }
  }

  /** Steps join those that the line ends with if they all come later in the order of the row steps. */
  rows(steps: RowSteps): void {
    if (rowStepWords(steps).length === 0) return
    const earlier = this.lastStep === 'rows' ? this.last.rows! : undefined
    const isSpan = (steps.since ?? steps.until) !== undefined
    const isOnlySort = !isGrouping(steps) && !steps.join
    const follows = earlier && !isSpan && !earlier.sortBy?.length && (isOnlySort || !givesOneList(earlier))
    const given = Object.entries(steps).filter(([, step]) => step !== undefined)
    if (follows) this.last.rows = { ...earlier, ...Object.fromEntries(given) }
    else this.add('rows', steps)
    if (givesOneList(steps)) this.isStream = false
  }

  /** Makes one list of what the line prints. */
  gather(): void {
    const { steps, isGivenStream } = this.commands.at(-1)!
    const runsOnce = steps.slurp ?? (!isGivenStream && !steps.where)
    if (this.endsInJq && runsOnce) steps.expression = { language: 'jq', text: `[${closed(steps.expression!.text)}]` }
    else this.add('slurp', true)
    this.isStream = false
  }

  /** A stream crosses a pipe as lines, which are a stream even if there is only one. */
  text(files: readonly string[], { input, variables, output }: FlagWords): string {
    const { commands, lastStep } = this
    const prints =
      output.length > 0 || STEP_ORDER.some((name) => !/^(slurp|select|sort)$/.test(name) && this.last[name])
    if (!prints && lastStep === 'sort') this.last.expression = { text: '.', language: 'jq' }
    else if (!prints) this.jq('.')
    const texts = commands.map(({ steps, isGivenStream }, at) => {
      const reading = at === 0 ? [...files, ...input] : isGivenStream ? ['-f', 'ndjson'] : []
      const defining = at === 0 || (steps.where ?? steps.expression) ? variables : []
      const next = commands[at + 1]
      const writing = next ? (next.isGivenStream ? ['-c'] : []) : output
      const start = ['lazy-json', ...reading, ...defining].map(shellWord)
      return [...start, ...stepWords(steps), ...writing].join(' ')
    })
    return texts.join(' | ')
  }
}
