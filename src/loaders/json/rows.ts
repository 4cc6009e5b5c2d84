/** A batch of a stream's records as columns, from the notes that the kernel took while it checked them. */
import { ColumnarList, type Column, type FieldPath } from '../../rows/columns/columnar-list.js'
import { emptySpans, Span, SpanColumn } from '../../rows/columns/span-column.js'
import type { IndexedText } from '../../tree/json/index-format.js'
import { ROOT_WORDS } from '../../tree/json/scanner.js'
import { OPEN_DICT } from '../../tree/json/tokens.js'
import { FieldTree, NOTE_WORDS } from '../../tree/json/wanted-fields.js'
import type { Value } from '../../tree/value.js'

export function fieldTreeOf(paths: readonly FieldPath[]): FieldTree {
  return new FieldTree(paths)
}

/** Undefined unless each document is an object of plain JSON. `roots` and `notes` are the scanner's. */
export function recordRows(
  text: IndexedText,
  roots: readonly number[],
  tree: FieldTree,
  notes: readonly Uint32Array[],
): ColumnarList | undefined {
  const nodes = new Uint32Array(roots.length / ROOT_WORDS)
  for (let row = 0; row < nodes.length; row++) {
    nodes[row] = roots[ROOT_WORDS * row + 2]!
    if (text.bytes[roots[ROOT_WORDS * row]!] !== OPEN_DICT || !text.isRegular(nodes[row]!)) return undefined
  }
  const columns: SpanColumn[] = []
  const columnOf = (field: number): SpanColumn => (columns[field] ??= notedColumn(text, notes, field, nodes.length))
  return new RecordRows(text, nodes, (path) => {
    let field: number | undefined = 0
    for (const name of path) {
      if (field > 0 && !holdsOnlyObjects(columnOf(field))) return undefined
      field = tree.childOf(field, name)
      if (field === undefined) return undefined
    }
    return columnOf(field)
  })
}

function holdsOnlyObjects({ bytes, starts, kinds }: SpanColumn): boolean {
  for (let row = 0; row < kinds.length; row++) {
    const kind = kinds[row]
    if (kind === Span.other ? bytes[starts[row]!] !== OPEN_DICT : kind !== Span.absent && kind !== Span.null)
      return false
  }
  return true
}

function notedColumn(text: IndexedText, notes: readonly Uint32Array[], field: number, size: number): SpanColumn {
  const spans = emptySpans(size)
  const { starts, ends, kinds } = spans
  let row = -1
  for (const words of notes) {
    // The notes go on into the record that the batch breaks off in.
    for (let at = 0; at < words.length && row < size; at += NOTE_WORDS) {
      const number = words[at]! >>> 8
      if (number === 0) row++
      else if (number === field) {
        const kind = (kinds[row] = words[at]! & 0xff)
        const quotes = kind >= Span.text ? 1 : 0
        starts[row] = words[at + 1]! + quotes
        ends[row] = words[at + 2]! - quotes
      }
    }
  }
  return new SpanColumn(text.bytes, spans, (position) => {
    const kind = kinds[position]!
    return kind === Span.absent
      ? undefined
      : text.valueAt(starts[position]! - (kind >= Span.text ? 1 : 0), ends[position]!)
  })
}

class RecordRows extends ColumnarList {
  readonly size: number
  readonly keys = undefined

  constructor(
    private readonly text: IndexedText,
    private readonly nodes: Uint32Array,
    private readonly spansOf: (path: FieldPath) => SpanColumn | undefined,
  ) {
    super()
    this.size = nodes.length
  }

  at(position: number): Value | undefined {
    const node = this.nodes[position]
    return node === undefined ? undefined : this.text.container(node)
  }

  field(path: FieldPath): Column | undefined {
    return this.spansOf(path)
  }

  picked(positions: Uint32Array): ColumnarList {
    const nodes = positions.map((position) => this.nodes[position]!)
    return new RecordRows(this.text, nodes, (path) => this.spansOf(path)?.picked(positions))
  }
}
