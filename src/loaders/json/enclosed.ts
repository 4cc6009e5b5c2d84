/** Reading back only the JSON container around a change. Outside it both the bytes and the nodes are the old ones. */
import { misreadPath } from '../../edit/difference.js'
import { joinedPatch, patchedParts, type Patch, type Span } from '../../edit/text/pieces.js'
import { changedChildren } from '../../syntax/changed-entries.js'
import { parseJson } from '../../tree/json/scanner.js'
import { jsonSpanOf } from '../../tree/json/views.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { childAt, isContainer, type Value } from '../../tree/value.js'
import type { LoadedFile } from '../loader.js'

/** The innermost container below the root that holds every change of the tree and all of the patch. */
function enclosing(before: Value, after: Value, patch: Patch): { span: Span; wanted: Value } | undefined {
  let found
  while (isContainer(before)) {
    const [only, ...others] = changedChildren(before, after) ?? []
    const change = only && others.length === 0 ? ([childAt(before, only.from), only.value!] as const) : undefined
    const old = jsonSpanOf(change?.[0])
    if (!change || !old) break
    const span = {
      start: old.text.offset + old.text.startOf(old.node),
      end: old.text.offset + old.text.endOf(old.node),
    }
    if (span.start > patch.start || span.end < patch.end) break
    ;[before, after] = change
    found = { span, wanted: after }
  }
  return found
}

/** False is no verdict on the edit: it means that the whole text must be read back. */
export function readsBackEnclosed(
  { context, documents, text }: LoadedFile,
  expected: readonly MarkedValue[],
  patches: readonly Patch[],
): boolean {
  const patch = joinedPatch(text, patches)
  if (documents.length !== 1 || expected.length !== 1 || patch.start === 0) return false
  const found = enclosing(documents[0]!.value, unmarked(expected[0]!), patch)
  if (!found) return false
  const read = parseJson(Buffer.concat(patchedParts(text, patch, found.span)), { lenient: !context.strict })
  return 'value' in read && misreadPath(found.wanted, read.value) === undefined
}
