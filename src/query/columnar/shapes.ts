/** The common shapes of a jq program that can run on columns: `select` on fields, and then perhaps an object of fields. */
import type { FieldPath } from '../../rows/columns/columnar-list.js'
import { KeyList } from '../../tree/built.js'
import { Marked, type MarkedValue } from '../../tree/marks.js'
import { isNumber, type Value } from '../../tree/value.js'
import type { Node } from '../jq/parse/syntax.js'
import { negate } from '../jq/values/operators.js'

const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='] as const
export type Comparison = (typeof COMPARISONS)[number]

export type Condition =
  | { readonly kind: 'and' | 'or'; readonly left: Condition; readonly right: Condition }
  | { readonly kind: 'not'; readonly operand: Condition }
  /** The field is neither false nor null. */
  | { readonly kind: 'truthy'; readonly path: FieldPath }
  /** The field stands on the left: `5 < .a` is held as `.a > 5`. */
  | { readonly kind: 'compare'; readonly path: FieldPath; readonly operator: Comparison; readonly constant: Value }

/** What a program does with one row. */
export interface RowShape {
  /** The program gives nothing for a row that fails this. */
  readonly condition: Condition | undefined
  /** What it gives for any other row: that row, or an object of its fields. Undefined if only running it can tell. */
  readonly result: 'row' | { readonly keys: KeyList; readonly paths: readonly FieldPath[] } | undefined
}

export interface ProgramShape extends RowShape {
  /** Whether the input is itself a row; or a list of rows, whose results are given one by one (`.[] | …`) or as a list. */
  readonly takes: 'row' | 'each' | 'map'
}

/** A program with no imports. One that starts with a definition has no shape, so `select`, `map` and `not` are the builtins. */
export interface PlainProgram {
  readonly body: Node
  readonly variables: ReadonlyMap<string, MarkedValue> | undefined
}

const MIRRORED: Readonly<Record<Comparison, Comparison>> = {
  '==': '==',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
}

function stagesOf(node: Node): Node[] {
  return node.kind === 'pipe'
    ? [...stagesOf(node.left), ...stagesOf(node.right)]
    : node.kind === 'identity'
      ? []
      : [node]
}

function onlyParameter(node: Node | undefined, name: string): Node | undefined {
  return node?.kind === 'call' && node.name === name && node.parameters.length === 1 ? node.parameters[0] : undefined
}

function nameOf(node: Node): string | undefined {
  if (node.kind === 'literal') return typeof node.value === 'string' ? node.value : undefined
  return node.kind === 'string' && node.parts.every((part) => typeof part === 'string')
    ? node.parts.join('')
    : undefined
}

function pathOf(node: Node): FieldPath | undefined {
  if (node.kind !== 'index') return undefined
  const [above, name] = [node.target.kind === 'identity' ? [] : pathOf(node.target), nameOf(node.key)]
  return above && name !== undefined ? [...above, name] : undefined
}

function constantOf(node: Node, program: PlainProgram): Value | undefined {
  if (node.kind === 'literal') return node.value
  if (node.kind === 'negate') {
    const operand = constantOf(node.operand, program)
    return isNumber(operand) ? negate(operand) : undefined
  }
  const variable = node.kind === 'variable' ? program.variables?.get(node.name) : nameOf(node)
  return variable instanceof Marked ? variable.value : variable
}

export function conditionOf(node: Node, program: PlainProgram): Condition | undefined {
  if (node.kind === 'and' || node.kind === 'or') {
    const [left, right] = [conditionOf(node.left, program), conditionOf(node.right, program)]
    return left && right && { kind: node.kind, left, right }
  }
  if (node.kind === 'pipe') {
    const isNot = node.right.kind === 'call' && node.right.name === 'not' && node.right.parameters.length === 0
    const operand = isNot ? conditionOf(node.left, program) : undefined
    return operand && { kind: 'not', operand }
  }
  if (node.kind !== 'binary') {
    const path = pathOf(node)
    return path && { kind: 'truthy', path }
  }
  const operator = COMPARISONS.find((known) => known === node.operator)
  const isMirrored = !pathOf(node.left)
  const path = pathOf(isMirrored ? node.right : node.left)
  const constant = constantOf(isMirrored ? node.left : node.right, program)
  if (!operator || !path || constant === undefined) return undefined
  return { kind: 'compare', path, operator: isMirrored ? MIRRORED[operator] : operator, constant }
}

function resultOf([only, ...others]: readonly Node[]): RowShape['result'] {
  if (!only) return 'row'
  if (only.kind !== 'object' || others.length > 0 || only.entries.length === 0) return undefined
  const names = only.entries.flatMap(({ key }) => nameOf(key) ?? [])
  if (new Set(names).size < only.entries.length) return undefined
  const paths = only.entries.map(({ value }, at) => (value ? pathOf(value) : [names[at]!]))
  return paths.every((path) => path !== undefined) ? { keys: new KeyList(names), paths } : undefined
}

function rowShapeOf(stages: readonly Node[], program: PlainProgram): RowShape {
  const tested = onlyParameter(stages[0], 'select')
  const left = tested && conditionOf(tested, program)
  if (!left) return { condition: undefined, result: resultOf(stages) }
  const { condition: right, result } = rowShapeOf(stages.slice(1), program)
  return { condition: right ? { kind: 'and', left, right } : left, result }
}

function isEach(node: Node | undefined): boolean {
  return node?.kind === 'iterate' && node.target.kind === 'identity'
}

/** Undefined if columns would spare the program nothing. */
export function shapeOf(program: PlainProgram): ProgramShape | undefined {
  const [first, ...later] = stagesOf(program.body)
  const collected = first?.kind === 'array' && first.body ? stagesOf(first.body) : []
  const mapped = onlyParameter(first, 'map')
  const inner = mapped ? stagesOf(mapped) : isEach(collected[0]) ? collected.slice(1) : undefined
  let shape: ProgramShape
  if (inner) {
    const { condition, result } = rowShapeOf(inner, program)
    shape = { takes: 'map', condition, result: later.length === 0 ? result : undefined }
  } else if (isEach(first)) shape = { takes: 'each', ...rowShapeOf(later, program) }
  else shape = { takes: 'row', ...rowShapeOf(stagesOf(program.body), program) }
  return shape.condition || shape.result ? shape : undefined
}

export function pathsIn(condition: Condition | undefined): FieldPath[] {
  if (!condition) return []
  if (condition.kind === 'not') return pathsIn(condition.operand)
  return 'path' in condition ? [condition.path] : [...pathsIn(condition.left), ...pathsIn(condition.right)]
}
