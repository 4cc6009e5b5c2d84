import { runSteps } from '../query/pipeline.js'
import { Halt, type Query } from '../query/query.js'
import { ENOUGH } from '../run/results.js'
import { RunError } from '../support/errors.js'
import { fromJS } from '../tree/convert.js'
import type { Value } from '../tree/value.js'
import { queryOf, type EvaluateOptions } from './options.js'

const FIRST_BATCH = 1024
const GROWTH = 16

/** An expression that does not compile throws at once; one that fails throws after its results so far. */
export function evaluate(expression: string, value: unknown, options: EvaluateOptions = {}): Iterable<Value> {
  const [query, input] = [queryOf(expression, options), fromJS(value)]
  return { [Symbol.iterator]: () => resultsOf(query, input) }
}

/**
 * The engines push their results and cannot pause. So that an endless expression can be iterated too, it is stopped
 * after a batch, and run again for a much longer one if the caller wants more.
 */
function* resultsOf(query: Query, input: Value): Generator<Value> {
  for (let given = 0, wanted = FIRST_BATCH; ; given = wanted, wanted *= GROWTH) {
    const batch: Value[] = []
    let seen = 0
    let stop: unknown
    try {
      runSteps({ expression: query }, input, (result) => {
        if (seen++ >= given) batch.push(result)
        if (seen === wanted) throw ENOUGH
      })
    } catch (thrown) {
      stop = thrown
    }
    yield* batch
    if (stop === undefined || (stop instanceof Halt && stop.status === 0)) return
    if (stop !== ENOUGH) throw stop instanceof Halt ? new RunError(stop.text.trim()) : stop
  }
}
