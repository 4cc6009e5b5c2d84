/** Turns each kind of syntax node into a filter. */
import { applyFilter, constantFilter, IDENTITY_FILTER, makeFilter, type Filter } from '../filter.js'
import { negate } from '../values/operators.js'
import type { Node, NodeOf } from '../parse/syntax.js'
import { isNumber } from '../../../tree/value.js'
import { compileAssignment } from './assignment.js'
import { compileBind, compileBreak, compileFold, compileLabel, compileVariable } from './bindings.js'
import { compileArray, compileObject, compileString } from './construction.js'
import { compileAlternative, compileComma, compileIf, compileLogic, compilePipe, compileTry } from './control.js'
import { compileCall, define } from './functions.js'
import { compileIndex, compileIterate, compileSlice } from './indexing.js'
import type { Scope } from './scope.js'
import { unmarked } from '../../../tree/marks.js'

export function compileNode(node: Node, scope: Scope, isTail = false): Filter {
  switch (node.kind) {
    case 'identity':
      return IDENTITY_FILTER
    case 'literal':
      return constantFilter(node.value)
    case 'string':
      return compileString(node, scope)
    case 'index':
      return compileIndex(node, scope)
    case 'slice':
      return compileSlice(node, scope)
    case 'iterate':
      return compileIterate(node, scope)
    case 'array':
      return compileArray(node, scope)
    case 'object':
      return compileObject(node, scope)
    case 'negate':
      return compileNegation(scope.compile(node.operand))
    case 'binary':
      return compileBinary(node, scope)
    case 'pipe':
      return compilePipe(node, scope, isTail)
    case 'comma':
      return compileComma(node, scope, isTail)
    case 'and':
    case 'or':
      return compileLogic(node, scope)
    case 'alternative':
      return compileAlternative(node, scope)
    case 'assign':
      return compileAssignment(node, scope)
    case 'if':
      return compileIf(node, scope, isTail)
    case 'try':
      return compileTry(node, scope)
    case 'reduce':
    case 'foreach':
      return compileFold(node, scope)
    case 'bind':
      return compileBind(node, scope, isTail)
    case 'label':
      return compileLabel(node, scope)
    case 'break':
      return compileBreak(node, scope)
    case 'variable':
      return compileVariable(node, scope)
    case 'call':
      return compileCall(node, scope, isTail)
    case 'define':
      return define(node.definition, scope).compile(node.rest, isTail)
  }
}

function compileNegation(operand: Filter): Filter {
  if (isNumber(operand.constant)) return constantFilter(negate(operand.constant))
  return applyFilter([operand], (_, value) => negate(unmarked(value!)))
}

function compileBinary(node: NodeOf<'binary'>, scope: Scope): Filter {
  const operate = scope.compiler.operators[node.operator]
  const left = scope.compile(node.left)
  const right = scope.compile(node.right)
  const { one } = left
  const { constant } = right
  if (one && constant !== undefined) return makeFilter({ one: (input, env) => operate(one(input, env), constant) })
  const { one: other } = right
  if (one && other) {
    return makeFilter({
      one(input, env) {
        const second = other(input, env)
        return operate(one(input, env), second)
      },
    })
  }
  return applyFilter([left, right], (_, a, b) => operate(a!, b!))
}
