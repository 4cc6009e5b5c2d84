import { UsageError } from '../../../support/errors.js'
import { fromJS, toJS } from '../../../tree/convert.js'
import { unmarked } from '../../../tree/marks.js'
import type { CustomFunction } from '../../query.js'
import { refuse } from '../errors.js'
import { parseSignature, type Overload } from '../overloads.js'
import { makeDouble, toTree, type CelValue } from '../values.js'
import { ADDITIONS } from './additions.js'
import { LISTS } from './lists.js'
import { MATH } from './math.js'
import { STANDARD } from './standard.js'
import { STRINGS } from './strings.js'

/** The user's functions come first, so they can replace ours. */
export function allOverloads(custom: readonly CustomFunction[] = []): Overload[] {
  const own = [STANDARD, STRINGS, LISTS, MATH, ADDITIONS].flatMap((group) => Object.entries(group))
  return [...custom.map(customOverload), ...own.map(([signature, handler]) => parseSignature(signature, handler)!)]
}

/** The handler gets and gives plain JavaScript data. */
function customOverload({ signature, handler }: CustomFunction): Overload {
  const overload = parseSignature(signature, (...values: CelValue[]) => {
    let result: unknown
    try {
      result = handler(...(values.map((value) => toJS(unmarked(toTree(value)))) as never[]))
    } catch (error) {
      refuse(`${signature}: ${error instanceof Error ? error.message : String(error)}`)
    }
    return typeof result === 'number' && /:\s*double\s*$/.test(signature) ? makeDouble(result) : fromJS(result)
  })
  if (overload) return overload
  throw new UsageError(`${JSON.stringify(signature)} is not a signature`, {
    hint: 'write one like "shout(string): string"',
  })
}
