/** `lazy-json diff`. */
import type { Delta } from '../../edit/compare/compare.js'
import { YAML_FORMAT } from '../../loaders/yaml/format.js'
import { printable } from '../../printing/cells.js'
import { Comparer, NOTHING, type Comparison } from '../../run/comparison.js'
import type { FileHeading } from '../../render/diff/text.js'
import { DIFF_OUTPUTS, type DiffOutput } from '../../run/diff-outputs.js'
import { Failure, RunError, UsageError } from '../../support/errors.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { List } from '../../tree/value.js'
import { ClosedPipe, isTerminal, wantsColor, type Console } from '../console/console.js'
import { printOptions } from '../options/print-options.js'
import { logRequest, requestOf, type Request } from '../options/request.js'
import { allowRestart } from '../startup/restart.js'
import type { DiffFlags } from './flags.js'
import { gitWantsColor, isUnmergedInGit, RENAMED } from './git.js'
import { treeOfFile, treeOfFolder, type MarkedTree } from './marked-tree.js'
import { pairsNamedBy, type Pairs } from './pairs.js'
import { fateOf, foundSides, haveSameContent, namedSides, type Pair } from './sides.js'

/** The statuses of diff(1). */
const SAME = 0
const DIFFERENT = 1
const TROUBLE = 2

const LAYOUT_FLAGS = ['compact', 'indent', 'path-style', 'width', 'full'] as const
const TUI_ONLY_FLAGS = ['keymap', 'height'] as const
const PRINT_ONLY_FLAGS = ['output', 'pager', 'compact', 'full'] as const

export async function runDiff(words: readonly string[], flags: DiffFlags, console: Console): Promise<number> {
  if (flags.git === undefined && isUnmergedInGit(words)) {
    console.out.write(`${printable(words[0]!)} (unmerged)\n`)
    return SAME
  }
  let request: Request
  try {
    checkFlags(flags)
    if (!isInteractive(flags)) allowRestart()
    request = requestOf({ ...flags, output: undefined }, console)
  } catch (error) {
    // What is no failure may be a restart on a larger stack.
    if (!(error instanceof Failure)) throw error
    console.fail(error)
    return TROUBLE
  }
  let run: DiffRun | undefined
  try {
    run = new DiffRun(pairsNamedBy(words, flags, request), flags, request)
    await run.show()
    console.out.flush()
  } catch (error) {
    // A reader that has seen enough, such as `head`, changes nothing about whether the files differ.
    if (error instanceof ClosedPipe) return run?.status ?? TROUBLE
    console.fail(error)
    return TROUBLE
  }
  return run.status
}

function isInteractive({ interactive, snapshot, press }: DiffFlags): boolean {
  return interactive === true || snapshot === true || press !== undefined
}

function checkFlags(flags: DiffFlags): void {
  const refuse = (names: readonly (keyof DiffFlags)[], reason: string): void => {
    const given = names.find((name) => flags[name] !== undefined)
    if (given) throw new UsageError(`--${given} ${reason}`)
  }
  if (isInteractive(flags)) return refuse(PRINT_ONLY_FLAGS, 'cannot go with the TUI')
  refuse(TUI_ONLY_FLAGS, 'is for the TUI; add -i')
  if (flags.full) refuse(['width'], 'cannot go with --full, which cuts nothing')
  const { output = 'text' } = flags
  const honoured: readonly string[] = DIFF_OUTPUTS[output].layoutFlags
  refuse(
    LAYOUT_FLAGS.filter((name) => !honoured.includes(name)),
    `has no effect on -o ${output}`,
  )
}

class DiffRun {
  private readonly request: Request
  private readonly comparer: Comparer
  private isDifferent = false
  private hasTrouble = false
  /** Whether any side has held more than null. */
  private hasSeenData = false

  constructor(
    private readonly given: Pairs,
    private readonly flags: DiffFlags,
    request: Request,
  ) {
    // The name of kubectl's file ends with that of the object, which may well be `dashboard.json`.
    const format = given.isOfKubectl ? YAML_FORMAT.name : undefined
    this.request = { ...request, load: { ...request.load, format: request.load.format ?? format } }
    this.comparer = new Comparer(flags.key ?? [], flags)
  }

  get status(): number {
    if (this.hasTrouble) return TROUBLE
    // git gives up at any other status than 0.
    return this.isDifferent && this.given.kind !== 'git' ? DIFFERENT : SAME
  }

  /** Whether git has named the files. Each has then changed in some way, and is shown even if its data is broken. */
  private get isFromGit(): boolean {
    return this.given.kind === 'git' || this.given.kind === 'revisions'
  }

  private get hasSeveralFiles(): boolean {
    return this.given.kind === 'folders' || this.given.kind === 'revisions'
  }

  async show(): Promise<void> {
    const { flags, request } = this
    logRequest(request)
    if (isInteractive(flags)) return this.browse()
    if (!flags.pager || !isTerminal(1)) return this.print()
    const { paged } = await import('../console/pager.js')
    await paged(request.console, () => this.print().then(() => this.status))
  }

