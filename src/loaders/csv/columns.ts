/** A table's column as spans, from where the kernel saw each cell end. */
import { emptySpans, Span, type Spans } from '../../rows/columns/span-column.js'
import { QUOTE, type Records } from './records.js'
import { isBoolean, isDecimal } from './types/cell-bytes.js'
import type { Typing } from './types/typing.js'

/** `items` has the record of each row. */
export function spansOfColumn(records: Records, items: Uint32Array, column: number, { types, nulls }: Typing): Spans {
  const spans = emptySpans(items.length)
  const type = types[column]
  if (!records.isStandard || nulls.length > 0 || type === 'loose' || type === 'decimal-comma') {
    spans.kinds.fill(Span.other)
    return spans
  }
  records.locate(items, column, spans.starts, spans.ends)
  if (type === 'text') markTexts(records, spans)
  else markWords(records, items, spans, type!, records.knownFrom(column, type!))
  return spans
}

function markTexts({ bytes, dialect }: Records, { starts, ends, kinds }: Spans): void {
  const quote = dialect.hasQuotes ? QUOTE : -1
  for (let row = 0; row < kinds.length; row++) {
    const isQuoted = starts[row]! < ends[row]! && bytes[starts[row]!] === quote
    kinds[row] = isQuoted ? Span.doubled : Span.text
    if (!isQuoted) continue
    starts[row]!++
    ends[row]!--
  }
}

/** From the record `knownFrom` on, the kernel has seen that each filled cell is spelled as JSON spells it. */
function markWords(
  { bytes }: Records,
  items: Uint32Array,
  { starts, ends, kinds }: Spans,
  type: 'number' | 'boolean',
  knownFrom: number,
): void {
  const [kind, isPlain] = type === 'number' ? [Span.number, isDecimal] : [Span.boolean, isBoolean]
  for (let row = 0; row < kinds.length; row++) {
    if (starts[row] === ends[row]) kinds[row] = Span.null
    else kinds[row] = items[row]! >= knownFrom || isPlain(bytes, starts[row]!, ends[row]!) ? kind : Span.other
  }
}
