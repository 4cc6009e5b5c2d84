/** What the tree builder needs of a YAML parser. The `yaml` package's own nodes have these shapes. */

interface Properties {
  /** The first number is where it starts in the text. */
  readonly range: readonly [number, ...number[]]
  readonly anchor?: string
  readonly tag?: string
}

export interface ScalarNode extends Properties {
  /** The text, with quotes, escapes and folds resolved. */
  readonly source: string
  /** `PLAIN` if it has neither quotes nor block form. */
  readonly type?: string
}

export interface AliasNode extends Properties {
  readonly source: string
}

export interface MapNode extends Properties {
  readonly items: readonly { readonly key: YamlNode | null; readonly value: YamlNode | null }[]
  readonly flow?: boolean
}

export interface ListNode extends Properties {
  readonly items: readonly YamlNode[]
}

export type YamlNode = ScalarNode | AliasNode | MapNode | ListNode

export interface NodeKinds {
  isScalar(node: YamlNode): boolean
  isAlias(node: YamlNode): boolean
  isMap(node: YamlNode | null): boolean
}
