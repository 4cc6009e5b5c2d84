/** From a parser's nodes to the tree: scalars, aliases and merge keys. */
import { quoted } from '../../support/words.js'
import { DictBuilder, listOf } from '../../tree/built.js'
import { jsonText } from '../../tree/json/writer.js'
import { Dict, List, MAX_TEXT_DEPTH, type Value } from '../../tree/value.js'
import { TOO_DEEP, type LoadContext } from '../loader.js'
import type { AliasNode, ListNode, MapNode, NodeKinds, ScalarNode, YamlNode } from './nodes.js'
import { taggedScalar } from './scalars.js'

const MAX_ALIASED_NODES = 10_000_000

export interface Troubles {
  fail(message: string, offset: number, hint?: string): Error
  template(offset: number): Error
  warn(message: string, offset: number): void
}

/** What editing needs to know of the nodes. `values` is filled only if the context keeps syntax. */
export interface NodeValues {
  readonly values: ReadonlyMap<YamlNode, Value>
  /** The anchored node that each alias stands for. */
  readonly targets: ReadonlyMap<YamlNode, YamlNode>
}

interface Anchor {
  readonly node: YamlNode
  /** Undefined while the node itself is being read. */
  value?: Value
  /** The number of nodes under it, aliases expanded. */
  weight: number
}

export function isMergeKey(key: YamlNode | null): boolean {
  const { type, source, tag } = (key ?? {}) as Partial<ScalarNode>
  return type === 'PLAIN' && source === '<<' && (tag === undefined || tag.endsWith(':merge'))
}

/** The objects that the value of a merge key names, the strongest first. Undefined if it names anything else. */
export function mergeSources(value: Value): readonly Dict[] | undefined {
  const sources = value instanceof List ? value.items() : [value]
  return sources.every((source) => source instanceof Dict) ? sources : undefined
}

/** A scalar key is its text as written, so `1.0` and `0x1F` stay as they are. */
export function keyText(node: YamlNode | null, value: Value): string {
  if (typeof value === 'string') return value
  return node && 'type' in node && node.type === 'PLAIN' ? node.source : jsonText(value)
}

function scalarOf({ source, type, tag }: ScalarNode): Value {
  return taggedScalar(source, type === 'PLAIN', tag)
}

export class TreeBuilder {
  private text = ''
  private anchors = new Map<string, Anchor>()
  private values = new Map<YamlNode, Value>()
  private targets = new Map<YamlNode, YamlNode>()
  private nodeCount = 0
  private aliasedCount = 0

  constructor(
    private readonly kinds: NodeKinds,
    private readonly context: LoadContext,
    private readonly troubles: Troubles,
  ) {}

  build(root: YamlNode, text: string): NodeValues & { value: Value } {
    this.text = text
    this.anchors = new Map()
    this.values = new Map()
    this.targets = new Map()
    this.aliasedCount = 0
    return { value: this.valueOf(root, 1), values: this.values, targets: this.targets }
  }

  private valueOf(node: YamlNode | null, depth: number): Value {
    if (node === null) return null
    const countBefore = this.nodeCount++
    const anchor: Anchor | undefined = node.anchor === undefined ? undefined : { node, weight: 0 }
    if (anchor) this.anchors.set(node.anchor!, anchor)
    let value: Value
    if (this.kinds.isScalar(node)) value = scalarOf(node as ScalarNode)
    else if (this.kinds.isAlias(node)) value = this.aliased(node as AliasNode)
    else if (depth > MAX_TEXT_DEPTH) throw this.troubles.fail(TOO_DEEP, node.range[0])
    else if (this.kinds.isMap(node)) value = this.dictOf(node as MapNode, depth)
    else value = listOf((node as ListNode).items.map((item) => this.valueOf(item, depth + 1)))
    if (anchor) Object.assign(anchor, { value, weight: this.nodeCount - countBefore })
    if (this.context.keepsSyntax) this.values.set(node, value)
    return value
  }

  private aliased(alias: AliasNode): Value {
    const anchor = this.anchors.get(alias.source)
    const fail = (message: string): Error => this.troubles.fail(message, alias.range[0])
    if (!anchor) throw fail(`invalid YAML: the alias *${alias.source} has no anchor before it`)
    if (anchor.value === undefined)
      throw fail(`the alias *${alias.source} is circular: it is inside the node that it names`)
    this.nodeCount += anchor.weight
    this.aliasedCount += anchor.weight
    if (this.aliasedCount > MAX_ALIASED_NODES)
      throw fail('the aliases expand to more than the limit of 10 million nodes')
    this.targets.set(alias, anchor.node)
    return anchor.value
  }

  private dictOf(map: MapNode, depth: number): Dict {
    const { strict } = this.context
    const builder = new DictBuilder()
    /** Keys that only a merge has set so far. */
    let inherited: Set<string> | undefined
    for (const { key: keyNode, value: valueNode } of map.items) {
      const at = keyNode?.range[0] ?? map.range[0]
      if (!strict && map.flow && this.kinds.isMap(keyNode) && this.text.startsWith('{{', map.range[0])) {
        throw this.troubles.template(map.range[0])
      }
      const key = keyText(keyNode, this.valueOf(keyNode, depth + 1))
      const value = this.valueOf(valueNode, depth + 1)
      if (isMergeKey(keyNode)) {
        const sources = mergeSources(value)
        if (!sources) throw this.troubles.fail('invalid YAML: a merge key (<<) takes a mapping, or a list of them', at)
        inherited ??= new Set()
        for (const [name, field] of sources.flatMap((source) => [...source.entries()])) {
          if (builder.get(name) !== undefined) continue
          builder.set(name, field)
          inherited.add(name)
        }
        continue
      }
      const { size } = builder
      if (builder.set(key, value).size === size && !inherited?.delete(key)) {
        if (strict) throw this.troubles.fail(`invalid YAML: duplicate key ${quoted(key)}`, at)
        this.troubles.warn(`duplicate key ${quoted(key)}; the last one wins`, at)
      }
    }
    return builder.build()
  }
}
