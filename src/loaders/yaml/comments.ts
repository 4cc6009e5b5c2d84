import type { Container } from '../../tree/value.js'
import { commentAround, type Comment, type CommentReader } from '../comment-reader.js'
import { BLOCK_LIST, BLOCK_MAP } from './index/table.js'
import { YamlDict, yamlOrigin } from './index/tree.js'

/** Comments are found when they are asked for, from the index. */
export const YAML_COMMENTS: CommentReader = {
  add() {},

  mayHaveComments: (container) => (yamlOrigin(container)?.tree.table.comments.length ?? 0) > 0,

  on(container: Container, position: number): Comment | undefined {
    const view = yamlOrigin(container)!
    const { table } = view.tree
    const key = view instanceof YamlDict ? view.keyNodes[position]! : undefined
    const node = view instanceof YamlDict ? table.next(key!) : view.itemNodes[position]!
    const isBlock = table.form(node) === BLOCK_LIST || table.form(node) === BLOCK_MAP
    const lineEnd = isBlock ? 0 : table.text.indexOf('\n', table.start(node))
    const isOneLine = !isBlock && (lineEnd < 0 || lineEnd >= table.end(node))
    const dash = table.form(view.node) === BLOCK_LIST ? table.from(node) - 1 : table.start(node)
    const start = key === undefined ? dash : table.start(key)
    return commentAround(
      table.text,
      start,
      isOneLine ? table.end(node) : key === undefined ? start + 1 : table.end(key),
    )
  },
}
