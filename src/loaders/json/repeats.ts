import type { Reporter } from '../../support/reporter.js'
import { DocumentText } from '../../syntax/source-text.js'
import { NODE_WORDS, REPEATS_KEY, SIZE, type IndexedText } from '../../tree/json/index-format.js'
import { Cursor } from '../../tree/json/views.js'

/** Tells of every repeated key before `end`, where at most `objects` objects have one. The text starts on `line`. */
export function reportRepeats(text: IndexedText, objects: number, end: number, line: number, reporter: Reporter): void {
  const written = new DocumentText(text.bytes, undefined, { line, byte: 0 })
  for (let node = 0, left = objects; left > 0 && text.startOf(node) < end; node++) {
    if (!(text.nodes[node * NODE_WORDS + SIZE]! & REPEATS_KEY)) continue
    left--
    const seen = new Set<string>()
    for (const cursor = new Cursor(text, node); cursor.position < text.sizeOf(node); cursor.advance()) {
      if (seen.has(cursor.key)) reporter.repeatedKey!(cursor.key, written.placeAt(cursor.start))
      seen.add(cursor.key)
    }
  }
}
