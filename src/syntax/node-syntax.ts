/** The adapter for a format whose parser builds its containers, so that they do not know where they are written. */
import { childAt, isContainer, type Container, type Value } from '../tree/value.js'
import { attachedSyntax, type Body, type Entry, type Syntax } from '../tree/written.js'

/** An entry that can give those of its value's children. */
export interface EntryNode extends Entry {
  child(position: number): EntryNode | undefined
  body?(): Body | undefined
}

class NodeSyntax implements Syntax<Container> {
  private node: EntryNode | undefined

  constructor(private readonly find: () => EntryNode | undefined) {}

  whole(): EntryNode | undefined {
    return (this.node ??= this.find())
  }

  body(): Body | undefined {
    return this.whole()?.body?.()
  }

  entry(_container: Container, position: number): EntryNode | undefined {
    return this.whole()?.child(position)
  }
}

/**
 * Gives a document's containers their syntax. `parse` is called when an entry is first asked for, and may read the text
 * again. Without `isForAll`, the containers below the root get their syntax only then, so a plain load pays nothing.
 */
export function attachSyntax(root: Value, parse: () => EntryNode, isForAll = false): void {
  if (!isContainer(root) || root.size === 0) return
  const syntax: NodeSyntax = new NodeSyntax(() => {
    if (!isForAll) attachBelow(root, syntax)
    return parse()
  })
  attachedSyntax.set(root, syntax)
  if (isForAll) attachBelow(root, syntax)
}

function attachBelow(container: Container, syntax: NodeSyntax): void {
  for (let position = 0; position < container.size; position++) {
    const child = childAt(container, position)
    // One empty container serves every document.
    if (!isContainer(child) || child.size === 0) continue
    const own = new NodeSyntax(() => syntax.entry(container, position))
    attachedSyntax.set(child, own)
    attachBelow(child, own)
  }
}
