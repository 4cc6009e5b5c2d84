/** An edit that only changes the values of pairs is spliced, and read back, without a look at the other statements. */
import { byteOffsets } from '../../../edit/text/byte-offsets.js'
import { misreadPath } from '../../../edit/difference.js'
import { lineEnd } from '../../../edit/text/lines.js'
import { patchedParts, type Patch } from '../../../edit/text/pieces.js'
import { changedEntries, type Limits } from '../../../syntax/changed-entries.js'
import type { MarkedValue } from '../../../tree/marks.js'
import type { Path } from '../../../tree/path.js'
import type { Container } from '../../../tree/value.js'
import type { LoadedFile } from '../../loader.js'
import { refuseControls, TomlParser } from '../parser.js'
import { TomlFault, type PairNode } from '../nodes.js'
import { TomlTable, type TomlList } from '../tree.js'

export interface Change {
  readonly pair: PairNode
  readonly path: Path
  readonly before: MarkedValue
  readonly after: MarkedValue
}

/** In the order of the text. Undefined if a statement comes, goes, moves or is renamed. */
export function changedPairs(root: TomlTable, after: MarkedValue): Change[] | undefined {
  return changedEntries(root, after, PAIRS_ONLY)
    ?.map(({ container, position, path, after }) => {
      const table = container as TomlTable
      return { pair: table.pairAt(pairOffset(table, position)!), path, before: table.markedAt(position), after }
    })
    .sort((a, b) => a.pair.range[0] - b.pair.range[0])
}

function pairOffset(container: Container, position: number): number | undefined {
  const member = container instanceof TomlTable ? container.members.get(container.keyAt(position)) : undefined
  return typeof member === 'number' ? member : undefined
}

const PAIRS_ONLY: Limits = {
  canEnter: (container) => (container as TomlTable | TomlList).bracketAt === undefined,
  canChange: (container, position, isEntered) => isEntered || pairOffset(container, position) !== undefined,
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
  const [parser, table] = [new TomlParser(statement), new TomlTable({ text: statement }, 1)]
  try {
    refuseControls(statement)
    table.add(parser.statement() as PairNode, 0)
  } catch (error) {
    if (error instanceof TomlFault) return false
    throw error
  }
  return parser.at === statement.length && misreadPath(wanted, table.markedAt(0)) === undefined
}
