/** `-o schema`: a JSON Schema that every result fits. */
import { JSON_FORMAT } from '../loaders/json/format.js'
import type { PrinterFactory } from '../printing/printer.js'
import { OutputError } from '../support/errors.js'
import { dictFromEntries, listOf } from '../tree/built.js'
import { Dict, isNumber, kindOf, List, MAX_TEXT_DEPTH, type Value } from '../tree/value.js'

const DRAFT = 'https://json-schema.org/draft/2020-12/schema'
/** Past this many keys, an object's keys are taken for data, which bounds the memory. */
const TOO_MANY_KEYS = 1000

/** What has been seen at one path. */
class Seen {
  private readonly types = new Set<string>()
  private readonly fields = new Map<string, Seen>()
  private otherFields: Seen | undefined
  private items: Seen | undefined
  private count = 0
  private objectCount = 0

  add(value: Value, depth = 0): void {
    if (depth > MAX_TEXT_DEPTH)
      throw new OutputError(`-o schema takes data that is nested at most ${MAX_TEXT_DEPTH} levels deep`)
    this.count++
    this.types.add(isWrittenAsInteger(value) ? 'integer' : kindOf(value))
    if (value instanceof List)
      for (let at = 0; at < value.size; at++) (this.items ??= new Seen()).add(value.at(at)!, depth + 1)
    if (!(value instanceof Dict)) return
    this.objectCount++
    for (const [key, field] of value.entries()) {
      if (!this.fields.has(key) && this.fields.size < TOO_MANY_KEYS) this.fields.set(key, new Seen())
      ;(this.fields.get(key) ?? (this.otherFields ??= new Seen())).add(field, depth + 1)
    }
  }

  keywords(): [string, Value][] {
    const types = [...this.types].filter((type) => type !== 'integer' || !this.types.has('number'))
    const schemaOf = (seen: Seen): Dict => dictFromEntries(seen.keywords())
    const required = [...this.fields].filter(([, { count }]) => count === this.objectCount).map(([key]) => key)
    const keywords: [string, Value | undefined | false][] = [
      ['type', types.length > 1 ? listOf(types) : types[0]],
      [
        'properties',
        this.fields.size > 0 && dictFromEntries([...this.fields].map(([key, seen]) => [key, schemaOf(seen)])),
      ],
      ['required', required.length > 0 && listOf(required)],
      ['additionalProperties', this.otherFields && schemaOf(this.otherFields)],
      ['items', this.items && schemaOf(this.items)],
    ]
    return keywords.filter((keyword): keyword is [string, Value] => Boolean(keyword[1]))
  }
}

/** Where a file has `1.0`, its author expects fractions. */
function isWrittenAsInteger(value: Value): boolean {
  return isNumber(value) && (typeof value === 'number' ? Number.isInteger(value) : /^-?\d+$/.test(value.text))
}

export const schemaPrinter: PrinterFactory = (sink, options) => {
  const seen = new Seen()
  return {
    push: (result) => seen.add(result),
    end() {
      const printer = JSON_FORMAT.write(sink, options)
      printer.push(dictFromEntries([['$schema', DRAFT], ...seen.keywords()]))
      printer.end()
    },
  }
}
