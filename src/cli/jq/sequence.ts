/** `--seq`: RFC 7464, where each record follows a record separator. */
import { StringDecoder } from 'node:string_decoder'
import { MORE, type Loader } from '../../loaders/loader.js'
import { ValueReader } from '../../query/jq/values/json-parser.js'
import { JsonTokenizer, numberInJqSpelling, positionAfter } from '../../query/jq/values/json-tokens.js'

const SEPARATOR = '\x1e'

interface OpenRecord {
  readonly reader: ValueReader
  readonly tokenizer: JsonTokenizer
}

/** A record that is broken or cut off is passed over, with jq's message. */
export function sequenceLoader(warn: (complaint: string) => void): Loader {
  return function* (window) {
    const decoder = new StringDecoder()
    let position = positionAfter('')
    const place = (): string => `at line ${position.line}, column ${position.column}`
    /** Undefined before the first separator, and from a fault to the next one. */
    let record: OpenRecord | undefined
    let hasSeparator = false
    for (; ; yield MORE) {
      const { bytes, ended } = window
      window.release(bytes.length)
      for (const piece of (ended ? decoder.end(bytes) : decoder.write(bytes)).split(/(\x1e)/)) {
        position = positionAfter(piece, position)
        if (piece === SEPARATOR) {
          if (record?.reader.isInValue || record?.tokenizer.rest) warn(`${truncation(record)} ${place()}`)
          const reader = new ValueReader()
          record = { reader, tokenizer: new JsonTokenizer(reader, position) }
          hasSeparator = true
        } else if (record) {
          const complaint = record.tokenizer.feed(piece, false)
          const values = record.reader.values.splice(0)
          if (values.length > 0) yield values.map((value) => ({ value, line: position.line - 1 }))
          if (!complaint) continue
          warn(`${complaint} (need RS to resync)`)
          record = undefined
        }
      }
      if (ended) break
    }
    if (!record) {
      if (!hasSeparator && window.offset > 0) warn(`Unfinished abandoned text at EOF ${place()}`)
      return
    }
    const complaint = endsInNumber(record) ? `${truncation(record)} at EOF ${place()}` : record.tokenizer.feed('', true)
    if (complaint) warn(complaint)
    else if (record.reader.values.length > 0) yield [{ value: record.reader.values[0]!, line: position.line - 1 }]
  }
}

function endsInNumber({ reader, tokenizer }: OpenRecord): boolean {
  return !reader.isInValue && numberInJqSpelling(tokenizer.rest) !== undefined
}

function truncation(record: OpenRecord): string {
  return endsInNumber(record) ? 'Potentially truncated top-level numeric value' : 'Truncated value'
}
