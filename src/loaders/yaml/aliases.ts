/** Where the node that an alias or a merge key stands for is written. */
import type { Path, Step } from '../../tree/path.js'
import { IS_IRREGULAR, isMapForm } from './index/table.js'
import { YamlDict, type YamlList, type YamlTree } from './index/tree.js'

/** The child that is a node, or has it inside. `children` are in the order of the text. */
function positionAround(children: readonly number[], node: number): number {
  let [low, high] = [0, children.length - 1]
  while (low < high) {
    const middle = (low + high + 1) >> 1
    if (children[middle]! <= node) low = middle
    else high = middle - 1
  }
  return low
}

/** For a key, the path of its value. What is written under a merge key is found in the mapping that merges it. */
function pathOfNode(tree: YamlTree, node: number): Path {
  const { table } = tree
  const path: Step[] = []
  for (let outer = 0, isMerged = false; outer < node;) {
    const view = tree.view(outer)
    if (view instanceof YamlDict) {
      const keys = table.has(outer, IS_IRREGULAR) ? table.children(outer) : view.keyNodes
      const key = keys[positionAround(keys, node)]!
      isMerged = tree.isMergeKey(key)
      if (!isMerged) path.push(tree.keyName(key))
      outer = table.next(key)
    } else {
      const position = positionAround(view.itemNodes, node)
      if (!isMerged) path.push(position)
      outer = view.itemNodes[position]!
    }
  }
  return path
}

/** For an alias, its anchor, and for a merged entry, the entry that it copies. With `orMerged`, for a mapping the first that it merges. */
export function aliasedPath(container: YamlList | YamlDict, position: number, orMerged: boolean): Path | undefined {
  const { tree, node } = container
  const { table } = tree
  const key = container instanceof YamlDict ? container.keyNodes[position]! : undefined
  if (key !== undefined && (key < node || key >= table.next(node))) return pathOfNode(tree, key)
  const value = container instanceof YamlDict ? table.next(key!) : container.itemNodes[position]!
  if (table.resolved(value) !== value) return pathOfNode(tree, table.resolved(value))
  const mayMerge = orMerged && isMapForm(table.form(value)) && table.has(value, IS_IRREGULAR)
  const mergeKey = mayMerge ? table.children(value).find((child) => tree.isMergeKey(child)) : undefined
  const merged = mergeKey === undefined ? undefined : tree.mergedMappings(table.next(mergeKey))?.[0]
  return merged === undefined || merged > value ? undefined : pathOfNode(tree, merged)
}
