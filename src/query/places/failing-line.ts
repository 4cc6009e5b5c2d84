/** Which node made an expression fail. */
import { RunError } from '../../support/errors.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { isContainer, kindOf } from '../../tree/value.js'
import { describe } from '../jq/errors.js'
import { runSteps, type Steps } from '../pipeline.js'
import { Node, placed } from './placed.js'

/** How many of the nodes that were used last are held against the message. */
const REMEMBERED = 4096
/** jq's messages show a value as in `number (80)`. */
const SHOWS_VALUE = /\b(?:null|boolean|number|string|array|object) \(/
const WRONG_KIND_INDEXED = /^Cannot index (\w+) with /

/**
 * Runs the steps again on a document on which they failed, now watching which nodes they use. The node at fault is the
 * last one that fits the message. Undefined if none does, or the steps read further input and so cannot be run again.
 */
export function failingLine(steps: Steps, document: MarkedValue, { message }: RunError): number | undefined {
  if (steps.expression?.readsInputs || steps.where?.readsInputs) return undefined
  const used: Node[] = []
  Node.onUse = (node) => {
    if (used.at(-1) !== node && used.push(node) === 2 * REMEMBERED) used.splice(0, REMEMBERED)
  }
  try {
    runSteps(steps, placed(document), () => {})
    return undefined
  } catch (error) {
    if (!(error instanceof RunError) || error.message !== message) return undefined
  } finally {
    Node.onUse = undefined
  }
  return culpritAmong(used, message)?.place?.line
}

function culpritAmong(used: readonly Node[], message: string): Node | undefined {
  const indexedKind = WRONG_KIND_INDEXED.exec(message)?.[1]
  if (indexedKind) return used.findLast(({ value }) => kindOf(unmarked(value)) === indexedKind)
  if (!SHOWS_VALUE.test(message)) return used.at(-1)
  const shown = used.findLast(({ value }) => message.includes(describe(value)))
  // A missing key gives a null that no file holds, so the object that lacks the key is named.
  return shown ?? (message.includes('null (null)') ? used.findLast(({ value }) => isContainer(value)) : undefined)
}
