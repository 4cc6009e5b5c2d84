/** Running a program that asks for places. */
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import type { Query, QueryHost, QueryOptions } from '../query.js'
import { withBroughtComments } from './brought-comments.js' // deferred
import { placed, unplaced } from './placed.js' // deferred

export interface CommentOptions {
  /** A node that the program puts into a new list or object, as `{name}` does, takes its entry's comments along. */
  readonly bringsComments?: boolean
}

/** Whether the program that is running now asks for places. */
let isPlacing = false

/** For data that a program reads by itself, as with `fromyaml`. */
export function placedIfAsked(value: MarkedValue): MarkedValue {
  return isPlacing ? placed(value) : value
}

/** For data that a program writes by itself, as with `toyaml`. */
export function unplacedIfAsked(value: MarkedValue): MarkedValue {
  return isPlacing ? unplaced(value) : value
}

/**
 * The query that `compile` gives, which takes and gives plain values even if it asks for places. With
 * `givesPlacedResults` it is given placed values whatever it asks for, and its results stay placed.
 */
export function withPlaces<Options extends QueryOptions>(
  compile: (options: Options) => Query,
  options: Options & CommentOptions,
): Query {
  const plain = compile(options)
  if (!plain.readsPlaces && !options.givesPlacedResults && !options.bringsComments) return plain
  const variables = new Map([...(options.variables ?? [])].map(([name, value]) => [name, placed(value)]))
  const query = variables.size === 0 ? plain : compile({ ...options, variables })
  return {
    ...query,
    readsPlaces: true,
    run(input, emit, host) {
      const wasPlacing = isPlacing
      isPlacing = true
      const emitPlain = (_: unknown, result: MarkedValue): void => {
        const commented = options.bringsComments ? withBroughtComments(result) : result
        const given = options.givesPlacedResults ? commented : unplaced(commented)
        emit(unmarked(given), given)
      }
      try {
        query.run(placed(input), emitPlain, host && placingHost(host))
      } finally {
        isPlacing = wasPlacing
      }
    },
  }
}

function placingHost(host: QueryHost): QueryHost {
  const nextInput = (): ReturnType<NonNullable<QueryHost['nextInput']>> => {
    const next = host.nextInput?.()
    return next === undefined ? undefined : unmarked(placed(next, host.inputLine?.()))
  }
  return { ...host, nextInput }
}
