/** Reading back only the YAML entries or documents that changed. Outside them both the bytes and the nodes are the old ones. */
import { byteOffsets } from '../../edit/text/byte-offsets.js'
import { misreadPath } from '../../edit/difference.js'
import { joinedPatch, patchedParts, type Patch, type Span } from '../../edit/text/pieces.js'
import { spaces } from '../../printing/cells.js'
import { dictFromEntries, listOf } from '../../tree/built.js'
import { haveSameMarks, unmarked, type MarkedValue } from '../../tree/marks.js'
import { identical } from '../../tree/order.js'
import type { Document, LoadedFile } from '../loader.js'
import type { NewText } from '../saving/new-text.js'
import type { NodeTable } from './index/table.js'
import { documentsIn, type YamlDocument } from './load.js'
import { changesIn } from './splice/changes.js'

/** The reference reader takes about a millisecond for each kilobyte. It reads this much, and the index the rest. */
const REFERENCE_BUDGET = 16 * 1024
/** Blank lines and comments, which a block of text could swallow. */
const LINES_WITHOUT_CONTENT = /(?:[ \t]*(?:#[^\n]*)?(?:\r?\n|$))*/y
const READERS_DIFFER = 'another reader, the yaml package, would read it as something else'

/** Some bytes of the old file, and what they must read as once they are patched and given their opening. */
interface Region extends Span {
  readonly opening: string
  readonly wanted: MarkedValue
  /** A patch may not start before this. */
  readonly changesFrom: number
  readonly wasLenient: boolean
}

export function isSameDocument({ value, marked }: YamlDocument, after: MarkedValue): boolean {
  return identical(value, unmarked(after)) && haveSameMarks(marked ?? value, after)
}

/** True if the changes are right. After false, the whole text must be read back. */
export function readsBackChanges(
  file: LoadedFile,
  expected: readonly MarkedValue[],
  patches: readonly Patch[],
): boolean {
  return verdictOn(file, expected, patches) === true
}

/** True if the changes are right, a fault if the two readers differ on one, and false if their regions prove nothing. */
function verdictOn(file: LoadedFile, expected: readonly MarkedValue[], patches: readonly Patch[]): boolean | string {
  const documents = file.documents as readonly YamlDocument[]
  if (documents.length !== expected.length) return false
  let [byteStart, next, budget] = [0, 0, REFERENCE_BUDGET]
  for (const [position, document] of documents.entries()) {
    for (const region of changedRegions(document, expected[position]!, byteStart)) {
      const own: Patch[] = []
      while (patches[next] && patches[next]!.end <= region.end && patches[next]!.start >= region.changesFrom)
        own.push(patches[next++]!)
      const bytes =
        own.length === 0
          ? file.text.subarray(region.start, region.end)
          : Buffer.concat(patchedParts(file.text, joinedPatch(file.text, own), region))
      const text = region.opening + bytes.toString()
      if (region.end < file.text.length && !text.endsWith('\n')) return false
      const verdict = readsAs(text, region, (budget -= text.length) >= 0)
      if (verdict !== true) return verdict
    }
    byteStart += document.bytes.length
  }
  return next === patches.length
}

/**
 * The whole text is read back by the index alone, which must not overrule the reference reader. That reader also takes
 * all of a small text, wherever it reads the old text as the index does.
 */
export function yamlOutsideFault(
  file: LoadedFile,
  edited: NewText,
  expected: readonly MarkedValue[],
): string | undefined {
  if (edited.isReadInPart) return undefined
  const verdict = edited.patches && verdictOn(file, expected, edited.patches)
  if (typeof verdict === 'string') return verdict
  if (edited.text.length > REFERENCE_BUDGET || file.text.length > REFERENCE_BUDGET) return undefined
  const holds = (text: Buffer, wanted: readonly MarkedValue[]): boolean => {
    const read = documentsIn(text.toString(), true)?.map(rootOf)
    return read?.length === wanted.length && read.every((root, at) => !misreadPath(wanted[at]!, root, true))
  }
  return !holds(edited.text, expected) && holds(file.text, file.documents.map(rootOf)) ? READERS_DIFFER : undefined
}

function rootOf({ marked, value }: Document): MarkedValue {
  return marked ?? value
}

function changedRegions(document: YamlDocument, after: MarkedValue, byteStart: number): Region[] {
  if (isSameDocument(document, after)) return []
  const { tree } = document
  const byteLength = document.bytes.length
  const { text, inheritedDirectives, leniencies } = tree.table
  const byteAt = byteOffsets(text, byteStart, byteLength)
  const wasLenient = leniencies.length > 0
  const changes = changesIn(tree, after)
  if (!changes) {
    const changesFrom = byteAt(tree.table.from(0))
    return [
      {
        start: byteStart,
        end: byteStart + byteLength,
        changesFrom,
        opening: inheritedDirectives,
        wanted: after,
        wasLenient,
      },
    ]
  }
  return changes.map(({ entry, column, start, end, after: value }) => {
    LINES_WITHOUT_CONTENT.lastIndex = end
    LINES_WITHOUT_CONTENT.test(text)
    return {
      start: byteAt(entry.start),
      changesFrom: byteAt(start),
      end: byteAt(LINES_WITHOUT_CONTENT.lastIndex),
      opening: spaces(column),
      wanted: entry.key ? dictFromEntries([[entry.name!, value]]) : listOf([value]),
      wasLenient,
    }
  })
}

function readsAs(text: string, { wanted, wasLenient }: Region, isByReference: boolean): boolean | string {
  const isWanted = (read: YamlDocument[] | undefined): boolean =>
    read?.length === 1 && misreadPath(wanted, rootOf(read[0]!), true) === undefined
  const read = documentsIn(text)
  if (!isWanted(read)) return false
  const { table } = read![0]!.tree
  if (table.leniencies.length > 0 && !wasLenient) return false
  const isConfirmed = !isByReference || isWanted(documentsIn(mended(table), true))
  return isConfirmed || READERS_DIFFER
}

/** The text without the faults that the index takes and the reference reader does not. */
function mended({ text, leniencies }: NodeTable): string {
  const parts = leniencies.map(({ start, text: mend }, at) => text.slice(leniencies[at - 1]?.end ?? 0, start) + mend)
  return parts.join('') + text.slice(leniencies.at(-1)?.end ?? 0)
}
