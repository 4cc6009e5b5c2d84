/** What jq takes without complaint, and was very likely not meant. */
import { parseProgram } from './parser.js'
import type { Node } from './syntax.js'

/** A lone `=`. Without one, the expression need not be parsed again. */
const ASSIGNMENT = /(?<![=!<>|+*/%-])=(?!=)/
/** The builtins whose last parameter is a condition. */
const TESTS = new Set(['select', 'any', 'all'])

/** Whether a jq expression that compiles has `=` as a condition, where it gives its whole input and so nearly always holds. */
export function assignsInCondition(text: string, isPredicate: boolean): boolean {
  if (!ASSIGNMENT.test(text) || !(isPredicate || /\b(select|any|all|if)\b/.test(text))) return false
  const { body } = parseProgram({ name: '', text })
  if (isPredicate && givesAssignment(body)) return true
  const pending: unknown[] = [body]
  while (pending.length > 0) {
    const part = pending.pop()
    if (typeof part !== 'object' || part === null) continue
    const node = part as Node
    const condition = node.kind === 'call' && TESTS.has(node.name) ? node.parameters.at(-1) : undefined
    if (givesAssignment(node.kind === 'if' ? node.condition : condition)) return true
    if (node.kind !== 'literal') for (const child of Object.values(part)) pending.push(child)
  }
  return false
}

function givesAssignment(node: Node | undefined): boolean {
  if (node?.kind === 'and' || node?.kind === 'or') return givesAssignment(node.left) || givesAssignment(node.right)
  if (node?.kind === 'pipe') {
    const isNegated = node.right.kind === 'call' && node.right.name === 'not'
    return givesAssignment(isNegated ? node.left : node.right)
  }
  return node?.kind === 'assign' && node.operator === '='
}
