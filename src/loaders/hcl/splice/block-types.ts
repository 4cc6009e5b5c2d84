/** Whether a new key is a block or an attribute. The tree does not say, and only the program that reads the file knows for sure. */
import type { BodyNode } from '../nodes.js'

/** The blocks of Terraform's own language, with their number of labels. */
const TOP_BLOCKS = { resource: 2, data: 2, ephemeral: 2, module: 1, variable: 1, output: 1, provider: 1, check: 1 }
const INNER_BLOCKS = {
  ...{ backend: 1, dynamic: 1, provisioner: 1, provider_meta: 1, lifecycle: 0, connection: 0, content: 0, timeouts: 0 },
  ...{ required_providers: 0, cloud: 0, workspaces: 0, validation: 0, precondition: 0, postcondition: 0, assert: 0 },
}
const TERRAFORM_FILE = /\.(?:tf|tofu)$/i

export class BlockTypes {
  /** By name: the number of labels of the file's blocks, or null if it has attributes of that name. */
  private seen: Map<string, number | null> | undefined

  constructor(
    private readonly root: BodyNode,
    private readonly fileName: string,
    private readonly listed: readonly string[] = [],
  ) {}

  /** The number of labels of such a block; null for an attribute; undefined if nothing tells. */
  labelsOf(name: string, parentType: string | undefined): number | null | undefined {
    if (TERRAFORM_FILE.test(this.fileName)) {
      // The keys of `locals` and the arguments of a module are the author's own.
      if (parentType === 'locals' || parentType === 'required_providers' || parentType === 'module') return null
      const known: Readonly<Record<string, number>> = parentType === undefined ? TOP_BLOCKS : INNER_BLOCKS
      if (Object.hasOwn(known, name)) return known[name]
      if (parentType === undefined) return 0
    }
    const seen = (this.seen ??= namesIn(this.root)).get(name)
    return this.listed.includes(name) ? (seen ?? 0) : seen
  }
}

function namesIn({ items }: BodyNode, seen = new Map<string, number | null>()): Map<string, number | null> {
  for (const item of items) {
    if (item.kind === 'attribute') seen.set(item.key.name, null)
    else {
      if (!seen.has(item.keys[0]!.name)) seen.set(item.keys[0]!.name, item.keys.length - 1)
      namesIn(item.body, seen)
    }
  }
  return seen
}
