/** Splicing a YAML file, document by document. */
import { byteOffsets } from '../../../edit/text/byte-offsets.js'
import { joinedPatch, patchedParts, type Patch } from '../../../edit/text/pieces.js'
import { counted } from '../../../support/words.js'
import { unmarked, type MarkedValue } from '../../../tree/marks.js'
import { childAt, isContainer } from '../../../tree/value.js'
import { bytesLike } from '../../loader.js'
import type { YamlDocument } from '../load.js'
import { isSameDocument } from '../read-back.js'
import { changesIn } from './changes.js'
import { YamlEditor, type Rewrite } from './editor.js'
import type { Splicer } from '../../format.js'

/** Enough of a file to tell how its lines end. */
const LINE_END_SAMPLE = 64 * 1024

export const spliceYaml: Splicer = (file, plainResults, options) => {
  const documents = file.documents as readonly YamlDocument[]
  const results = options.markedResults ?? plainResults
  const firstLines = file.text.subarray(0, LINE_END_SAMPLE)
  const firstKept = results.findIndex((result) => result !== undefined)
  const openingText = documents[0]!.tree.table.text
  const patches: Patch[] = []
  const expected: MarkedValue[] = []
  const keptTags: string[] = []
  let octalLookalike: string | undefined
  let isReadBackWhole = false
  let [byteStart, carried, orphaned] = [0, 0, 0]
  documents.forEach((document, position) => {
    const { tree } = document
    const byteLength = document.bytes.length
    const { text } = tree.table
    const byteAt = byteOffsets(text, byteStart, byteLength)
    // `text` has line feeds for the file's lone carriage returns, which stay only if a patch leaves them out.
    const hasLoneCr = !document.bytes.equals(file.text.subarray(byteStart, byteStart + byteLength))
    isReadBackWhole ||= hasLoneCr
    const replace = (start: number, end: number, fresh: string): void => {
      const [head, tail] = hasLoneCr ? sharedLineEnds(text.slice(start, end), fresh) : [0, 0]
      const bytes = bytesLike(firstLines, fresh.slice(head, fresh.length - tail))
      patches.push({ start: byteAt(start + head), end: byteAt(end - tail), bytes })
    }
    byteStart += byteLength
    const after = results[position]
    if (after === undefined) return replace(0, text.length, position === 0 ? headingOf(text) : '')

    const isSame = isSameDocument(document, after)
    if (isSame && position !== firstKept) return void expected.push(after)
    const editor = new YamlEditor(tree, after, options)
    const changes = isSame ? [] : changesIn(tree, after, options.rewriteDepth)
    const whole = changes ? undefined : editor.document()
    const rewrites = whole ? [whole] : changes!.map((change) => editor.change(change))
    // In a file that has `---` only between its documents, the new first one needs none.
    const becomesFirst =
      position === firstKept && position > 0 && headingOf(openingText) === '' && !openingText.startsWith('---')
    const marker = becomesFirst && unmarked(after) !== null ? (/^---\r?\n/.exec(text)?.[0] ?? '') : ''
    const keepsMarkerLine = whole === undefined || whole.text.startsWith(marker.slice('---'.length))
    const dropped = keepsMarkerLine ? marker.length : 0
    if (dropped > 0) replace(0, dropped, '')
    for (const rewrite of rewrites) {
      const { start, end } = rewrite
      replace(
        Math.max(start, dropped),
        Math.min(end, text.length),
        withoutLentLineEnd(rewrite, text, editor.lentLineEnd).slice(Math.max(0, dropped - start)),
      )
    }
    expected.push(whole ? whole.value : after)
    carried += editor.anchors.carried
    orphaned += editor.anchors.orphans.size
    octalLookalike ??= editor.octalLookalikes[0]
    keptTags.push(...editor.keptTags.slice(0, 1))
  })
  const notes = [
    ...(carried > 0 ? [`the edit at an anchor also changes ${counted(carried, 'alias', 'aliases')}`] : []),
    ...(orphaned > 0
      ? [`wrote out ${counted(orphaned, 'alias', 'aliases')} whose anchor is gone, or now comes later`]
      : []),
    ...keptTags.slice(0, 1).map((tag) => `a new value keeps the tag ${tag} of its place; tagged(null) takes a tag off`),
  ]
  const text = isReadBackWhole ? Buffer.concat(patchedParts(file.text, joinedPatch(file.text, patches))) : patches
  return { text, expected, notes, warnings: octalLookalike ? [octalWarning(octalLookalike)] : [] }
}

/** How much two texts share at the start, up to a line feed, and at the end, from a line feed on. */
function sharedLineEnds(old: string, fresh: string): [head: number, tail: number] {
  const shorter = Math.min(old.length, fresh.length)
  let [head, tail] = [0, 0]
  for (let at = 0; at < shorter && old[at] === fresh[at]; at++) if (old[at] === '\n') head = at + 1
  for (let count = 1; head + count <= shorter && old.at(-count) === fresh.at(-count); count++)
    if (old.at(-count) === '\n') tail = count
  return [head, tail]
}

function octalWarning(digits: string): string {
  return `${digits} has a leading zero like the number before it, so YAML 1.1 (Kubernetes, Ansible) reads it as ${parseInt(digits, 8)}`
}

/** A last line that had no end gets none, unless it now ends a block of text: to most readers that is part of the value. */
function withoutLentLineEnd({ text: fresh, end, value }: Rewrite, old: string, lent: string): string {
  if (lent === '' || end < old.length || !fresh.endsWith(lent)) return fresh
  const lastLine = fresh.slice(fresh.trimEnd().lastIndexOf('\n') + 1).trimEnd()
  let last = unmarked(value)
  while (isContainer(last) && last.size > 0) last = childAt(last, last.size - 1)
  const endsInBlockText =
    typeof last === 'string' && last.endsWith('\n') && last.trimEnd().endsWith(lastLine.trimStart())
  return endsInBlockText && !old.endsWith(lastLine) ? fresh : fresh.slice(0, -lent.length)
}

/** The comments that open a file, if a blank line or a `---` sets them apart from its first document. */
function headingOf(text: string): string {
  return /^(?:#.*\r?\n)+(?=\r?\n|---)/.exec(text)?.[0] ?? ''
}
