/** Testing one row. */
import { RunError } from '../../support/errors.js'
import { EMPTY_DICT, listOf } from '../../tree/built.js'
import type { MarkedValue } from '../../tree/marks.js'
import { Dict, isContainer, List, type Value } from '../../tree/value.js'
import type { Query } from '../query.js'

/**
 * Whether any result is neither false nor null. A failure that follows from a missing key counts as false, and a scalar,
 * such as a plain line of a log, lacks every key.
 */
export function holds(predicate: Query, value: MarkedValue): boolean {
  let isTrue = false
  try {
    predicate.run(value, (result) => (isTrue ||= result !== false && result !== null))
  } catch (error) {
    if (!(error instanceof RunError) || !missesKey(predicate, isContainer(value) ? value : EMPTY_DICT)) throw error
  }
  return isTrue
}

/** Runs it again, on a stand-in that notices. Only failures pay for that. */
function missesKey(predicate: Query, value: Value): boolean {
  let isMissed = false
  try {
    predicate.run(
      watched(value, () => (isMissed = true)),
      () => {},
    )
  } catch {
    // It is known to fail.
  }
  return isMissed
}

function watched(value: Value, onMiss: () => void): Value {
  if (value instanceof List) return listOf(value.items().map((item) => watched(item, onMiss)))
  return value instanceof Dict ? new WatchedDict(value, onMiss) : value
}

class WatchedDict extends Dict {
  readonly size: number

  constructor(
    private readonly dict: Dict,
    private readonly onMiss: () => void,
  ) {
    super()
    this.size = dict.size
  }

  get(key: string): Value | undefined {
    const position = this.dict.positionOf(key)
    return position < 0 ? void this.onMiss() : this.valueAt(position)
  }

  positionOf(key: string): number {
    return this.dict.positionOf(key)
  }

  keyAt(position: number): string {
    return this.dict.keyAt(position)
  }

  valueAt(position: number): Value {
    return watched(this.dict.valueAt(position), this.onMiss)
  }
}
