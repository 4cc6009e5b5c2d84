/** The loop: messages through `update`, effects to their jobs, frames to the screen. */
import { errorCode, Failure, reasonOf } from '../../support/errors.js'
import { formatPlace } from '../../support/place.js'
import { counted } from '../../support/words.js'
import { FOREGROUND_JOBS, type Effect, type EffectOf, type Job, type Message } from '../effects.js'
import type { Model } from '../model.js'
import { asEscAndKey, isCancelKey, mustWait } from '../typing/type-ahead.js'
import { needsWholeInput } from '../typing/unread.js'
import { update } from '../update.js'
import { view } from '../view/view.js'
import { explained } from './queries/answer.js'
import { Jobs, type JobContext, type Performed } from './jobs.js'
import type { Screen } from './terminal/screen.js'
import { letKeysIn, type JobControl } from './time-slices.js'
import { WATCH_MS } from './files/watcher.js'
import type { Workspace } from './workspace.js'

export type Quit = EffectOf<'quit'>

/** Records from a fast pipe are taken in at most this often. */
const ARRIVAL_MS = 50
/** Those of a large file come less often, since each frame takes time from reading it. */
const EARLY_ARRIVAL_MS = 200
/** While work runs in the foreground, its progress is shown this often. */
const PROGRESS_MS = 100
/** An Esc behind waiting keys is taken as part of them until the work has run this long. Then it stops the work. */
const ESCAPE_AFTER_MS = 300
/** Even a slow expression gets through this much of a file in a millisecond. */
const BYTES_PER_MS = 1000

interface Running extends JobControl {
  readonly effect: Performed
  readonly job?: Job
  readonly startTime: number
  readonly abort: () => void
  done?: Promise<void>
  /** Whether `settled` has given up waiting for it. */
  isOverdue?: boolean
}

export class Loop {
  readonly jobs: Jobs
  /** Settles when the user quits, or on a fault of our own. */
  readonly ended: Promise<Quit>
  hasEnded = false
  private end!: (quit: Quit) => void
  private crash!: (error: unknown) => void
  private readonly running = new Set<Running>()
  /** What the user has done that has to wait for a job, in order. */
  private readonly waiting: Message[] = []
  private isDrawDue = false
  private progressTimer: NodeJS.Timeout | undefined
  private watchTimer: NodeJS.Timeout | undefined

  constructor(
    public model: Model,
    context: JobContext,
    workspace: Workspace,
    private readonly screen: Screen,
    private readonly log: (event: string) => void = () => {},
  ) {
    this.jobs = new Jobs(context, workspace, screen, this.dispatch)
    this.ended = new Promise<Quit>((resolve, reject) => ([this.end, this.crash] = [resolve, reject])).finally(() =>
      this.stop(),
    )
    this.advanceTo({ ...model, effects: [] }, model.effects)
  }

  readonly dispatch = (message: Message): void => {
    if (this.hasEnded) return
    this.guarded(() => {
      this.log(message.kind === 'key' ? `key ${message.key}` : message.kind)
      const { model, effects } = update(this.model, message)
      this.advanceTo(model, effects)
      if (message.kind === 'opened') void this.readRest()
    })
  }

  /** For what the user does. A key that needs the result of a job waits for it, and so do those that follow it. */
  readonly input = (message: Message): void => {
    if (message.kind === 'resize') return this.dispatch(message)
    this.waiting.push(message)
    this.takeWaiting()
  }

  /** Resolves when no work is left. An expression may never end, so it gets `patienceMs`, and more for a large file. */
  async settled(patienceMs: number): Promise<void> {
    while (!this.hasEnded) {
      const next = [...this.running].find(({ isOverdue }) => !isOverdue)
      if (!next) return
      await within(PROGRESS_MS, next.done!)
      const waitedMs = performance.now() - (next.expressionStart ?? Infinity)
      next.isOverdue = waitedMs > patienceMs + this.jobs.workspace.largestBytes / BYTES_PER_MS
    }
  }

  /** Takes in the rest of a pipe or a large file as it comes, and with `--watch`, what becomes of the files. */
  async follow(): Promise<void> {
    if (this.model.setup.isWatching) this.watchTimer = setInterval(this.lookAtFiles, WATCH_MS)
    await this.readRest()
  }

  private async readRest(): Promise<void> {
    const { workspace } = this.jobs
    if (!workspace.isLoading) return
    const isCurrent = (): boolean => workspace === this.jobs.workspace && !this.hasEnded
    const isEarly = this.model.reading !== undefined
    let timer: NodeJS.Timeout | undefined
    const announce = (): void => {
      clearTimeout(timer)
      timer = undefined
      if (!isCurrent()) return
      this.guarded(() => this.dispatch({ kind: 'arrived', arrival: workspace.takeArrival() }))
      if (isEarly && !this.model.reading) this.endWaiting()
    }
    try {
      while (workspace.isLoading) {
        await letKeysIn()
        if (workspace.isLoading) await workspace.readMore()
        timer ??= setTimeout(announce, this.model.reading ? EARLY_ARRIVAL_MS : ARRIVAL_MS)
      }
    } catch (error) {
      // The keys that wait were meant for all of the input.
      if (isCurrent() && isEarly) this.waiting.length = 0
      if (isCurrent()) this.report(error)
    }
    announce()
  }

  /** All of a large input is there. What its loader had to say comes after the waiting keys, which would clear it. */
  private endWaiting(): void {
    this.takeWaiting()
    const note = this.jobs.takeLateNote()
    if (note && !this.model.message) this.dispatch({ kind: 'said', text: note })
  }

