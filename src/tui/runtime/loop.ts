/** The loop: messages through `update`, effects to their jobs, frames to the screen. */
import { errorCode, Failure, reasonOf } from '../../support/errors.js'
import { formatPlace } from '../../support/place.js'
import type { Effect, Job, Message } from '../effects.js'
import type { Model } from '../model.js'
import { update } from '../update.js'
import { view } from '../view/view.js'
import { explained } from './answer.js'
import { Jobs, type Performed, type JobContext } from './jobs.js'
import type { Screen } from './screen.js'
import { letKeysIn } from './time-slices.js'
import type { Workspace } from './workspace.js'

export type Quit = Extract<Effect, { kind: 'quit' }>

/** Records from a fast pipe are taken in at most this often. */
const ARRIVAL_MS = 50
/** Typed-ahead keys wait this long for a job whose result they may depend on, such as `n` after a search. */
const TYPE_AHEAD_MS = 100
const AWAITED: readonly Job[] = ['searching', 'narrowing', 'transforming', 'saving', 'exporting', 'loading']

export class Loop {
  readonly jobs: Jobs
  /** Settles when the user quits, or on a fault of our own. */
  readonly ended: Promise<Quit>
  hasEnded = false
  private end!: (quit: Quit) => void
  private crash!: (error: unknown) => void
  private readonly cancels = new Map<Job, AbortController>()
  private readonly underWay = new Map<Promise<void>, Effect>()
  private inputs: Promise<void> = Promise.resolve()
  private isDrawDue = false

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
    this.adopt({ ...model, effects: [] }, model.effects)
  }

  readonly dispatch = (message: Message): void => {
    if (this.hasEnded) return
    this.guarded(() => {
      this.log(message.kind === 'key' ? `key ${message.key}` : message.kind)
      const { model, effects } = update(this.model, message)
      this.adopt(model, effects)
    })
  }

  /** For what the user does, in order. A job that is slow holds keys up only once, and briefly. */
  readonly input = (message: Message): void => {
    this.inputs = this.inputs.then(async () => {
      const isTyping = this.model.prompt !== undefined && !(message.kind === 'key' && message.key === 'enter')
      const isUrgent = message.kind !== 'key' || message.key === 'esc' || message.key === 'ctrl+c'
      const awaited =
        isTyping || isUrgent
          ? []
          : [...this.underWay].filter(
              ([, effect]) => 'job' in effect && AWAITED.includes(effect.job) && !this.slow.has(effect),
            )
      if (awaited.length > 0) await within(TYPE_AHEAD_MS, Promise.all(awaited.map(([work]) => work)))
      for (const [, effect] of awaited) this.slow.add(effect)
      this.dispatch(message)
    })
  }

  private readonly slow = new WeakSet<Effect>()

  /** Resolves when no work is left. A query gets `patienceMs`, since it may never end. */
  async settled(patienceMs: number): Promise<void> {
    for (
      let open;
      (open = [...this.underWay].filter(([, effect]) => !this.slow.has(effect))).length > 0 && !this.hasEnded;
    ) {
      const [work, effect] = open[0]!
      const mayBeEndless = effect.kind === 'query' || effect.kind === 'transform' || effect.kind === 'export'
      await (mayBeEndless ? within(patienceMs, work) : work)
      this.slow.add(effect)
    }
  }

  /** Takes in the rest of a pipe as it comes. */
  async follow(): Promise<void> {
    const { workspace } = this.jobs
    let timer: NodeJS.Timeout | undefined
    const announce = (): void => {
      clearTimeout(timer)
      timer = undefined
      this.dispatch({ kind: 'arrived', arrival: workspace.takeArrival() })
    }
    if (!workspace.isLoading) return
    try {
      while (workspace.isLoading) {
        await letKeysIn()
        await workspace.readMore()
        timer ??= setTimeout(announce, ARRIVAL_MS)
      }
    } catch (error) {
      this.report(error)
    }
    announce()
  }

  stop(): void {
    this.hasEnded = true
    for (const cancel of this.cancels.values()) cancel.abort()
    this.jobs.stop()
  }

  private adopt(model: Model, effects: readonly Effect[]): void {
    this.model = model
    if (!this.isDrawDue) setImmediate(this.draw)
    this.isDrawDue = true
    for (const effect of effects) {
      this.log(`effect ${effect.kind}`)
      if (effect.kind === 'cancel') for (const job of effect.jobs) this.cancels.get(job)?.abort()
      else if (effect.kind !== 'quit') this.start(effect, model)
      else {
        this.hasEnded = true
        this.end(effect)
      }
    }
  }

  private readonly draw = (): void => {
    this.isDrawDue = false
    if (!this.hasEnded) this.guarded(() => this.screen.draw(view(this.model)))
  }

  private start(effect: Performed, model: Model): void {
    const cancel = new AbortController()
    const job = 'job' in effect ? effect.job : undefined
    if (job && job !== 'saving') this.cancels.get(job)?.abort()
    if (job) this.cancels.set(job, cancel)
    const finish = (deliver: () => void): void => {
      this.underWay.delete(work)
      if (cancel.signal.aborted) return
      if (job) this.dispatch({ kind: 'finished', job })
      deliver()
    }
    const work = this.jobs.perform(effect, model, cancel.signal).then(
      (message) => finish(() => message && this.dispatch(message)),
      (error: unknown) => finish(() => this.report(error)),
    )
    this.underWay.set(work, effect)
  }

  private report(error: unknown): void {
    if (error instanceof Failure) {
      const place = error.place && error.exitStatus === 1 ? `${formatPlace(error.place)}: ` : ''
      this.dispatch({ kind: 'said', text: place + explained(error), isError: true })
    } else if (errorCode(error) !== undefined || error instanceof RangeError)
      this.dispatch({ kind: 'said', text: reasonOf(error), isError: true })
    else
      this.guarded(() => {
        throw error
      })
  }

  private guarded(work: () => void): void {
    try {
      work()
    } catch (error) {
      this.hasEnded = true
      this.crash(error)
    }
  }
}

async function within(limitMs: number, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined
  await Promise.race([work, new Promise((resolve) => (timer = setTimeout(resolve, limitMs)))])
  clearTimeout(timer)
}
