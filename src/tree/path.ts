import { unmarked, type MarkedValue, type MarkedKey } from './marks.js'
import { Dict, List, type Container, type Value } from './value.js'

/** A key, or a position in a list. */
export type Step = string | number
export type Path = readonly Step[]

export const PATH_STYLES = ['jq', 'cel', 'jsonpath'] as const
export type PathStyle = (typeof PATH_STYLES)[number]

export function childOf(parent: Value | undefined, step: Step): Value | undefined {
  if (typeof step === 'string') return parent instanceof Dict ? parent.get(step) : undefined
  return parent instanceof List ? parent.at(step) : undefined
}

export function valueAtPath(root: Value, path: Path): Value | undefined {
  return path.reduce<Value | undefined>(childOf, root)
}

/** As `valueAtPath`, with the marks of a scalar. */
export function markedAtPath(root: MarkedValue, path: Path): MarkedValue | undefined {
  if (path.length === 0) return root
  const [parent, step] = [valueAtPath(unmarked(root), path.slice(0, -1)), path.at(-1)!]
  if (childOf(parent, step) === undefined) return undefined
  return parent instanceof Dict ? parent.getMarked(step as string) : (parent as List).markedAt(step as number)
}

/** The step that leads to the child at a position. */
export function stepAt(container: Container, position: number): Step {
  return container instanceof List ? position : container.keyAt(position)
}

export function markedStepAt(container: Container, position: number): number | MarkedKey {
  return container instanceof List ? position : container.markedKey(container.keyAt(position))
}

const IDENTIFIER = /^[A-Za-z_][A-Za-z0-9_]*$/
const CEL_RESERVED = new Set(
  'as break const continue else false for function if import in let loop namespace null package return true var void while __proto__ prototype constructor'.split(
    ' ',
  ),
)

/** A string literal that jq, CEL and JSONPath all read, with no control character left raw. */
function quote(key: string): string {
  return JSON.stringify(key).replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

/** One step as it is written after another: `.name`, `."my field"`, `["my field"]`, `[0]`. */
export function formatStep(step: Step, style: PathStyle = 'jq'): string {
  if (typeof step === 'number') return `[${step}]`
  if (IDENTIFIER.test(step) && !(style === 'cel' && CEL_RESERVED.has(step))) return `.${step}`
  return style === 'jq' ? `.${quote(step)}` : `[${quote(step)}]`
}

/** Puts the root's mark before steps that were written by `formatStep`. */
export function rootedPath(steps: string, style: PathStyle = 'jq'): string {
  if (style === 'jq') return steps.startsWith('.') ? steps : `.${steps}`
  return (style === 'cel' ? '_' : '$') + steps
}

export function formatPath(path: Path, style: PathStyle = 'jq'): string {
  return rootedPath(path.map((step) => formatStep(step, style)).join(''), style)
}
