/** An edit that only changes the values of pairs is spliced, and read back, without a look at the other statements. */
import { alignMarked } from '../../../edit/align.js'
import { byteOffsets } from '../../../edit/text/byte-offsets.js'
import { misreadPath } from '../../../edit/difference.js'
import { lineEnd } from '../../../edit/text/lines.js'
import { patchedParts, type Patch } from '../../../edit/text/pieces.js'
import { isInPlace } from '../../../tree/changes/parts.js'
import type { MarkedValue } from '../../../tree/marks.js'
import { stepAt, type Path } from '../../../tree/path.js'
import { isContainer, type Container } from '../../../tree/value.js'
import type { LoadedFile } from '../../loader.js'
import { refuseControls, TomlParser } from '../parser.js'
import { TomlFault, type PairNode } from '../nodes.js'
import { TomlTable } from '../tree.js'

export interface Change {
  readonly pair: PairNode
  readonly path: Path
  readonly before: MarkedValue
  readonly after: MarkedValue
}

/** In the order of the text. Undefined if a statement comes, goes, moves or is renamed. */
export function changedPairs(root: TomlTable, after: MarkedValue): Change[] | undefined {
  const changes: Change[] = []
  return collect(root, after, [], changes) ? changes.sort((a, b) => a.pair.range[0] - b.pair.range[0]) : undefined
}

/** `before` is a table that statements make, or a list of such. */
function collect(before: Container, after: MarkedValue, path: Path, changes: Change[]): boolean {
  if (!isContainer(after) || after.origin !== before) return false
  const parts = alignMarked(before, after)
  if (!isInPlace(parts, before.size) || parts.some(({ key }) => key !== undefined)) return false
  return parts.every(({ from, marked }) => {
    if (marked === undefined) return true
    const step = stepAt(before, from)
    const offset = before instanceof TomlTable ? before.members.get(step as string) : undefined
    if (typeof offset !== 'number') return collect(before.markedAt(from) as Container, marked, [...path, step], changes)
    changes.push({
      pair: (before as TomlTable).pairAt(offset),
      path: [...path, step],
      before: before.markedAt(from),
      after: marked,
    })
    return true
  })
}

/** Each patch must be the value of a changed pair, whose lines are then read alone. False says nothing. */
export function readsBackPairs(
  file: LoadedFile,
  [expected]: readonly MarkedValue[],
  patches: readonly Patch[],
): boolean {
  const root = file.documents[0]!.value as TomlTable
  const changes = expected === undefined ? undefined : changedPairs(root, expected)
  const byteAt = byteOffsets(root.text, 0, file.text.length)
  if (changes?.length !== patches.length) return false
  return changes.every(({ pair: { value }, after }, position) => {
    const patch = patches[position]!
    const [start, valueEnd, end] = [
      byteAt(value.range[0]),
      byteAt(value.range[1]),
      byteAt(lineEnd(root.text, value.range[1])),
    ]
    const lines = Buffer.concat(patchedParts(file.text, patch, { start, end }))
    return patch.start === start && patch.end === valueEnd && readsAs(`key = ${lines.toString()}`, after)
  })
}

function readsAs(statement: string, wanted: MarkedValue): boolean {
  const [parser, table] = [new TomlParser(statement), new TomlTable(statement, 1)]
  try {
    refuseControls(statement)
    table.add(parser.statement() as PairNode, 0)
  } catch (error) {
    if (error instanceof TomlFault) return false
    throw error
  }
  return parser.at === statement.length && misreadPath(wanted, table.markedAt(0)) === undefined
}
