import type { ByteWindow } from '../../sources/byte-window.js'
import { silentReporter } from '../../support/reporter.js'
import { attachSyntax } from '../../syntax/node-syntax.js'
import { isContainer, type Value } from '../../tree/value.js'
import { refuseForeign } from '../detection/foreign.js'
import { textOf, wholeInput, type Document, type LoadContext, type Loading } from '../loader.js'
import { parseJson5, type Json5Node } from './parser.js'
import { json5Root } from './syntax.js'

export interface Json5Document extends Document {
  readonly syntax?: { readonly text: string; readonly root: Json5Node }
}

export function* loadJson5(window: ByteWindow, context: LoadContext): Loading<Json5Document> {
  const bytes = yield* wholeInput(window)
  if (!context.strict) refuseForeign(bytes, context)
  const text = textOf(bytes, context)
  const root = parseJson5(text, context)
  if (!root) return
  const withPositions = (): Json5Node => parseJson5(text, { ...context, keepsSyntax: true, reporter: silentReporter })!
  attachSyntax(root.value, () => json5Root(text, context.keepsSyntax ? root : withPositions()), context.keepsSyntax)
  yield [{ value: root.value, line: 1, syntax: context.keepsSyntax ? { text, root } : undefined }]
}

/** The node that each container came from. */
export function containerNodes(node: Json5Node, found = new Map<Value, Json5Node>()): Map<Value, Json5Node> {
  if (isContainer(node.value)) found.set(node.value, node)
  for (const child of node.children ?? []) containerNodes(child.node, found)
  return found
}
