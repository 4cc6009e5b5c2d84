/** Telling by its form whether a jq program changes its input, rather than asks something of it. */
import type { Node } from './parse/syntax.js'

const UPDATING_CALLS = new Set([
  'del',
  'delpaths',
  'setpath',
  'with_entries',
  'map_values',
  'walk',
  'mergepatch',
  'patch',
])

export function isUpdate(node: Node): boolean {
  switch (node.kind) {
    case 'assign':
      return true
    case 'call':
      return UPDATING_CALLS.has(node.name)
    case 'binary':
      return '+*'.includes(node.operator) && (node.left.kind === 'identity' || isUpdate(node.left))
    case 'pipe':
      return isChainOfUpdates([node.left, node.right])
    case 'if':
      return isChainOfUpdates([node.yes, node.no])
    case 'bind':
    case 'try':
      return isUpdate(node.body)
    case 'define':
      return isUpdate(node.rest)
    default:
      return false
  }
}

function isChainOfUpdates(nodes: readonly Node[]): boolean {
  const changing = nodes.filter((node) => node.kind !== 'identity' && !(node.kind === 'call' && node.name === 'select'))
  return changing.length > 0 && changing.every(isUpdate)
}
