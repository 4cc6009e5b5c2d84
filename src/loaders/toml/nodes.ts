/** The nodes that the parser gives. */
import type { Scalar } from '../../tree/value.js'

export interface Ranged {
  /** Where it starts, and where it ends, in the text. */
  readonly range: readonly [number, number]
}

/** The nodes of a value take about a hundred times the room of its text, so those of a long array are not kept. */
export const LONG_TEXT = 4096

export function isLong({ range }: Ranged): boolean {
  return range[1] - range[0] > LONG_TEXT
}

export interface KeyPart extends Ranged {
  readonly name: string
  readonly style: 'bare' | 'basic' | 'literal'
}

/** A key, with the parts between its dots. */
export interface KeyNode extends Ranged {
  readonly keys: readonly KeyPart[]
}

export interface ScalarNode extends Ranged {
  readonly type: 'scalar'
  readonly kind: 'string' | 'integer' | 'float' | 'boolean' | 'date'
  /** A date or a time is its text. */
  readonly value: Scalar
  /** Of a string. */
  readonly style?: 'basic' | 'literal'
  readonly multiline?: boolean
}

export interface ArrayNode extends Ranged {
  readonly type: 'array'
  readonly elements: Elements
}

/** Those of a long array are parsed again each time that they are asked for. */
export interface Elements extends Iterable<ValueNode> {
  readonly length: number
  at(position: number): ValueNode | undefined
}

export interface InlineTableNode extends Ranged {
  readonly type: 'inline-table'
  readonly body: readonly PairNode[]
}

export type ValueNode = ScalarNode | ArrayNode | InlineTableNode

export interface PairNode extends Ranged {
  readonly type: 'pair'
  readonly key: KeyNode
  readonly value: ValueNode
}

/** A `[header]` or `[[header]]`. Its range is the header's own. */
export interface SectionNode extends Ranged {
  readonly type: 'section'
  readonly isListItem: boolean
  readonly key: KeyNode
  /** The pairs under it, for whoever collects them. */
  readonly body: PairNode[]
}

export type Statement = PairNode | SectionNode

/** Something wrong at an offset of the text. */
export class TomlFault extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message)
  }
}

export function invalid(reason: string, offset: number): TomlFault {
  return new TomlFault(`invalid TOML: ${reason}`, offset)
}