  readonly lookAtFiles = (): void => {
    if (this.model.running.includes('saving') || this.model.running.includes('loading')) return
    try {
      const news = this.jobs.watcher.look(this.model)
      if (news) this.dispatch(news)
    } catch (error) {
      this.report(error)
    }
  }

  stop(): void {
    this.hasEnded = true
    clearTimeout(this.progressTimer)
    clearInterval(this.watchTimer)
    for (const { abort } of this.running) abort()
    this.jobs.stop()
  }

  /** The oldest work that the user is waiting for. */
  private get foreground(): Running | undefined {
    return [...this.running].find(({ job, signal }) => FOREGROUND_JOBS.some((name) => name === job) && !signal.aborted)
  }

  private get busyMs(): number {
    const { foreground } = this
    return foreground ? performance.now() - foreground.startTime : 0
  }

  private takeWaiting(): void {
    const { waiting } = this
    while (waiting.length > 0 && !this.hasEnded) {
      // The editor's text is taken in before the next key, which may have been typed while the editor ran.
      if ([...this.running].some(({ job }) => job === undefined)) return
      const twoKeys = asEscAndKey(this.model, waiting[0]!)
      if (twoKeys) waiting.splice(0, 1, ...twoKeys)
      const waitsForInput = needsWholeInput(this.model, waiting[0]!)
      if (!waitsForInput && !mustWait(this.model, waiting[0]!, this.busyMs)) {
        this.dispatch(waiting.shift()!)
        continue
      }
      const mayEscape = waitsForInput || (this.busyMs >= ESCAPE_AFTER_MS && !this.model.isWriting)
      const escapeAt = mayEscape ? waiting.findIndex(isCancelKey) : -1
      if (escapeAt < 0 && waitsForInput)
        this.dispatch({ kind: 'said', text: 'this waits until all of the input is read; Esc cancels' })
      if (escapeAt < 0) return
      // The keys before it were meant for a result that will not come.
      const escape = waiting.splice(0, escapeAt + 1).at(-1)!
      this.dispatch(waitsForInput ? { kind: 'key', key: 'esc' } : escape)
      if (escapeAt > 0)
        this.dispatch({ kind: 'said', text: `cancelled, with the ${counted(escapeAt, 'key')} that waited for it` })
    }
  }

  private readonly showProgress = (): void => {
    this.progressTimer = undefined
    const { foreground, busyMs, waiting } = this
    if (foreground)
      this.dispatch({
        kind: 'progressed',
        progress: { seconds: busyMs / 1000, share: foreground.share, waitingKeys: waiting.length },
      })
    this.takeWaiting()
  }

  private advanceTo(model: Model, effects: readonly Effect[]): void {
    this.model = model
    if (!this.isDrawDue) setImmediate(this.draw)
    this.isDrawDue = true
    for (const effect of effects) {
      this.log(`effect ${effect.kind}`)
      if (effect.kind === 'cancel') for (const job of effect.jobs) this.abort(job)
      else if (effect.kind !== 'quit') this.start(effect, model)
      else {
        this.hasEnded = true
        this.end(effect)
      }
    }
    const showsProgress = this.foreground !== undefined && this.foreground.job !== 'counting'
    if (showsProgress && !this.hasEnded) this.progressTimer ??= setTimeout(this.showProgress, PROGRESS_MS)
  }

  private readonly draw = (): void => {
    this.isDrawDue = false
    if (!this.hasEnded) this.guarded(() => this.screen.draw(view(this.model)))
  }

  private abort(job: Job): void {
    for (const work of this.running) if (work.job === job) work.abort()
  }

  private start(effect: Performed, model: Model): void {
    const controller = new AbortController()
    const job = 'job' in effect ? effect.job : undefined
    if (job && job !== 'saving') this.abort(job)
    const work: Running = {
      effect,
      job,
      signal: controller.signal,
      abort: () => controller.abort(),
      startTime: performance.now(),
    }
    const finish = (deliver: (() => void) | undefined): void => {
      this.running.delete(work)
      if (!work.signal.aborted) {
        if (job) this.dispatch({ kind: 'finished', job, hasMessage: deliver !== undefined })
        deliver?.()
      }
      this.takeWaiting()
    }
    this.running.add(work)
    work.done = this.jobs.perform(effect, model, work).then(
      (message) => finish(message && (() => this.dispatch(message))),
      (error: unknown) => finish(() => this.report(error)),
    )
  }

  /** What is the user's or the system's fault is shown. Anything else is ours, and ends the run. */
  private report(error: unknown): void {
    if (error instanceof Failure) {
      const place = error.place && error.exitStatus === 1 ? `${formatPlace(error.place)}: ` : ''
      this.dispatch({ kind: 'said', text: place + explained(error), isError: true })
    } else if (errorCode(error) !== undefined || error instanceof RangeError) {
      this.dispatch({ kind: 'said', text: reasonOf(error), isError: true })
    } else this.fail(error)
  }

  private guarded(work: () => void): void {
    try {
      work()
    } catch (error) {
      this.fail(error)
    }
  }

  private fail(error: unknown): void {
    this.hasEnded = true
    this.crash(error)
  }
}

async function within(limitMs: number, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined
  await Promise.race([work, new Promise((resolve) => (timer = setTimeout(resolve, limitMs)))])
  clearTimeout(timer)
}
