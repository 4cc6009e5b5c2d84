/** Notes on an expression that runs, but very likely not as it was meant. */
import { assignsInCondition } from '../../query/jq/parse/slips.js'
import { complain, type Model } from '../model.js'
import type { Expression } from '../../query/query.js'

/** For an expression that compiles. */
export function slipIn({ language, text }: Expression, isPredicate = false): string | undefined {
  return language === 'jq' && assignsInCondition(text, isPredicate)
    ? '= assigns, so a condition made of it holds for everything; to compare, write =='
    : undefined
}

export function notingSlip(model: Model, expression: Expression, isPredicate = false): Model {
  const slip = slipIn(expression, isPredicate)
  return slip === undefined ? model : complain(model, slip)
}
