/** The thread for work that cannot be paused: queries, which may be endless, and saving a large file. */
import { parentPort } from 'node:worker_threads'
import { Failure, reasonOf } from '../../../support/errors.js'
import type { Container, Dict } from '../../../tree/value.js'
import { toEnd } from '../../../support/pausable.js'
import { explained } from './answer.js'
import type { FileOutcome, FileTask } from '../files/file-tasks.js'
import type { SchemaOutcome, SchemaTask } from '../schemas/schema-tasks.js'
import { indexed, pack, unpack, type Packed } from './packing.js'
import { performQueryTask, type QueryOutcome, type QueryTask } from './query-tasks.js'
import { ChangedOnDisk } from '../../../edit/write.js'

export interface QueryRequest {
  readonly queryTask: QueryTask
  /** Missing if it is the one that the worker was last told to keep. */
  readonly input?: Packed
  readonly keepsInput: boolean
  readonly variables: Packed
}

export type WorkerRequest = QueryRequest | { readonly fileTask: FileTask } | { readonly schemaTask: SchemaTask }

export interface WorkerReply extends Omit<QueryOutcome, 'list'>, FileOutcome {
  readonly list?: Packed
  readonly schema?: SchemaOutcome
  /** Set if the task threw. */
  readonly failure?: { readonly text: string; readonly isChangedOnDisk?: boolean }
}

let keptInput: Container

function replyToQuery(request: QueryRequest): WorkerReply {
  const input = request.input ? (unpack(request.input) as Container) : keptInput
  if (request.keepsInput) keptInput = input
  const variables = new Map((unpack(request.variables) as Dict).entries())
  const { list, ...rest } = performQueryTask(request.queryTask, input, { variables })
  return { ...rest, list: list && indexed(toEnd(pack(list))) }
}

async function replyTo(request: WorkerRequest): Promise<WorkerReply> {
  try {
    if ('schemaTask' in request)
      return { schema: await (await import('../schemas/schema-tasks.js')).performSchemaTask(request.schemaTask) }
    return 'queryTask' in request
      ? replyToQuery(request)
      : (await import('../files/file-tasks.js')).performFileTask(request.fileTask)
  } catch (error) {
    const text = error instanceof Failure ? explained(error) : reasonOf(error)
    return { failure: { text, isChangedOnDisk: error instanceof ChangedOnDisk } }
  }
}

parentPort!.on(
  'message',
  (request: WorkerRequest) => void replyTo(request).then((reply) => parentPort!.postMessage(reply)),
)
