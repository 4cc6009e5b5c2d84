/** The nodes that the parser gives. */
import type { Span } from '../../support/span.js'
import type { Scalar } from '../../tree/value.js'

/** An attribute's name, an object's key, or a block's type or label. */
export interface Name extends Span {
  readonly name: string
}

/** A value that has no children. Whatever must be evaluated is an `expression`, whose value is the string `${…}`. */
export interface Leaf extends Span {
  readonly kind: 'literal' | 'string' | 'heredoc' | 'expression'
  readonly value: Scalar
}

export interface Tuple extends Span {
  readonly kind: 'tuple'
  readonly items: readonly Expression[]
}

export interface ObjectNode extends Span {
  readonly kind: 'object'
  readonly items: readonly Attribute[]
}

export type Expression = Leaf | Tuple | ObjectNode

/** `name = value`, in a body or in an object. */
export interface Attribute extends Span {
  readonly kind: 'attribute'
  readonly key: Name
  /** Where its `=` is, or in an object perhaps its `:`. */
  readonly signAt: number
  readonly value: Expression
}

/** What stands between a block's braces, or in the whole file. */
export interface BodyNode extends Span {
  readonly items: readonly Statement[]
}

export interface Block extends Span {
  readonly kind: 'block'
  /** Its type, and then its labels. */
  readonly keys: readonly Name[]
  readonly body: BodyNode
}

export type Statement = Attribute | Block

export interface ParsedHcl {
  readonly root: BodyNode
  /** Where the comments start that run to the end of their line, in order. */
  readonly lineComments: readonly number[]
}

/** Something wrong at an offset of the text. */
export class HclFault extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message)
  }
}
