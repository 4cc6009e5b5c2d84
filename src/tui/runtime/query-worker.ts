/** The thread that live queries run in, so that an endless one can be stopped. */
import { parentPort } from 'node:worker_threads'
import { reasonOf } from '../../support/errors.js'
import type { Dict, List } from '../../tree/value.js'
import { answer, type Answer, type Question } from './answer.js'
import { indexed, pack, unpack, type Packed } from './packing.js'

export interface WorkerRequest {
  readonly question: Question
  /** Missing if they are those of the last request. */
  readonly documents?: Packed
  readonly variables: Packed
  /** Without this only the error comes back. */
  readonly wantsResults: boolean
}

export interface WorkerReply extends Omit<Answer, 'results'> {
  readonly results?: Packed
}

let documents: List

function reply(request: WorkerRequest): WorkerReply {
  if (request.documents) documents = unpack(request.documents) as List
  const variables = new Map((unpack(request.variables) as Dict).entries())
  const { results, ...rest } = answer(request.question, documents, { variables })
  if (!results || !request.wantsResults) return rest
  const packing = pack(results)
  for (let step = packing.next(); ; step = packing.next())
    if (step.done) return { ...rest, results: indexed(step.value) }
}

parentPort!.on('message', (request: WorkerRequest) => {
  try {
    parentPort!.postMessage(reply(request))
  } catch (error) {
    parentPort!.postMessage({ isCut: false, error: reasonOf(error) } satisfies WorkerReply)
  }
})
