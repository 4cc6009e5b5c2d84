/** Sends tasks that run an expression to the worker, with the data that they need. */
import type { QueryOptions, Expression } from '../../../query/query.js'
import { dictFromEntries } from '../../../tree/built.js'
import type { Container, List } from '../../../tree/value.js'
import { pack, unpack, type Packed } from './packing.js'
import { performQueryTask, type QueryOutcome, type QueryTask } from './query-tasks.js'
import type { QueryRequest } from './query-worker.js'
import { Thread } from './thread.js'
import { inSlices, type JobControl } from '../time-slices.js'
import { asksForPlaces, withPlaceMarks } from './with-places.js'

function expressionsOf(task: QueryTask): readonly Expression[] {
  if (task.kind === 'summarise') return []
  if (task.kind === 'keep') return task.predicates
  if (task.kind === 'compute') return [task.expression]
  return [task.kind === 'answer' ? task.question.expression : task.transform.expression]
}

interface Sent {
  readonly input: Container
  readonly hasPlaces: boolean
  readonly packed: Packed
  generation?: number
}

export class QueryRunner {
  private readonly thread = new Thread(true)
  /** The last input that is likely to be asked about again, as it is sent, and the worker that has it. */
  private kept: Sent | undefined
  /** Packed once: packing takes a large buffer, and one for every key would keep the garbage collector busy. */
  private variables: Packed | undefined

  constructor(readonly options: QueryOptions) {}

  /** `isPassing` says that the input will not be asked about again. Throws a `Failure`, or the signal's reason. */
  async run(task: QueryTask, input: Container, control: JobControl, isPassing = false): Promise<QueryOutcome> {
    const { thread, options } = this
    // A caller's own functions cannot cross to another thread. CEL always ends, so it can run on this one.
    if (options.functions?.length && expressionsOf(task).some(({ language }) => language === 'cel'))
      return performQueryTask(task, input, options)
    thread.start()
    const hasPlaces = expressionsOf(task).some((expression) => asksForPlaces(expression, options))
    const packed = async (): Promise<Packed> =>
      inSlices(pack(hasPlaces ? await inSlices(withPlaceMarks(input), control) : input), control)
    const sent: Sent =
      this.kept?.input === input && this.kept.hasPlaces === hasPlaces
        ? this.kept
        : { input, hasPlaces, packed: await packed() }
    if (!isPassing) this.kept = sent
    const variables = (this.variables ??= await inSlices(pack(dictFromEntries(options.variables ?? [])), control))
    const request = (): QueryRequest => {
      const isThere = sent.generation === thread.generation
      const keepsInput = this.kept === sent
      if (keepsInput) sent.generation = thread.generation
      return { queryTask: task, input: isThere ? undefined : sent.packed, keepsInput, variables }
    }
    control.expressionStart = performance.now()
    const { list, ...rest } = await thread.ask(request, control.signal)
    control.expressionStart = undefined
    return { ...rest, list: list && (unpack(list) as List) }
  }

  stop(): void {
    this.thread.stop()
  }
}