  private async browse(): Promise<void> {
    const { request, given } = this
    const files = new Map<string, Delta>()
    let tree: MarkedTree | undefined
    await this.compareEach((comparison, file) => {
      if (!this.hasSeveralFiles) tree = treeOfFile(comparison)
      else if (comparison.delta) files.set(file!.name, comparison.delta)
    })
    // The steps have run already.
    const { expression, where, select, slurp, ...flags } = request.flags
    const browsing = { ...request, flags, steps: { pathStyle: request.steps.pathStyle } }
    const { browseComparison } = await import('../browse.js')
    await browseComparison(browsing, { ...(tree ?? treeOfFolder(files)), title: given.title })
  }

  private async print(): Promise<void> {
    const { flags, request, given } = this
    const { output: name = 'text' } = flags
    const output: DiffOutput = DIFF_OUTPUTS[name]
    if (!output.takesSeveralFiles && (given.kind === 'folders' || given.pairs.length > 1)) {
      const these = given.kind === 'folders' ? 'these are folders' : 'several have changed'
      throw new UsageError(`-o ${name} is for two files, and ${these}`, { hint: 'use -o text or -o json' })
    }
    const color = wantsColor(flags.color, given.kind === 'git' ? gitWantsColor(isTerminal(1)) : isTerminal(1))
    const options = printOptions({ ...request, flags: { ...request.flags, color } })
    const printer = output.print(request.console.out, { ...options, isFull: flags.full })
    await this.compareEach((comparison, file) => {
      if (!output.showsRemarks)
        for (const remark of file?.remarks ?? []) request.console.note(`${file!.name}: ${remark}`)
      printer.push(comparison, file)
    })
    if (given.pairs.length === 0) printer.push(this.comparer.compare(NOTHING, NOTHING))
    printer.end()
  }

  /** In folders, a file that cannot be read is reported, and the others are still compared. */
  private async compareEach(visit: (comparison: Comparison, file: FileHeading | undefined) => void): Promise<void> {
    const { request, given } = this
    for (const pair of given.pairs) {
      let comparison: Comparison
      let heading: FileHeading | undefined
      try {
        comparison = await this.compare(pair, request)
        heading = await this.headingOf(pair, comparison)
      } catch (error) {
        if (!this.hasSeveralFiles || !(error instanceof Failure)) throw error
        request.console.fail(error)
        this.hasTrouble = true
        continue
      }
      this.hasSeenData ||= [comparison.old, comparison.new].some(holdsData)
      this.isDifferent ||= comparison.delta !== undefined || (pair.remarks ?? []).length > 0
      visit(comparison, heading)
    }
    this.comparer.warnAboutKeys(request.console)
    if (given.kind === 'files' && hasSteps(request) && !this.hasSeenData)
      request.console.note('the query gives nothing but null or no result on both sides, so no data was compared')
    for (const doubt of request.steps.where?.doubts ?? []) request.console.warn(`--where ${doubt}`)
    this.comparer.noteRespelledCell(request.console)
  }

  private async compare(pair: Pair, request: Request, comparer = this.comparer): Promise<Comparison> {
    const { given } = this
    if (given.kind === 'files') return comparer.compare(...(await namedSides(pair, request)))
    if (haveSameContent(pair)) return comparer.compare(NOTHING, NOTHING)
    try {
      return comparer.compare(...(await foundSides(pair, request, this.isFromGit)))
    } catch (error) {
      // At a failure, git would leave out all the files that follow.
      if (!this.isFromGit || !(error instanceof RunError) || !hasSteps(request)) throw error
      request.console.warn(`${error.message}; so the whole file is compared`)
      return this.compare(pair, withoutSteps(request))
    }
  }

  /** git names only files that changed, so there each gets a line, unless the steps or flags left its changes out. */
  private async headingOf(pair: Pair, { delta }: Comparison): Promise<FileHeading | undefined> {
    const { given, request, flags } = this
    const { name, remarks = [] } = pair
    if (name === undefined) return undefined
    const fate = fateOf(pair, given.isOfKubectl)
    // Above differences, a heading of two names says that already.
    if (delta) return { name, fate, remarks: remarks.filter((remark) => remark !== RENAMED) }
    if (!this.isFromGit || haveSameContent(pair)) return { name, remarks }
    const leavesOut = hasSteps(request) || flags.ignore !== undefined || flags.unordered
    if (leavesOut && (await this.compare(pair, withoutSteps(request), new Comparer([]))).delta) return { name, remarks }
    return { name, fate, remarks: [...remarks, fate ? 'it holds no data' : 'only comments or layout changed'] }
  }
}

function holdsData(side: MarkedValue | undefined): boolean {
  if (!(side instanceof List)) return (unmarked(side) ?? null) !== null
  for (let position = 0; position < side.size; position++) if (side.at(position) !== null) return true
  return false
}

function hasSteps({ steps }: Request): boolean {
  return (steps.expression ?? steps.select ?? steps.where) !== undefined
}

function withoutSteps(request: Request): Request {
  return { ...request, steps: { pathStyle: request.steps.pathStyle } }
}
