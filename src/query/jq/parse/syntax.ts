/** The syntax tree of a jq program. `at` is an offset into its source, kept where an error may point. */
import type { Value } from '../../../tree/value.js'

export type Arithmetic = '+' | '-' | '*' | '/' | '%'
export type Operator = Arithmetic | '==' | '!=' | '<' | '<=' | '>' | '>='
export type Assignment = '=' | '|=' | '//=' | `${Arithmetic}=`

export type Node =
  | { kind: 'identity' }
  | { kind: 'literal'; value: Value }
  | { kind: 'string'; format: string; parts: (string | Node)[] }
  | { kind: 'index'; target: Node; key: Node; isOptional: boolean }
  | { kind: 'slice'; target: Node; from: Node; to: Node; isOptional: boolean }
  | { kind: 'iterate'; target: Node; isOptional: boolean }
  | { kind: 'array'; body: Node | undefined }
  | { kind: 'object'; entries: Entry[] }
  | { kind: 'negate'; operand: Node }
  | { kind: 'binary'; operator: Operator; left: Node; right: Node }
  | { kind: 'pipe' | 'and' | 'or' | 'alternative'; left: Node; right: Node }
  | { kind: 'comma'; parts: Node[] }
  | { kind: 'assign'; operator: Assignment; left: Node; right: Node }
  | { kind: 'if'; condition: Node; yes: Node; no: Node }
  | { kind: 'try'; body: Node; handler: Node | undefined }
  | { kind: 'reduce' | 'foreach'; source: Node; patterns: Pattern[]; start: Node; update: Node; extract: Node }
  | { kind: 'bind'; source: Node; patterns: Pattern[]; body: Node }
  | { kind: 'label'; name: string; body: Node }
  | { kind: 'break' | 'variable'; name: string; at: number }
  | { kind: 'call'; name: string; parameters: Node[]; at: number }
  | { kind: 'define'; definition: Definition; rest: Node }

/** The members of `Node` that can have one of these kinds. */
export type NodeOf<Kind, Member = Node> = Member extends { kind: infer Own }
  ? Kind extends Own
    ? Member
    : never
  : never

export interface Entry {
  readonly key: Node
  /** Missing in `{a}`, where the value is the input's field of that name. */
  readonly value: Node | undefined
  readonly at: number
}

export type Pattern =
  { kind: 'variable'; name: string } | { kind: 'parts'; parts: { key: Node; pattern: Pattern; at: number }[] }

export interface Definition {
  readonly name: string
  readonly parameters: readonly { readonly name: string; readonly isValue: boolean }[]
  readonly body: Node
}

export interface Import {
  readonly path: string
  /** Missing for `include`. */
  readonly alias: string | undefined
  readonly isData: boolean
  readonly metadata: Node | undefined
  readonly at: number
}

export interface Program {
  readonly metadata: { readonly node: Node; readonly at: number } | undefined
  readonly imports: readonly Import[]
  /** A module's body is its definitions around `.`. */
  readonly body: Node
  /** Whether an expression follows the definitions. Without one, the body ends in `.`. */
  readonly hasMain: boolean
}

export interface Source {
  /** As `$__loc__` gives it. */
  readonly name: string
  readonly text: string
}

export const IDENTITY: Node = { kind: 'identity' }

export function literal(value: Value): Node {
  return { kind: 'literal', value }
}
